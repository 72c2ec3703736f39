import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { article } from '../../../fixtures/html.js';
import { audit } from '../../../src/audit/index.js';
import { crawl, openCrawl } from '../../../src/index.js';
import { linked, reportOn } from '../../support/audit.js';
import { options as defaults, ORIGIN, render, savedCrawl, view } from '../../support/facts.js';
import { test as base, expect } from '../../support/input.js';

const linking = (title, ...paths) => article(title, paths.map((path) => `<a href="${path}">${path}</a>`).join(' '));
const pathsOf = (findings) => findings.map(({ url }) => new URL(url).pathname).sort();
const marks = ({ findings }) =>
  Object.fromEntries(findings.map(({ url, baseline }) => [new URL(url).pathname, baseline]));

const BEFORE = { '/': linking('Home', '/known', '/mended', '/unlinked', '/blog'), '/blog': linking('Blog', '/deep') };

const test = base.extend({
  /** Crawls routes on a port of their own, and returns the report with the path of its file. */
  crawled: async ({ serve, dir }, use) => {
    let crawls = 0;
    await use(async (routes, options = {}, host = '127.0.0.1') => {
      const out = join(dir, `out-${++crawls}`);
      const report = await crawl((await serve(routes, { host })).origin, {
        render: false,
        retries: 0,
        out,
        ...options,
      });
      return { ...report, out, file: join(out, 'report.json') };
    });
  },
});

test('tells new, known, fixed and not compared apart, on another host and port', async ({ crawled }) => {
  const { file } = await crawled(BEFORE);
  const after = {
    ...BEFORE,
    '/': linking('Home', '/known', '/mended', '/fresh', '/blog'),
    '/mended': article('Mended'),
  };
  const report = await crawled(after, { baseline: file, exclude: ['/blog'] }, '127.0.0.2');
  expect(marks(report)).toEqual({ '/known': 'known', '/fresh': 'new' });
  expect(report.baseline).toMatchObject({ new: 1, known: 1 });
  expect(pathsOf(report.baseline.fixed)).toEqual(['/mended', '/unlinked']);
  expect(pathsOf(report.baseline.notCompared)).toEqual(['/deep']);
});

test('what is skipped, turned away, ignored or turned off is never fixed', async ({ crawled }) => {
  const { file: baseline } = await crawled(BEFORE);
  const turnedAway = { ...BEFORE, '/known': { status: 403 }, '/blog': { status: 500 } };
  for (const [routes, options, reason] of [
    [BEFORE, { exclude: ['/known'] }, '--exclude'],
    [BEFORE, { ignore: [{ url: '/known' }] }, 'ignored'],
    [BEFORE, { rules: { 'broken-link': 'off' } }, 'rule is off'],
    [turnedAway, {}, 'could not be verified'],
  ]) {
    const { fixed, notCompared } = (await crawled(routes, { baseline, ...options })).baseline;
    expect(fixed).toEqual([]);
    expect(notCompared.find(({ url }) => url.endsWith('/known')).reason).toMatch(reason);
  }
});

test('mistyped links to a "not found" screen are fixed once they are corrected', () => {
  const blocks = [{ text: 'Page not found', area: 'main', role: 'heading' } as const];
  const lost = { render: render({ view: view({ blocks }) }), second: true as const, links: ['/', '/abuot', '/hlep'] };
  const { findings } = reportOn(linked({ '/abuot': lost, '/hlep': lost }));
  expect(findings.map(({ rule }) => rule)).toEqual(['soft-404', 'soft-404']);
  const baseline = { path: '', origins: [ORIGIN], rendered: true, findings };
  const { report } = audit(savedCrawl(linked({ '/about': {}, '/help': {} })), defaults(), baseline);
  expect(pathsOf(report.baseline.fixed)).toEqual(['/abuot', '/hlep']);
});

