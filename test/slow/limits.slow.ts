import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { constants, deflateRawSync, gzipSync } from 'node:zlib';
import { article } from '../../fixtures/html.js';
import type { Routes } from '../../fixtures/server.js';
import * as limits from '../../src/model/limits.js';
import { endless, MEMORY_CAP, repeat } from '../run/oversized.js';
import { test as base, expect, readReport } from '../support/process.js';

const TIME_CAP_MS = 120_000;
const HOME = article('Home');
const hidden = (html: string, head = '') => article('Large', `${head}<div hidden>${html}</div>`);
const links = (count: number) => hidden(repeat(count, (n) => `<a href="/skipped/${n}">${n}</a>`));
const sitemap = (count: number) => `<urlset>${repeat(count, (n) => `<url><loc>/skipped/${n}</loc></url>`)}</urlset>`;

/** Unpacks to a gibibyte. After a full flush, a block depends on none before it and can be repeated. */
function bomb(start: string): Buffer {
  const open = { finishFlush: constants.Z_FULL_FLUSH };
  return Buffer.concat([gzipSync(start, open), ...Array(1024).fill(deflateRawSync(' '.repeat(2 ** 20), open))]);
}

/** Crawls under the caps, and prints what it took. */
const test = base.extend<{ capped(routes: Routes, ...flags: string[]): Promise<{ report; seconds: number }> }>({
  capped: ({ serve, start, dir }, use, { title }) =>
    use(async (routes, ...flags) => {
      const site = await serve({ '/': HOME, ...routes });
      const startedAt = performance.now();
      const args = ['crawl', site.origin, '--out', 'out', '--exclude', '/skipped', '--timeout', '60', ...flags];
      const run = start(args, { env: MEMORY_CAP });
      const timer = setTimeout(() => run.kill('SIGKILL'), TIME_CAP_MS);
      const { code, stderr } = await run.ended;
      clearTimeout(timer);
      const seconds = (performance.now() - startedAt) / 1000;
      console.log(`${title}: ${seconds.toFixed(1)} s`);
      expect([0, 1], stderr).toContain(code);
      return { report: readReport(join(dir, 'out')), seconds };
    }),
});

const PAGES: [name: string, home: () => Routes[string], notice: RegExp][] = [
  [
    'a page that unpacks to 1 GiB',
    () => ({ headers: { 'content-encoding': 'gzip' }, body: bomb(`${HOME}<!--`) }),
    /start of the document/,
  ],
  ['too many links', () => links(2 * limits.MAX_LINKS_PER_PAGE), /some of the links/],
  [
    'links under a long base',
    () =>
      hidden(
        repeat(40_000, (n) => `<a href="${n}">.</a>`),
        `<base href="/skipped/${'a'.repeat(8000)}/">`,
      ),
    /some of the links/,
  ],
  ['too many ids', () => hidden(repeat(2 * limits.MAX_IDS_PER_PAGE, (n) => `<i id="${n}"></i>`)), /too many ids/],
];

for (const mode of ['--no-render', '--render']) {
  for (const [name, home, notice] of PAGES) {
    test(`${name}, ${mode}`, async ({ capped }) => {
      const { report } = await capped({ '/': home() }, mode);
      expect(report.notices.join('\n')).toMatch(notice);
      expect(report.links.length).toBeLessThanOrEqual(limits.MAX_LINKS_PER_PAGE);
    });
  }

  test(`four times the links cost at most six times the time, ${mode}`, async ({ capped }) => {
    const few = await capped({ '/': links(limits.MAX_LINKS_PER_PAGE / 4) }, mode);
    const many = await capped({ '/': links(limits.MAX_LINKS_PER_PAGE) }, mode);
    expect(many.report.links).toHaveLength(limits.MAX_LINKS_PER_PAGE);
    expect(many.report.notices.join('\n')).not.toMatch(/Only some/);
    expect(many.seconds).toBeLessThan(6 * few.seconds);
  });
}

const OVER_HTTP: [name: string, routes: () => Routes, notice: RegExp][] = [
  ['tags that never close', () => ({ '/': endless(HOME, '<div>') }), /start of the document/],
  ['a sitemap that unpacks to 1 GiB', () => ({ '/sitemap.xml': { body: bomb('<urlset>') } }), /larger than 100 MiB/],
  [
    'a sitemap with too many URLs',
    () => ({ '/sitemap.xml': sitemap(limits.MAX_SITEMAP_URLS + 1) }),
    /more than 250,000/,
  ],
  ['a sitemap nested without end', () => ({ '/sitemap.xml': endless('<urlset>', '<url>') }), /nested too deeply/],
  [
    'an index of too many sitemaps',
    () => ({
      '/sitemap.xml': `<sitemapindex>${repeat(limits.MAX_SITEMAP_FILES + 1, (n) => `<sitemap>/part/${n}</sitemap>`)}</sitemapindex>`,
      '/part/*': '<urlset></urlset>',
    }),
    /first 50,000 sitemaps/,
  ],
];

// Sitemaps are read over HTTP in both modes.
for (const [name, routes, notice] of OVER_HTTP) {
  test(name, async ({ capped }) => {
    const { report } = await capped(routes(), '--no-render');
    expect(report.notices.join('\n')).toMatch(notice);
  });
}

test('four times the URLs in a sitemap cost at most six times the time', async ({ capped }) => {
  const few = await capped({ '/sitemap.xml': sitemap(12_500) }, '--no-render');
  const many = await capped({ '/sitemap.xml': sitemap(50_000) }, '--no-render');
  expect(many.report.skipped).toHaveLength(50_000);
  expect(many.seconds).toBeLessThan(6 * few.seconds);
});

test('a list of 100,000 URLs', async ({ capped, dir }) => {
  writeFileSync(join(dir, 'urls.csv'), `Title;URL\n${repeat(100_000, (n) => `Page ${n};/skipped/${n}\n`)}`);
  const { report } = await capped({}, '--no-render', '--urls-from', 'urls.csv', '--max-pages', '10');
  expect(report.startUrls).toHaveLength(100_001);
});
