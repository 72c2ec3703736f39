import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { failsGate, openCrawl } from '../../src/index.js';
import { readReport } from '../support/process.js';
import { expect, test } from '../support/test.js';
import { ORIGIN, PROXIED } from './version-1-site.js';

/** The fixture of each release, and the pages that its crawl had yet to open. */
const RELEASES = { 'version-1': ['/waiting', '/unread', '/listed'], 'version-1-c055237': [] };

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

for (const [release, unopened] of Object.entries(RELEASES)) {
  const folder = fileURLToPath(new URL(`../../fixtures/${release}`, import.meta.url));
  const frozen = readReport(folder);
  const copyIn = (dir) => {
    cpSync(folder, join(dir, 'copy'), { recursive: true });
    return join(dir, 'copy');
  };

  test(`report and openCrawl() read all of the crawl.db of ${release}`, async ({ cli, dir }) => {
    const copy = copyIn(dir);
    const { code, stdout, stderr } = await cli(['report', copy, '--format', 'json']);
    expect(code, stderr).toBe(frozen.findings.some((finding) => failsGate(finding, 'error')) ? 1 : 0);
    expect(factsOf(JSON.parse(stdout))).toEqual(factsOf(frozen));
    expect(factsOf(await openCrawl(copy))).toEqual(factsOf(frozen));
  });

  test(`the crawl of ${release} resumes, with its report.json as the baseline`, async ({ serve, crawlCli, dir }) => {
    const proxy = await serve(PROXIED);
    const flags = [
      '--out',
      copyIn(dir),
      '--resume',
      '--proxy',
      proxy.origin,
      '--baseline',
      join(folder, 'report.json'),
    ];
    const { code, report, stderr } = await crawlCli(ORIGIN, ...flags);

    expect(code, stderr).toBe(0);
    expect(report).toMatchObject({ complete: true, baseline: { known: frozen.findings.length, fixed: [] } });
    const added = unopened.map((path) => ORIGIN + path);
    expect(report.pages.map(({ url }) => url).sort()).toEqual([...frozen.pages.map(({ url }) => url), ...added].sort());
    const asked = proxy.requests.map(({ path }) => path);
    expect(frozen.pages.filter(({ url }) => asked.includes(url))).toEqual([]);
  });
}
