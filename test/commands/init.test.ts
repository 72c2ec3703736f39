import { chmod, mkdir, readFile, writeFile } from 'node:fs/promises';
import { delimiter, dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { parse } from 'yaml';
import { article } from '../../fixtures/html.js';
import { planFor } from '../../src/init/plan.js';
import { readProject } from '../../src/init/project.js';
import { filesIn } from '../support/process.js';
import { expect, test } from '../support/test.js';

async function write(dir: string, files: Record<string, unknown>): Promise<string> {
  for (const [name, content] of Object.entries(files)) {
    await mkdir(dirname(join(dir, name)), { recursive: true });
    await writeFile(join(dir, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return dir;
}

const using = (names: string, scripts = {}) => ({
  'package.json': { scripts, devDependencies: Object.fromEntries(names.split(' ').map((name) => [name, '*'])) },
});

test("each framework is built and served by its own commands, through the project's package manager", async ({
  dir,
}) => {
  const cases = [
    [
      using('vite', { build: 'tsc && vite build', preview: 'vite preview' }),
      'npm run build && npm run preview -- --port 4173',
      ':4173/',
    ],
    [
      {
        ...using('vite', { p: 'vite preview --port 5000' }),
        'vite.config.ts': "// base: '/old/'\nexport default { base: '/shop/' }",
      },
      'npx --no-install vite build && npm run p',
      ':5000/shop/',
    ],
    [
      { ...using('next', { build: 'next build', start: 'next start' }), 'pnpm-lock.yaml': '' },
      'pnpm run build && pnpm run start --port 4173',
      ':4173/',
    ],
    [{ ...using('next'), 'next.config.mjs': 'export default { output: "export" }' }, undefined, './out'],
    [
      { ...using('vite nuxt', { build: 'nuxt build' }), 'yarn.lock': '' },
      'yarn run build && yarn run nuxt preview --port 4173',
      ':4173/',
    ],
    [
      using('astro', { build: 'astro build', preview: 'wrangler dev' }),
      'npm run build && npx --no-install astro preview --port 4173',
      ':4173/',
    ],
    [
      { ...using('astro'), 'astro.config.mjs': 'import vercel from "@astrojs/vercel"' },
      'npx --no-install astro dev --port 4173',
      ':4173/',
    ],
    [
      { ...using('vite @sveltejs/kit'), 'svelte.config.js': "export default { kit: { paths: { base: '/app' } } }" },
      'npx --no-install vite build && npx --no-install vite preview --port 4173',
      ':4173/app',
    ],
    [using('@angular/core', { start: 'ng serve' }), 'npm run start -- --port 4173', ':4173/'],
    [{ '_site/index.html': '' }, undefined, './_site'],
  ];
  for (const [index, [files, command, url]] of cases.entries()) {
    const { options } = planFor(await readProject(await write(join(dir, String(index)), files)));
    expect([options.startCommand, options.urls[0].replace('http://localhost', '')]).toEqual([command, url]);
  }
});

test('a plain folder gets a config that crawls it, and --open shows the report', async ({ cli, dir }) => {
  test.skip(process.platform !== 'linux', 'The stand-in is for xdg-open');
  await write(dir, {
    'index.html': article('Home', '<a href="gone.html">Gone</a>'),
    'bin/xdg-open': '#!/bin/sh\necho "$1" > opened',
  });
  await chmod(join(dir, 'bin/xdg-open'), 0o755);
  expect((await cli(['init'])).code).toBe(0);
  const env = { PATH: [join(dir, 'bin'), process.env.PATH].join(delimiter) };
  expect(await cli(['crawl', '--no-render', '--open'], { env })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('/gone.html'),
  });
  await expect.poll(() => filesIn(dir).opened).toBe(`${join(dir, 'rendercrawl-report/index.html')}\n`);
  const unopened = await cli(['crawl', '--no-render', '--open'], { env: { PATH: '' } });
  expect(unopened).toMatchObject({ code: 1, stderr: expect.stringContaining('Could not open the report') });
});

test("a workflow goes to the repository's root, and nothing is overwritten", async ({ cli, dir }) => {
  await write(dir, { '.git/HEAD': '', 'package-lock.json': '' });
  await write(join(dir, 'web'), { ...using('vite rendercrawl'), 'rendercrawl.config.yaml': 'maxPages: 5' });
  expect((await cli(['init', 'web', '--ci'])).stdout).toContain('rendercrawl.config.yaml already exists');
  const { defaults, steps } = parse(await readFile(join(dir, '.github/workflows/rendercrawl.yml'), 'utf8')).jobs.crawl;
  expect(defaults.run['working-directory']).toBe('web');
  expect(steps.flatMap(({ run }) => run ?? [])).toEqual([
    'npm ci',
    'npx --no-install rendercrawl doctor --fix',
    'npx --no-install rendercrawl crawl',
  ]);
  await write(dir, { '.gitlab-ci.yml': 'mine', '.github/workflows/rendercrawl.yml': 'mine' });
  const before = filesIn(dir);
  for (const service of ['github', 'gitlab']) expect((await cli(['init', 'web', '--ci', service])).code).toBe(0);
  expect(filesIn(dir)).toEqual(before);
});

test('a project that does not depend on rendercrawl gets the package that its workflow installs', async ({
  cli,
  dir,
}) => {
  await write(dir, { 'index.html': '' });
  expect((await cli(['init', '--ci', 'gitlab'])).code).toBe(0);
  const [install] = parse(await readFile(join(dir, '.gitlab-ci.yml'), 'utf8')).rendercrawl.script;
  expect(gunzipSync(await readFile(join(dir, install.split(' ').at(-1)))).includes('package/dist/cli.js')).toBe(true);
});

test('a folder without a site is refused, and nothing is written', async ({ cli, dir }) => {
  expect(await cli(['init'])).toMatchObject({ code: 2, stderr: expect.stringContaining('no index.html') });
  expect(await cli(['init', 'nowhere'])).toMatchObject({ code: 2, stderr: expect.stringContaining('no folder') });
  expect(filesIn(dir)).toEqual({});
  await write(dir, { 'package.json': '{"scripts": ' });
  expect(await cli(['init'])).toMatchObject({ code: 2, stderr: expect.stringContaining('package.json') });
});
