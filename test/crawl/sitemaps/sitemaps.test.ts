import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import type { Site } from '../../../fixtures/server.js';
import { parseSitemap } from '../../../src/crawl/sitemaps/sitemap-file.js';
import { readSitemaps, type SitemapSources } from '../../../src/crawl/sitemaps/sitemaps.js';
import { MAX_SITEMAP_NESTING, MAX_SITEMAP_URLS } from '../../../src/model/limits.js';
import { savedForms } from '../../support/encodings.js';
import { ALLOW_ALL, chunks, expect, test } from '../../support/input.js';

const A = 'https://site.test/a?x=1&y=2';
const ESCAPED = A.replace('&', '&amp;');
const urlset = (...urls: string[]) =>
  `<urlset>${urls.map((url) => `<url><loc>${url}</loc></url>`).join('\n')}</urlset>`;
const index = (...urls: string[]) =>
  `<sitemapindex>${urls.map((url) => `<sitemap><loc>${url}</loc></sitemap>`).join('')}</sitemapindex>`;
const parse = (content: string | Buffer, size?: number) =>
  parseSitemap(chunks(content, size), { url: 'https://site.test/sitemap.xml' });

test.describe('one file', () => {
  test('may have any of the usual forms, and arrive in any pieces', async () => {
    const forms = {
      'pretty-printed': `\n<?xml version="1.0"?>\n<!-- made today -->\n${urlset(`\n   ${ESCAPED}\n `)}`,
      CDATA: urlset(`<![CDATA[${A}]]>`),
      'a bare ampersand': urlset(A),
      relative: urlset('/a?x=1&amp;y=2'),
      prefixed: `<s:urlset xmlns:s="x"><s:url><s:loc>${ESCAPED}</s:loc></s:url></s:urlset>`,
      extended: `<urlset><url><loc>${ESCAPED}</loc><image:image><image:loc>/i.png</image:loc></image:image></url></urlset>`,
      'without loc': `<urlset><url>${ESCAPED}</url></urlset>`,
      RSS: `<rss><channel><link>/</link><image><url>/i.png</url></image><item><link>${ESCAPED}</link></item></channel></rss>`,
      Atom: `<feed><link href="/"/><entry><link rel="edit" href="/e"/><link href="${ESCAPED}"/></entry></feed>`,
      text: `\n# pages\n ${A} \r\n\r\n`,
      gzip: gzipSync(urlset(ESCAPED)),
      'gzip text': gzipSync(A),
    };
    for (const [name, content] of Object.entries(forms)) {
      expect.soft(await parse(content, 1), name).toEqual({ pages: [A], sitemaps: [], isSitemap: true, invalid: 0 });
    }
  });

  test('may have any encoding', async () => {
    const url = 'https://site.test/café';
    for (const [name, bytes] of [...savedForms(urlset(url)), ...savedForms(`${url}\n`)]) {
      expect.soft((await parse(bytes)).pages, name).toEqual([encodeURI(url)]);
    }
    const russian = iconv.encode(`<?xml version="1.0" encoding="windows-1251"?>${urlset('/мир')}`, 'windows-1251');
    expect((await parse(russian)).pages).toEqual([encodeURI('https://site.test/мир')]);
  });

  test('keeps what came before a fault', async () => {
    const whole = urlset(ESCAPED, '/b/c');
    expect(await parse(whole.slice(0, whole.indexOf('/c')))).toMatchObject({
      pages: [A],
      cutShort: 'it ends in the middle',
    });
    expect(await parse(urlset('undefined', 'mailto:a@site.test', ESCAPED))).toMatchObject({ pages: [A], invalid: 2 });
    expect((await parse(gzipSync(whole).subarray(0, 30))).cutShort).toMatch(/gzip data is damaged/);
    expect((await parse(`<urlset>${'<a>'.repeat(100_000)}`)).cutShort).toMatch(/nested too deeply/);
  });

  test('is read up to the limits', async () => {
    const padding = gzipSync(Buffer.alloc(2 ** 20, ' '));
    const huge = Buffer.concat([gzipSync(`${A}\n`), ...Array(101).fill(padding)]);
    expect(await parse(huge)).toMatchObject({ pages: [A], cutShort: 'it is larger than 100 MiB unpacked' });
    const { pages, cutShort } = await parse('http://a/\n'.repeat(MAX_SITEMAP_URLS + 1));
    expect([pages.length, cutShort]).toEqual([MAX_SITEMAP_URLS, 'it lists more than 250,000 URLs']);
  });
});

