import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { article, PNG, redirect } from '../../fixtures/html.js';
import { RunError } from '../../src/index.js';
import { asked, crawled, expect, linking, pathOf, skipped, test, withoutTimes } from './support.js';

const urlset = (...urls: string[]) =>
  `<urlset>${urls.map((url) => `<url><loc>\n  ${url}\n</loc></url>`).join('')}</urlset>`;
const anyPage = ({ url = '' }) => article(url);

test('reads robots.txt first, counts depth in clicks and requests each URL as it was linked', async ({
  serve,
  crawlHttp,
}) => {
  const site = await serve({
    '/robots.txt': 'User-agent: *\nDisallow: /private',
    '/': linking('Home', '/a/b/page', '/%7Eb?utm_source=x', '/~b', '/p#x', '/p#y', '/private/1', '/#/a', '/#!/b'),
    '/a/b/page': linking('Deep', '../s.html'),
    '/*': anyPage,
  });
  const report = await crawlHttp(site.origin, { sitemap: false });
  expect(site.requests[0]?.path).toBe('/robots.txt');
  expect(crawled(report).sort()).toEqual(['/', '/#!/b', '/#/a', '/%7Eb?utm_source=x', '/a/b/page', '/a/s.html', '/p']);
  expect(report.pages.find(({ url }) => url.endsWith('s.html'))?.depth).toBe(2);
  expect(skipped(report)).toEqual({ '/private/1': 'robots' });
  expect(asked(site, '/private/1')).toEqual([]);
});

test('gives the same report at concurrency 1 and 10, also under a page limit', async ({ serve, crawlHttp }) => {
  const site = await serve({
    '/': linking('Home', '/n/1', '/n/2', '/n/3', '/old/5'),
    '/old/*': ({ url = '' }) => redirect(url.replace('old', 'n')),
    '/n/*': ({ url = '' }) => {
      const n = Number(url.slice(3));
      const body = linking(
        url,
        `/n/${(n * 3) % 47}`,
        `/n/${(n * 7 + 1) % 47}`,
        `/old/${(n + 9) % 47}`,
        `/${n % 4}.pdf`,
      );
      return { body, status: n % 11 === 10 ? 404 : 200, delayMs: (n * 5) % 13 };
    },
  });
  for (const maxPages of [25, 1000]) {
    const serial = await crawlHttp(site.origin, { concurrency: 1, maxPages });
    expect(serial.findings.length).toBeGreaterThan(0);
    expect(withoutTimes(await crawlHttp(site.origin, { concurrency: 10, maxPages }))).toEqual(withoutTimes(serial));
  }
});

test('goes on where the start URL redirects to, and only checks links beyond its path', async ({
  serve,
  crawlHttp,
}) => {
  const site = await serve({
    '/api': redirect('/v2/api/'),
    '/v2/api/': linking('API', './x', '/v2/api2', '/v2/api/'),
    '/v2/api2': linking('Beyond', '/v2/api/unseen'),
    '/v2/*': anyPage,
  });
  const report = await crawlHttp(site.url('/api'));
  expect(crawled(report)).toContain('/v2/api/x');
  expect(asked(site, '/v2/api2').map(({ method }) => method)).toEqual(['HEAD']);
  expect(asked(site, '/v2/api/')).toHaveLength(1);
  expect(report.links.filter(({ to }) => to.endsWith('/x'))).toHaveLength(1);
});

test('follows a start URL to another origin of its domain, without the secrets', async ({ serve, crawlHttp }) => {
  const moved = await serve({ '/en/home': linking('Home', '/about'), '/about': article('About') });
  const site = await serve({ '/': redirect(moved.url('/en/home')) });
  const report = await crawlHttp(site.origin, { header: ['X-Key: secret'] });
  expect(crawled(report)).toContain('/about');
  expect(moved.requests[0]?.path).toBe('/robots.txt');
  expect(moved.requests.filter(({ headers }) => headers['x-key'])).toEqual([]);
});

test('notes the status of a redirect to another site, and does not crawl there', async ({ serve, crawlHttp }) => {
  const other = await serve({ '/': linking('Other', '/inner') }, { host: '127.0.0.2' });
  const site = await serve({ '/': linking('Home', '/out', other.url('/gone')), '/out': redirect(other.url('/')) });
  const report = await crawlHttp(site.origin);
  expect(report.pages.find(({ url }) => url.endsWith('/out'))).toMatchObject({ status: 200, finalUrl: other.url('/') });
  expect(new Set(other.requests.map(({ path }) => path))).toEqual(new Set(['/', '/gone']));

  other.requests.length = 0;
  for (const external of ['skip', 'block'] as const) {
    expect(skipped(await crawlHttp(site.origin, { external }))).toMatchObject({ '/gone': 'external' });
  }
  expect(other.requests).toEqual([]);
});

