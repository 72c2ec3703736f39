import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { article } from '../../fixtures/html.js';
import { flagName, flagOf, OPTION_NAMES } from '../../src/options/schema.js';
import { expect, test } from '../support/test.js';

const SITE = 'http://127.0.0.1:1';
const ONE_DEAD_LINK = {
  '/': article('Home', '<a href="/a">A</a> <a href="/b">B</a> <a href="/gone">Gone</a>'),
  '/a': article('Apples'),
  '/b': article('Boats'),
};

const BAD_INPUT: [string[], string][] = [
  [['crawl', SITE, '--max-page', '5'], 'Did you mean --max-pages?'],
  [['crawl', SITE, '--max-pages', 'many'], '--max-pages must be'],
  [['crawl', SITE, '--scope', 'hots'], 'Did you mean "host"?'],
  [['crawl', SITE, '--format', 'jsno'], 'Did you mean "json"?'],
  [['crawl', SITE, '--timeout'], '--timeout expects a value'],
  [['crawl', SITE, '--config', 'missing.json'], 'missing.json'],
  [['crawl', SITE, '--basic-aut=ann:hunter2'], 'Did you mean --basic-auth?'],
  [['crawl', SITE, '--basic-auth', 'hunter2'], 'user:password'],
  [['crawl'], 'URL'],
  [['crwal', SITE], 'Did you mean "crawl"?'],
  [['http://ann:hunter2@127.0.0.1:1'], 'rendercrawl crawl <url>'],
];

for (const [args, message] of BAD_INPUT) {
  test(`"${args.join(' ')}" exits with 2 and says why`, async ({ cli }) => {
    const { code, stdout, stderr } = await cli(args);
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/hunter2|\n\s+at /);
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  });
}

test('the help lists every command, and every option that has a flag', async ({ cli }) => {
  expect((await cli([])).stdout).toMatch(/crawl .*doctor .*report /s);
  const { code, stdout } = await cli(['crawl', '--help']);
  for (const name of OPTION_NAMES.filter(flagOf))
    expect(stdout).toMatch(new RegExp(`--(\\[no-])?${flagName(name)}\\b`));
  expect(/^FLAGS\n.*?\n\n/ms.exec(stdout)[0].match(/^ {2}--/gm), 'it opens with the common ones').toHaveLength(10);
  expect(code).toBe(0);
});

test('flags beat variables, which beat the config file', async ({ serve, cli, dir }) => {
  const site = await serve(ONE_DEAD_LINK);
  const config = { urls: [site.origin], render: false, failOn: 'never' };
  await writeFile(join(dir, 'rendercrawl.config.json'), JSON.stringify(config));
  const env = { RENDERCRAWL_FAIL_ON: 'error' };

  expect((await cli(['crawl'])).code).toBe(0);
  expect((await cli(['crawl'], { env })).code).toBe(1);
  expect((await cli(['crawl', '--fail-on', 'never'], { env })).code).toBe(0);
});

test('one run writes several formats, and report gives them again offline', async ({ serve, cli, dir }) => {
  const site = await serve(ONE_DEAD_LINK);
  const formats = ['--format', 'terminal', '--output', 'logs/summary.txt', '--format', 'json'];
  const crawled = await cli(['crawl', site.origin, '--no-render', ...formats]);
  await site.close();

  expect(crawled.code).toBe(1);
  expect(JSON.parse(crawled.stdout).findings).toMatchObject([{ rule: 'broken-link', url: site.url('/gone') }]);
  expect(await readFile(join(dir, 'logs/summary.txt'), 'utf8')).toContain('/gone');
  expect(await cli(['report', '--format', 'json'])).toEqual({ code: 1, stdout: crawled.stdout, stderr: '' });
  expect((await cli(['report', 'rendercrawl-report', '--fail-on', 'never'])).code).toBe(0);
  expect((await cli(['report', 'elsewhere'])).code).toBe(2);
});

test('a pipe gets no escape sequences unless FORCE_COLOR asks, and NO_COLOR wins', async ({ serve, cli }) => {
  const site = await serve(ONE_DEAD_LINK);
  const { stdout, stderr } = await cli(['crawl', site.origin, '--no-render']);

  expect(stdout + stderr).not.toContain('\x1b');
  expect((await cli(['report'], { env: { FORCE_COLOR: '1' } })).stdout).toContain('\x1b[');
  expect((await cli(['report'], { env: { FORCE_COLOR: '1', NO_COLOR: '1' } })).stdout).not.toContain('\x1b');
});