async function crawl(
  site: Site,
  client: SitemapSources['client'],
  paths: string[],
  { policy = ALLOW_ALL, limit = 1000 } = {},
) {
  const pages: string[] = [];
  const notices: string[] = [];
  const notice = (text: string) => notices.push(text.replace(site.origin, ''));
  for await (const url of readSitemaps({
    client,
    policy,
    urls: paths.map(site.url),
    guessed: [site.url('/sitemap.xml')],
    notice,
  })) {
    if (pages.push(new URL(url).pathname) === limit) break;
  }
  return { pages, notices };
}

test('follows indexes, and reads each file once', async ({ serve, client }) => {
  const site = await serve({
    '/index.xml': index('/one.xml.gz', '/index.xml', '/two.xml'),
    '/one.xml.gz': { body: gzipSync(gzipSync(urlset('/a'))), headers: { 'content-encoding': 'gzip' } },
    '/two.xml': urlset('/b'),
    '/sitemap.xml': { status: 301, headers: { location: '/two.xml' } },
  });
  expect(await crawl(site, client, ['/index.xml', '/two.xml'])).toEqual({ pages: ['/a', '/b'], notices: [] });
});

test('fetches no more than is taken', async ({ serve, client }) => {
  const site = await serve({
    '/sitemap.xml': index(...Array.from({ length: 5000 }, (_, n) => `/part/${n}`)),
    '/part/*': urlset('/a', '/b'),
  });
  await crawl(site, client, [], { limit: 3 });
  expect(site.requests.map(({ path }) => path)).toEqual(['/sitemap.xml', '/part/0', '/part/1']);
});

test('tells of a named sitemap that is missing, but not of a guessed one', async ({ serve, client }) => {
  const shell = '<!doctype html><html><body><div id="app"></div></body></html>';
  const site = await serve({ '/sitemap.xml': shell, '/app.xml': shell, '/private.xml': urlset('/a') });
  const policy = {
    ...ALLOW_ALL,
    refuse: async (url: URL) => (url.pathname === '/private.xml' ? ('robots' as const) : undefined),
  };
  expect(await crawl(site, client, ['/gone.xml', '/app.xml', '/private.xml'], { policy })).toEqual({
    pages: [],
    notices: [
      'The sitemap /gone.xml was not read: it answered 404.',
      'The sitemap /app.xml was not read: it is a web page.',
      'The sitemap /private.xml was not read: it may not be requested (robots).',
    ],
  });
});

test('stops in indexes that nest without end', async ({ serve, client }) => {
  const site = await serve({ '/sitemap.xml*': ({ url }) => index(`${url}x`) });
  expect((await crawl(site, client, [])).notices).toEqual([expect.stringContaining('nested more than 5 deep')]);
  expect(site.requests).toHaveLength(MAX_SITEMAP_NESTING);
});

test('does not list every missing part of an index', async ({ serve, client }) => {
  const site = await serve({ '/sitemap.xml': index(...Array.from({ length: 30 }, (_, n) => `/part/${n}`)) });
  expect((await crawl(site, client, [])).notices.slice(10)).toEqual([
    'More sitemaps have faults; they are not listed.',
  ]);
});

test('a crawl tries a sitemap again after a passing failure', async ({ serve, crawlCli }) => {
  const site = await serve({
    '/': 'Home',
    '/unlinked': 'Listed only',
    '/sitemap.xml': (_, __, nth) => (nth === 1 ? { status: 503 } : urlset('/unlinked')),
  });
  const { report } = await crawlCli(site.origin, '--no-render');
  expect(report.pages).toContainEqual(expect.objectContaining({ url: site.url('/unlinked') }));
});
