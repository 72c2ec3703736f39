import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { article } from '../../fixtures/html.js';
import { init } from '../../src/init/index.js';
import { test as base, CLI, expect } from '../support/test.js';
import { commentApi, Runner, TOKEN } from './stand-in.js';
import { using, write } from './support.js';

const PULL_REQUEST = { event_name: 'pull_request', event: { pull_request: { number: 7, base: { sha: 'abc' } } } };
const PUSH = { event_name: 'push', event: { repository: { default_branch: 'main' } } };
const home = (...paths: string[]) =>
  article('Home', paths.map((path) => `<a href="${path}">@everyone #1 <b>\`</b> [a](b)</a>`).join(''));

const test = base.extend({
  /** A repository whose site, in web/, has two dead links. */
  ci: async ({ dir, serve }, use) => {
    base.skip(process.platform === 'win32', 'The steps are for a POSIX shell');
    const repository = await write(join(dir, 'repository'), { '.git/HEAD': '' });
    const site = await write(join(repository, 'web'), {
      ...using('rendercrawl'),
      'index.html': home('/old', '/mended'),
    });
    const comments = [];
    await use({
      comments,
      runner: new Runner(dir, repository, (await serve(commentApi(comments))).origin),
      change: (...paths) => write(site, { 'index.html': home(...paths) }),
      read: (path) => parse(readFileSync(join(repository, path), 'utf8')),
      async init(order) {
        for await (const _ of init(site, order));
      },
    });
  },
});

test('on GitHub, a pull request fails on what the default branch lacks, and has one comment', async ({ ci }) => {
  const { runner, comments } = ci;
  await ci.init({ service: 'github' });
  const job = ci.read('.github/workflows/rendercrawl.yml').jobs.crawl;
  expect((await runner.github(job, PUSH)).summary).toContain('There is no baseline yet');

  const quoting = { body: '<!-- rendercrawl web -->', user: { type: 'User' } };
  comments.push(...Array.from({ length: 100 }, (_, index) => ({ id: index + 1, ...quoting })));
  await ci.change('/old', '/new');
  const fork = await runner.github(job, { ...PULL_REQUEST, token: 'may-only-read' });
  expect([fork.summary, fork.log]).toEqual([expect.stringContaining('1 new'), expect.stringContaining('from a fork')]);
  expect((await runner.github(job, PULL_REQUEST)).failed).toBe(true);
  const { body } = comments[100];
  expect(body).toMatch(
    /new error.*\/new.*Fixed \(1\).*\/mended.*\[Open the report\]\(<https:\/\/github.test\/artifacts\/3>\)/s,
  );
  expect([body.includes('@everyone'), /@|#1|<b>|\[a\]/.test(body.replace(/`[^`]*`/g, ''))]).toEqual([true, false]);

  await ci.change('/old');
  expect((await runner.github(job, PULL_REQUEST)).failed).toBe(false);
  expect(comments.slice(99).map((one) => one.body)).toEqual([
    quoting.body,
    expect.stringContaining('rendercrawl passed'),
  ]);
});

test('a preview that does not answer says so, and production fails only on what is new @slow', async ({
  ci,
  serve,
}) => {
  const production = await serve({ '/': home('/old') });
  await ci.init({ service: 'github', preview: true, nightly: production.origin });
  const [nightly, preview] = ['nightly', 'preview'].map(
    (name) => ci.read(`.github/workflows/rendercrawl-${name}.yml`).jobs.crawl,
  );
  await ci.runner.github(nightly, { event_name: 'schedule' });
  expect((await ci.runner.github(nightly, { event_name: 'schedule' })).failed).toBe(false);

  production.routes['/'] = { status: 403 };
  const deployed = (environment) => ({
    event_name: 'deployment_status',
    event: { deployment: { environment }, deployment_status: { state: 'success', environment_url: production.origin } },
  });
  expect((await ci.runner.github(preview, deployed('Production'))).log).toBe('');
  expect((await ci.runner.github(preview, deployed('Preview'))).failed).toBe(true);
  expect(ci.comments).toMatchObject([{ body: expect.stringContaining('could not run') }]);
});

test('on GitLab too @slow', async ({ ci }) => {
  await ci.init({ service: 'gitlab' });
  const jobs = ci.read('.gitlab-ci.yml');
  await ci.runner.gitlab(jobs['rendercrawl-web-baseline']);
  await ci.change('/old');
  ci.comments.push({ id: 1, body: '<!-- rendercrawl web -->\nEarlier' });
  const request = { CI_MERGE_REQUEST_PROJECT_ID: '1', CI_MERGE_REQUEST_IID: '7', GITLAB_TOKEN: TOKEN };
  expect(await ci.runner.gitlab(jobs['rendercrawl-web'], request)).toMatchObject({ failed: false, hasJUnit: true });
  expect(ci.comments).toMatchObject([
    { body: expect.stringMatching(/Fixed \(1\).*jobs\/1\/artifacts\/file\/web\/rendercrawl-report\/index.html/s) },
  ]);
});

test('and with the action @slow', async ({ ci }) => {
  const action = parse(readFileSync(join(CLI, '../../action.yml'), 'utf8'));
  const defaults = Object.entries(action.inputs).map(([name, input]) => [name, input.default ?? '']);
  const inputs = { ...Object.fromEntries(defaults), url: '.', 'working-directory': 'web' };
  await ci.runner.github(action.runs, { ...PUSH, inputs });
  await ci.change('/old');
  expect((await ci.runner.github(action.runs, { ...PULL_REQUEST, inputs })).failed).toBe(false);
  expect([ci.comments.length, ci.runner.cache.length]).toEqual([1, 1]);
});
