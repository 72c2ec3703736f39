import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { article, PNG, page, redirect } from '../fixtures/html.js';
import { crawl, InputError, openCrawl, type Progress } from '../src/index.js';
import { asked, expect, linking, pathOf, test } from './crawl/support.js';

test('crawl() returns what it writes, and openCrawl() audits it again', async ({ serve, out }) => {
  const site = await serve({ '/': linking('Home', '/gone', '/gone.pdf') });
  const events: Progress[] = [];
  const report = await crawl({ urls: [site.origin], render: false, out, onProgress: (event) => events.push(event) });
  expect(report).toEqual(JSON.parse(readFileSync(join(out, 'report.json'), 'utf8')));
  expect([...new Set(events.map(({ phase }) => phase))]).toEqual(['starting', 'crawling', 'confirming', 'reporting']);
  expect(events.at(-1)).toMatchObject({ pagesDone: 2, pagesLeft: 0, checksDone: 1, checksLeft: 0, suspects: 2 });

  await site.close();
  expect(await openCrawl(out)).toEqual(report);
  expect((await openCrawl(out, { rules: { 'broken-link': 'off' } })).summary.errors).toBe(0);
});

test('bad options and a missing crawl are input errors', async ({ out }) => {
  await expect(crawl('http://127.0.0.1:1/', { maxPages: 0, out })).rejects.toThrow(InputError);
  await expect(openCrawl(out)).rejects.toThrow(/no saved crawl/);
});

test('a signal that is already aborted gives an empty partial report', async ({ serve, crawlHttp }) => {
  const site = await serve({});
  const report = await crawlHttp(site.origin, { signal: AbortSignal.abort() });
  expect(report).toMatchObject({ stopReason: 'interrupted', pages: [] });
  expect(site.requests).toEqual([]);
});

test('a rendered crawl confirms each fault once, with screenshots', async ({ serve, out }) => {
  const site = await serve({
    '/': article(
      'Home',
      '<a href="/old">Old</a> <a href="/blank">Blank</a> <a href="/gone">Gone</a> <img src="/a.png">',
    ),
    '/old': redirect('/blank'),
    '/blank': page(''),
    '/a.png': PNG,
  });
  const { findings, pages } = await crawl(site.origin, { out, timeout: 3 });
  const errors = findings.filter(({ severity }) => severity === 'error');
  expect(errors.map(({ rule, url }) => `${rule} ${pathOf(url)}`).sort()).toEqual([
    'blank-page /blank',
    'broken-link /gone',
  ]);
  const files = readdirSync(join(out, 'screenshots')).map((name) => `screenshots/${name}`);
  for (const { screenshot } of errors) expect(files).toContain(screenshot);
  expect(files).toContain(errors.find(({ rule }) => rule === 'broken-link').referrerScreenshot);
  expect(pages.find(({ url }) => url.endsWith('.png'))?.status).toBe(200);
  expect(asked(site, '/a.png').filter(({ method }) => method === 'HEAD')).toEqual([]);
});
