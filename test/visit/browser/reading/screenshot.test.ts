import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { article } from '../../../../fixtures/html.js';
import { MAX_SCREENSHOT_HEIGHT_PX } from '../../../../src/model/limits.js';
import { asked, linking, pathOf } from '../../../crawl/support.js';
import { expect, test } from '../../../support/test.js';

const PNG_HEIGHT_OFFSET = 20;

test('--screenshots all photographs every page on its one load, and no file', async ({ serve, crawlCli }) => {
  const site = await serve({
    '/': linking('Home', '/tall', '/file.pdf'),
    '/tall': article('Tall', '<div style="height: 1000000px"></div>'),
    '/file.pdf': { headers: { 'content-type': 'application/pdf' } },
  });
  const { report, out } = await crawlCli(site.url('/'), '--screenshots', 'all');
  const heights: Record<string, number> = {};
  for (const { url, screenshot } of report.pages) {
    if (screenshot) heights[pathOf(url)] = (await readFile(join(out, screenshot))).readUInt32BE(PNG_HEIGHT_OFFSET);
  }
  expect(heights).toEqual({ '/': 800, '/tall': MAX_SCREENSHOT_HEIGHT_PX });
  expect(asked(site, '/tall')).toHaveLength(1);
});

test('a secret that a page prints is masked in its screenshot', async ({ serve, crawlCli }) => {
  const showing = (text: string) => `<h1>Your session</h1><pre>sid=${text}</pre><input value="${text}">`;
  const site = await serve({
    '/': linking('Home', '/printed', '/masked'),
    '/printed': ({ headers }) => showing(headers.cookie.slice('sid='.length)),
    '/masked': showing('[secret]'),
  });
  const { report, out } = await crawlCli(site.url('/'), '--screenshots', 'all', '-H', 'Cookie: sid=hush-4f9a1c77e2');
  const [masked, printed] = await Promise.all(
    report.pages.slice(1).map((page) => readFile(join(out, page.screenshot))),
  );
  expect(printed.equals(masked)).toBe(true);
});