test('holds robots.txt, --exclude and log-out URLs on every redirect hop', async ({ serve, crawlHttp }) => {
  const site = await serve({
    '/robots.txt': 'User-agent: *\nDisallow: /private',
    '/': linking('Home', '/to/private', '/to/admin', '/to/logout'),
    '/to/*': ({ url = '' }) => redirect(url.slice(3)),
  });
  await crawlHttp(site.origin, { exclude: ['/admin'] });
  expect(['/private', '/admin', '/logout'].flatMap((path) => asked(site, path))).toEqual([]);
});

test('checks files, assets and POST actions, and skips links that act', async ({ serve, crawlHttp }) => {
  const body = `<a href="/bye"><img src="/i.png" alt=""></a><a href="/bye">Sign out</a> <a href="/logout">x</a>
    <a href="/posts/1" data-method="delete">x</a> <a href="/posts/2" data-method="delete">x</a>
    <form method="post" action="/send"></form><form method="post" action="/contact"></form>
    <a href="/a.pdf">x</a> <a href="/docs/node.js">x</a> <a href="/next">x</a>`;
  const site = await serve({
    '/': article('Home', body),
    '/next': linking('Next', '/posts/2', '/contact'),
    '/docs/node.js': linking('Node', '/docs/more'),
    '/i.png': PNG,
    '/a.pdf': { body: '%PDF', headers: { 'content-type': 'application/pdf' } },
    '/*': anyPage,
  });
  const report = await crawlHttp(site.origin);
  expect(crawled(report).sort()).toEqual(['/', '/contact', '/docs/more', '/docs/node.js', '/next', '/posts/2']);
  expect(skipped(report)).toEqual({ '/bye': 'unsafe', '/logout': 'unsafe', '/posts/1': 'unsafe' });
  expect(['/send', '/a.pdf', '/i.png'].flatMap((path) => asked(site, path).map(({ method }) => method))).toEqual(
    Array(3).fill('HEAD'),
  );
});

test('names the limit that each page ran into', async ({ serve, crawlHttp }) => {
  const site = await serve({
    '/': linking('Home', '/shop/1', '/fr/shop/2', '/en/shop/3', '/jobs', '/jobs/1', '/a', `/${'x'.repeat(9000)}`),
    '/a': linking('A', '/deep'),
    '/*': anyPage,
  });
  const report = await crawlHttp(site.origin, { pathLimit: ['/shop=2'], maxDepth: 1 });
  expect(Object.values(skipped(report)).sort()).toEqual(['job-page', 'max-depth', 'path-limit', 'url-too-long']);
  expect(skipped(report)['/en/shop/3']).toBe('path-limit');
  const cut = await crawlHttp(site.origin, { maxPages: 2 });
  expect(crawled(cut)).toEqual(['/', '/shop/1']);
  expect(cut).toMatchObject({ complete: false, stopReason: 'max-pages' });
});

test('--no-query merges pages, but not images', async ({ serve, crawlHttp }) => {
  const body = '<a href="/p?a=1">x</a><a href="/p?a=2">x</a><img src="/i?n=1"><img src="/i?n=2">';
  const site = await serve({ '/': article('Home', body), '/p': article('P'), '/i': PNG });
  const { pages } = await crawlHttp(site.origin, { query: false });
  expect(pages.map(({ url }) => pathOf(url)).sort()).toEqual(['/', '/i?n=1', '/i?n=2', '/p?a=1']);
});

test('reads every sitemap that robots.txt names, and keeps the depth of linked pages', async ({ serve, crawlHttp }) => {
  const site = await serve({ '/': linking('Home', '/p/a'), '/p/a': linking('A', '/p/b'), '/p/*': anyPage });
  Object.assign(site.routes, {
    '/robots.txt': `Sitemap: ${site.url('/one.xml')}\nSitemap: ${site.url('/two.xml')}`,
    '/one.xml': urlset(site.url('/p/b')),
    '/two.xml': urlset(site.url('/p/orphan')),
  });
  const { pages } = await crawlHttp(site.origin);
  const listed = pages.filter(({ inSitemap }) => inSitemap).map(({ url, depth }) => [pathOf(url), depth]);
  expect(Object.fromEntries(listed)).toEqual({ '/p/b': 2, '/p/orphan': 1 });
});

