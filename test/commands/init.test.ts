import { execFileSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { parse } from 'yaml';
import { article } from '../../fixtures/html.js';
import { using, write } from '../init/support.js';
import { filesIn } from '../support/process.js';
import { CLI, expect, test } from '../support/test.js';

test('a plain folder gets a config that crawls it, and --open shows the report', async ({ cli, dir }) => {
  test.skip(process.platform !== 'linux', 'The stand-in is for xdg-open');
  await write(dir, {
    'index.html': article('Home', '<a href="gone.html">Gone</a>'),
    'bin/xdg-open': '#!/bin/sh\necho "$1" > opened',
  });
  expect((await cli(['init'])).code).toBe(0);
  expect(JSON.parse(filesIn(dir)['rendercrawl.config.json'])).toMatchObject({
    $comment: expect.stringContaining('source maps'),
    click: true,
    ignoreJobPages: false,
  });
  const env = { PATH: [join(dir, 'bin'), process.env.PATH].join(delimiter) };
  expect(await cli(['crawl', '--no-render', '--open'], { env })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('/gone.html'),
  });
  await expect.poll(() => filesIn(dir).opened).toBe(`${join(dir, 'rendercrawl-report/index.html')}\n`);
  const unopened = await cli(['crawl', '--no-render', '--open'], { env: { PATH: '' } });
  expect(unopened).toMatchObject({ code: 1, stderr: expect.stringContaining('Could not open the report') });
});

test("a workflow goes to the repository's root, installs there, and overwrites nothing", async ({ cli, dir }) => {
  const root = {
    '.git/HEAD': '',
    'pnpm-lock.yaml': '',
    '.nvmrc': '24',
    'package.json': { packageManager: 'pnpm@10.1.0' },
  };
  await write(dir, { ...root, '.gitlab-ci.yml': 'stages: [build, check]\nmine: { script: [make] }' });
  await write(join(dir, 'web'), { ...using('vite rendercrawl'), 'rendercrawl.config.yaml': 'maxPages: 5' });
  expect((await cli(['init', 'web', '--ci'])).stdout).toContain('rendercrawl.config.yaml already exists');
  const { on, jobs } = parse(await readFile(join(dir, '.github/workflows/rendercrawl.yml'), 'utf8'));
  expect([on.push, jobs.crawl.defaults.run]).toEqual([{ branches: ['main'] }, { 'working-directory': 'web' }]);
  expect(jobs.crawl.steps.filter(({ uses }) => /@v[1-4]$/.test(uses))).toEqual([]);
  expect(jobs.crawl.steps.slice(1, 5)).toMatchObject([
    { with: { 'node-version': '24' } },
    { run: 'npm install --global pnpm@10.1.0' },
    { run: 'pnpm install --frozen-lockfile', 'working-directory': '.' },
    { run: 'pnpm exec rendercrawl doctor --fix' },
  ]);

  const before = filesIn(dir);
  const { stdout } = await cli(['init', 'web', '--ci', 'gitlab']);
  const [{ local }] = parse(/^include:\n.*/m.exec(stdout)[0]).include;
  const { [local]: included, ...rest } = filesIn(dir);
  expect(rest).toEqual(before);
  // The project's own jobs run for branches, and a pipeline for the merge request would go without them.
  expect(parse(included)['rendercrawl-web']).toMatchObject({
    stage: 'build',
    rules: [{ if: expect.stringMatching(/^\$CI_COMMIT_BRANCH/) }],
  });
});

test('a project that does not depend on rendercrawl gets the package that its workflow installs', async ({
  cli,
  dir,
}) => {
  const git = (...args: string[]) => execFileSync('git', args, { cwd: dir, encoding: 'utf8' });
  await write(dir, { 'index.html': '', '.gitignore': '*.tgz' });
  git('init', '--quiet');
  expect((await cli(['init', '--ci', 'gitlab'])).code).toBe(0);
  const archive = parse(await readFile(join(dir, '.gitlab-ci.yml'), 'utf8'))
    .rendercrawl.script[0].split(' ./')
    .at(-1);
  expect(gunzipSync(await readFile(join(dir, archive))).includes('package/dist/cli.js')).toBe(true);
  expect(git('add', '--all', '--dry-run')).toContain(archive);

  await write(dir, { 'package.json': { devDependencies: { rendercrawl: 'file:../rendercrawl.tgz' } } });
  expect((await cli(['init', '--ci'])).stdout).toContain(`npm install -D rendercrawl@file:./${archive}`);
});

test('no dependency has an install script, over which pnpm would refuse the package', async () => {
  const { packages } = JSON.parse(await readFile(join(CLI, '../../package-lock.json'), 'utf8'));
  expect(Object.keys(packages).filter((path) => packages[path].hasInstallScript && !packages[path].dev)).toEqual([]);
});

test('a folder without a site is refused, and nothing is written', async ({ cli, dir }) => {
  expect(await cli(['init'])).toMatchObject({ code: 2, stderr: expect.stringContaining('no index.html') });
  expect(await cli(['init', 'nowhere'])).toMatchObject({ code: 2, stderr: expect.stringContaining('no folder') });
  expect(filesIn(dir)).toEqual({});
  await write(dir, { 'package.json': '{"scripts": ' });
  expect(await cli(['init'])).toMatchObject({ code: 2, stderr: expect.stringContaining('package.json') });
});
