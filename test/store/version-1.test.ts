import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { openCrawl } from '../../src/index.js';
import { readReport } from '../support/process.js';
import { test as base, expect } from '../support/test.js';
import { ORIGIN, PROXIED } from './version-1-site.js';

const FROZEN = fileURLToPath(new URL('../../fixtures/version-1', import.meta.url));
const frozen = readReport(FROZEN);

const test = base.extend<{ copy: string }>({
  copy: async ({ dir }, use) => {
    cpSync(FROZEN, join(dir, 'copy'), { recursive: true });
    await use(join(dir, 'copy'));
  },
});

/** What was observed and concluded. A later release may add fields, and word or rank things in another way. */
function factsOf({ startUrls, complete, stopReason, pages, links, skipped, findings }) {
  const only = (items, ...names: string[]) => items.map((item) => names.map((name) => item[name]));
  return {
    head: [startUrls, complete, stopReason],
    pages: only(pages, 'url', 'finalUrl', 'status', 'kind', 'classification', 'depth', 'title', 'redirects'),
    links: only(links, 'from', 'to', 'text', 'kind'),
    skipped: only(skipped, 'url', 'reason'),
    findings: only(findings, 'id', 'rule', 'url', 'referrers', 'screenshot', 'referrerScreenshot', 'baseline').sort(),
  };
}

test('report and openCrawl() read all of a version-1 crawl.db', async ({ cli, copy }) => {
  const { code, stdout, stderr } = await cli(['report', copy, '--format', 'json']);
  expect(code, stderr).toBe(1);
  expect(factsOf(JSON.parse(stdout))).toEqual(factsOf(frozen));
  expect(factsOf(await openCrawl(copy))).toEqual(factsOf(frozen));
});

test('a version-1 crawl resumes, with its report.json as the baseline', async ({ serve, crawlCli, copy }) => {
  const proxy = await serve(PROXIED);
  const flags = ['--out', copy, '--resume', '--proxy', proxy.origin, '--baseline', join(FROZEN, 'report.json')];
  const { code, report, stderr } = await crawlCli(ORIGIN, ...flags);

  expect(code, stderr).toBe(0);
  expect(report).toMatchObject({ complete: true, baseline: { known: frozen.findings.length, fixed: [] } });
  const added = ['/waiting', '/unread', '/listed'].map((path) => ORIGIN + path);
  expect(report.pages.map(({ url }) => url).sort()).toEqual([...frozen.pages.map(({ url }) => url), ...added].sort());
  const asked = proxy.requests.map(({ path }) => path);
  expect(frozen.pages.filter(({ url }) => asked.includes(url))).toEqual([]);
});