test('what only a browser can see is not compared without one', async ({ crawled, file }) => {
  const routes = { '/': article('Home') };
  const earlier = await crawled(routes);
  const [url] = earlier.startUrls;
  const findings = [
    { id: 'a', rule: 'blank-page', severity: 'error', url, message: 'Blank.' },
    { id: 'b', rule: 'broken-link', severity: 'error', url: `${url}by-script`, message: 'Gone.', referrers: [url] },
  ];
  const baseline = await file('rendered.json', JSON.stringify({ ...earlier, summary: { rendered: true }, findings }));
  expect((await crawled(routes, { baseline })).baseline).toMatchObject({ fixed: [], notCompared: [{}, {}] });
});

test('a warning that became an error is new, and the reverse is known', async ({ crawled }) => {
  const routes = { '/': linking('Home', '/gone') };
  const mild = await crawled(routes, { rules: { 'broken-link': 'warning' } });
  const severe = await crawled(routes, { baseline: mild.file });
  expect(severe.baseline).toEqual({ new: 1, known: 0, fixed: [], notCompared: [] });
  expect(marks(await openCrawl(mild.out, { baseline: severe.file }))).toEqual({ '/gone': 'known' });
});

test("a preview's absolute link to production is known", async ({ serve, crawled, dir }) => {
  const production = await serve({});
  production.routes['/'] = linking('Home', production.url('/gone'));
  await crawl(production.origin, { render: false, out: dir });
  const preview = await crawled(production.routes, { baseline: join(dir, 'report.json') }, '127.0.0.2');
  expect(marks(preview)).toEqual({ '/gone': 'known' });
});

test('the baseline may be the file that the run replaces, and `report` then agrees', async ({ serve, cli }) => {
  const site = await serve({ '/': linking('Home', '/old') });
  const flags = ['--baseline', 'rendercrawl-report/report.json'];
  expect((await cli(['crawl', site.origin, '--no-render'])).code).toBe(1);
  expect((await cli(['report', ...flags])).code).toBe(0);
  site.routes['/'] = linking('Home', '/old', '/new');
  expect((await cli(['crawl', site.origin, '--no-render', ...flags])).code).toBe(1);
  for (const args of [[], flags]) {
    const { code, stdout } = await cli(['report', '--format', 'json', ...args]);
    expect([code, marks(JSON.parse(stdout))]).toEqual([1, { '/old': 'known', '/new': 'new' }]);
  }
});

test('a baseline that PowerShell redirected or a formatter indented reads the same', async ({ crawled }) => {
  const { file, out } = await crawled(BEFORE);
  const text = `\ufeff${JSON.stringify(JSON.parse(await readFile(file, 'utf8')), undefined, '\t')}\r\n`;
  for (const encoding of ['utf8', 'utf16le']) {
    await writeFile(file, text, encoding);
    expect((await openCrawl(out, { baseline: file })).baseline).toMatchObject({ new: 0, known: 4 });
  }
});

test('a bad baseline is refused before any request', async ({ serve, file, dir }) => {
  const site = await serve({});
  const head = '"schemaVersion": 1, "startUrls": ["http://127.0.0.1/"]';
  const refusal = (baseline) => expect(crawl(site.origin, { baseline, out: join(dir, 'out') })).rejects;
  for (const [content, message] of [
    ['', 'is empty'],
    ['<!doctype html>', 'is not valid JSON'],
    [`{${head}, "findings": [`, 'is cut short'],
    ['[]', 'is not a rendercrawl report'],
    [`{${head}}`, 'no valid "findings"'],
    [`{${head}, "findings": [{"id": "a"}]}`, 'Finding 1 of the baseline'],
    ['{"schemaVersion": 2}', 'newer rendercrawl'],
  ]) {
    await refusal(await file('bad.json', content)).toMatchObject({
      name: 'InputError',
      message: expect.stringContaining(message),
    });
  }
  await refusal(join(dir, 'none.json')).toThrow('there is no such file');
  await refusal(dir).toThrow('it is a folder');
  expect(site.requests).toEqual([]);
});
