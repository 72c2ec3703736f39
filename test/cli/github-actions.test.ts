import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'yaml';
import { article } from '../../fixtures/html.js';
import { formatForLog, withoutCommands } from '../../src/cli/github-actions.js';
import { FORMAT_NAMES, format } from '../../src/report/index.js';
import { audited, GONE } from '../support/audit.js';
import { doc } from '../support/facts.js';
import { expect, test } from '../support/input.js';
import { runNode } from '../support/test.js';

const ROUTES = { '/': article('Home', '<a href="/gone">##[error]Gone</a>') };
const inRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

test('annotations and the job summary need no flag, and leave a machine format whole', async ({ serve, cli, file }) => {
  const summary = await file('summary.md', 'Earlier step\n');
  const env = { GITHUB_ACTIONS: 'true', GITHUB_STEP_SUMMARY: summary };
  const plain = await cli(['crawl', (await serve(ROUTES)).origin, '--no-render'], { env });
  expect([plain.code, plain.stdout.match(/^::error .*\/gone/gm)?.length]).toEqual([1, 1]);
  expect(await readFile(summary, 'utf8')).toMatch(/^Earlier step\n.*gone/s);

  const json = await cli(['report', '--format', 'json'], { env });
  expect(JSON.parse(json.stdout).findings).toHaveLength(1);
  expect(json.stdout).not.toContain('##[');
  expect(json.stderr).toMatch(/^::error /m);

  const asked = await cli(['report', '--format', 'github'], { env });
  expect((asked.stdout + asked.stderr).match(/^::error /gm)).toHaveLength(1);
  expect((await cli(['report'])).stdout).not.toContain('::error');
});

test('a summary that cannot be written leaves the verdict alone', async ({ serve, cli, dir }) => {
  const env = { GITHUB_ACTIONS: 'true', GITHUB_STEP_SUMMARY: dir };
  const { code, stderr } = await cli(['crawl', (await serve(ROUTES)).origin, '--no-render'], { env });
  expect([code, stderr]).toEqual([1, expect.stringContaining('Could not write the job summary')]);
});

test("a site's text spells no workflow command in the log", () => {
  expect(withoutCommands('  ::error::a\nb ##[error]c http://[::1]/')).toBe(
    '  : :error::a\nb ## [error]c http://[::1]/',
  );
});

test('nor does it in any format, and those for programs keep their values', async () => {
  const text = 'a\n::error::b ##[error]c';
  const pages = { '/': { doc: doc({ title: text }), links: [{ url: '/gone', text }] }, '/gone': GONE };
  const crawl = audited(pages, { notices: ['::error::b ##[error]c'] });
  const printed = async (name) =>
    [...formatForLog(name, await format(name, crawl, { out: 'out', colour: false }))].join('');
  for (const name of FORMAT_NAMES.filter((one) => one !== 'github')) {
    expect((await printed(name)).match(/^\s*::\w+.*|##\[.{0,20}/gm), name).toBeNull();
  }
  expect(JSON.parse(await printed('json')).pages[0].title).toBe(text);
  expect(await printed('junit')).toContain('\n&#58;:error::b');
});

test('the action hands its inputs over as data, and sets its outputs', async ({ serve, dir, file }) => {
  const { runs } = parse(await readFile(inRoot('action.yml'), 'utf8'));
  for (const { run = '' } of runs.steps) expect(run).not.toContain('${{');

  const out = 'my report $(touch ran)';
  const inputs = { url: `${(await serve(ROUTES)).origin}\n`, out, baseline: '', args: '--no-render\n--max-pages 5\n' };
  const env = { ACTION_INPUTS: JSON.stringify(inputs), GITHUB_OUTPUT: await file('outputs', '') };
  expect((await runNode([inRoot('bin/action.js')], { cwd: dir, env })).code).toBe(1);
  expect(await readFile(env.GITHUB_OUTPUT, 'utf8')).toBe(`report=${join(dir, out)}\nexit-code=1\n`);
  expect([existsSync(join(dir, out, 'report.json')), existsSync(join(dir, 'ran'))]).toEqual([true, false]);
});
