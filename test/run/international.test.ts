import { domainToASCII } from 'node:url';
import iconv from 'iconv-lite';
import { article } from '../../fixtures/html.js';
import type { Answer } from '../../fixtures/server.js';
import { linking } from '../crawl/support.js';
import { expect, test } from '../support/test.js';

/** Each says what it is in another way. A browser writes a path in UTF-8, and a query in the page's encoding. */
const LEGACY = [
  { encoding: 'windows-1252', title: 'Café à 5 €', query: 'Caf%E9', word: 'Café', header: 'iso-8859-1' },
  { encoding: 'koi8-r', title: 'Прогулки по лесу', query: '%CC%C5%D3', word: 'лес', header: 'koi8-r' },
  { encoding: 'shift-jis', title: '森の散歩', query: '%90X', word: '森', meta: 'Shift_JIS' },
  { encoding: 'utf-16le', title: 'Βόλτα', query: '%CE%B2', word: 'β', mark: '\ufeff' },
];

function legacyPage({ encoding, title, word, header, meta, mark = '' }: (typeof LEGACY)[number]): Answer {
  const html = article(title, `<a href="/${word}.txt?q=${word}">${title}</a>`);
  const labelled = html.replace('<meta charset="utf-8">', meta ? `<meta charset="${meta}">` : '');
  const type = header ? `text/html; charset=${header}` : 'text/html';
  return { headers: { 'content-type': type }, body: iconv.encode(mark + labelled, encoding) };
}

for (const mode of ['--render', '--no-render']) {
  test(`international hosts and legacy encodings work with ${mode}`, async ({ serve, crawlCli }) => {
    const site = await serve({
      '/*': { headers: { 'content-type': 'text/plain' }, body: 'Notes' },
      '/zq*': { status: 404 },
    });
    const typed = `http://bücher.localhost:${new URL(site.origin).port}`;
    const origin = typed.replace('bücher', domainToASCII('bücher'));
    // One page is linked in both spellings of the host.
    const paths = LEGACY.map(({ encoding }) => `/${encoding}`);
    site.routes['/'] = linking('Home', ...paths.map((path) => typed + path), origin + paths[0]);
    for (const legacy of LEGACY) site.routes[`/${legacy.encoding}`] = legacyPage(legacy);
    const { code, report, stderr } = await crawlCli(typed, mode, '--no-sitemap', '--external', 'block');

    expect([code, report?.findings], stderr).toEqual([0, []]);
    const titles = report.pages.filter(({ title }) => title).map(({ url, title }) => [url, title]);
    expect(titles.sort()).toEqual(
      [[`${origin}/`, 'Home'], ...LEGACY.map(({ encoding, title }) => [`${origin}/${encoding}`, title])].sort(),
    );
    for (const { word, query, title } of LEGACY) {
      const path = `/${encodeURIComponent(word)}.txt?q=${query}`;
      expect(report.links).toContainEqual(expect.objectContaining({ to: origin + path, text: title }));
      expect(site.requests.map((request) => request.path)).toContain(path);
    }
  });

  test(`an IPv6 host works with ${mode}`, async ({ serve, crawlCli }) => {
    const site = await serve({ '/about': article('About') }, { host: '::1' }).catch(() => undefined);
    test.skip(!site, 'This machine has no IPv6 loopback');
    const longForm = site.url('/about').replace('::1', '0:0:0:0:0:0:0:1');
    site.routes['/'] = linking('Home', '/about', longForm, '/private');
    site.routes['/robots.txt'] = 'User-agent: *\nDisallow: /private';
    const { code, report, stderr } = await crawlCli(new URL(site.origin).host, mode, '--external', 'block');

    expect(code, stderr).toBe(0);
    expect(report.pages).toMatchObject([
      { url: site.url('/'), title: 'Home' },
      { url: site.url('/about'), title: 'About' },
    ]);
    expect(report.skipped).toEqual([{ url: site.url('/private'), reason: 'robots' }]);
  });
}