test('stops reading a huge sitemap index at the page limit', async ({ serve, crawlHttp }) => {
  const site = await serve({ '/': article('Home'), '/p/*': anyPage });
  const maps = Array.from({ length: 500 }, (_, n) => `<sitemap><loc>${site.url(`/maps/${n}`)}</loc></sitemap>`);
  site.routes['/sitemap.xml'] = `<sitemapindex>${maps.join('')}</sitemapindex>`;
  site.routes['/maps/*'] = ({ url }) => urlset(...Array.from({ length: 50 }, (_, n) => site.url(`/p${url}/${n}`)));
  const report = await crawlHttp(site.origin, { maxPages: 10 });
  expect(crawled(report)).toHaveLength(10);
  expect(report.complete).toBe(false);
  expect(site.requests.filter(({ path }) => path.startsWith('/maps/'))).toHaveLength(1);
});

test('waits out a 429 and retries a passing failure', async ({ serve, crawlHttp }) => {
  const site = await serve({
    '/': linking('Home', '/busy', '/blip'),
    '/busy': (_, __, nth) => (nth === 1 ? { status: 429, headers: { 'retry-after': '1' } } : article('Busy')),
    '/blip': (_, __, nth) => (nth === 1 ? { status: 502 } : article('Blip')),
  });
  expect((await crawlHttp(site.origin)).findings).toEqual([]);
  const [refused, accepted] = asked(site, '/busy').map(({ atMs }) => atMs);
  expect(accepted - refused).toBeGreaterThanOrEqual(990);
});

test('obeys Crawl-delay', async ({ serve, crawlHttp }) => {
  const robots = 'User-agent: *\nCrawl-delay: 0.1';
  const site = await serve({ '/robots.txt': robots, '/': linking('Home', '/1', '/2', '/3'), '/*': anyPage });
  await crawlHttp(site.origin, { sitemap: false });
  expect(asked(site, '/3')[0].atMs - asked(site, '/robots.txt')[0].atMs).toBeGreaterThanOrEqual(300);
});

test('crawls on while another host does not answer, and asks it for few links at once', async ({
  serve,
  crawlHttp,
}) => {
  let release = () => {};
  let held = 0;
  const released = new Promise<string>((resolve) => {
    release = () => resolve('ok');
  });
  const other = await serve({ '/*': () => released }, { host: '127.0.0.2' });
  const site = await serve({
    '/': linking('Home', ...Array.from({ length: 20 }, (_, n) => other.url(`/${n}`)), '/a'),
    '/a': linking('A', '/last'),
    '/last': () => {
      held = other.requests.length;
      release();
      return article('Last');
    },
  });
  const { summary } = await crawlHttp(site.origin, { concurrency: 2 });
  expect(summary).toMatchObject({ pages: 3, external: 20, errors: 0 });
  expect(held).toBeLessThanOrEqual(2);
});

test('a start URL that gives 404 is a finding', async ({ serve, crawlHttp }) => {
  const site = await serve({});
  expect((await crawlHttp(site.origin)).findings).toMatchObject([{ rule: 'broken-link', url: site.url('/') }]);
  expect(asked(site, '/').length).toBeGreaterThan(1);
});

test('a run that cannot start says why, and leaves the previous report', async ({ serve, crawlHttp, out }) => {
  const other = await serve({ '/': article('Sign in') }, { host: '127.0.0.2' });
  const site = await serve({ '/': article('Home'), '/away': redirect(other.url('/')), '/data': { json: [] } });
  await expect(crawlHttp(site.url('/away'))).rejects.toThrow(/redirects to another site/);
  expect(existsSync(out)).toBe(false);

  await crawlHttp(site.origin);
  const files = () => ['report.json', 'crawl.db'].map((name) => readFileSync(join(out, name), 'base64'));
  const before = files();
  await expect(crawlHttp(site.url('/data'))).rejects.toThrow(/not an HTML page/);
  site.routes['/robots.txt'] = 'User-agent: *\nDisallow: /';
  await expect(crawlHttp(site.origin)).rejects.toThrow(/disallowed by robots.txt/);
  site.routes['/robots.txt'] = { status: 503 };
  await expect(crawlHttp(site.origin, { retries: 0 })).rejects.toThrow(/robots.txt answered 503/);
  await site.close();
  await expect(crawlHttp(site.origin)).rejects.toThrow(RunError);
  expect(files()).toEqual(before);
});
