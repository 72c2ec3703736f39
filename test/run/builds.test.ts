import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { article, redirect } from '../../fixtures/html.js';
import { parseApiProxy } from '../../src/run/build/forward.js';
import { serveDirectory } from '../../src/run/static-site.js';
import { test as base, crawled, expect, linking, pathOf } from '../crawl/support.js';

const test = base.extend<{ build(files: Record<string, string>): string }>({
  build: async ({ dir }, use) => {
    let builds = 0;
    await use((files) => {
      const root = join(dir, `build-${builds++}`);
      for (const [name, text] of Object.entries(files)) {
        mkdirSync(dirname(join(root, name)), { recursive: true });
        writeFileSync(join(root, name), text);
      }
      return root;
    });
  },
});

const urlset = (...urls: string[]) => `<urlset>${urls.map((url) => `<url><loc>${url}</loc></url>`).join('')}</urlset>`;
const broken = ({ findings }) => findings.filter(({ severity }) => severity === 'error').map(({ url }) => pathOf(url));
const ELSEWHERE = { host: '127.0.0.2' };

test('a build is served below the path that its files or the flags name', async ({ build, crawlHttp }) => {
  const dir = build({
    'index.html': article(
      'Home',
      '<script src="/pots/app.js"></script><a href="/pots/guide">A</a><a href="/pots/">B</a>',
    ),
    'guide/index.html': linking('Guide', '/guide/'),
    'app.js': '',
  });
  const shown = await crawlHttp(dir);
  expect(crawled(shown)).toContain('/pots/guide');
  expect(broken(shown)).toEqual(['/guide/']);
  expect(shown.notices.join()).toContain('base path /pots/');
  expect(broken(await crawlHttp(dir, { basePath: 'pots' }))).toEqual(['/guide/']);
  expect(broken(await crawlHttp(dir, { siteUrl: 'https://example.com/pots' }))).toEqual(['/guide/']);
  expect((await crawlHttp(dir, { basePath: '/' })).notices.join()).toContain('seems to be made for /pots/');

  const stray = build({ 'index.html': linking('Home', '/docs/', '/a', '/old/a'), 'a.html': article('A') });
  expect(broken(await crawlHttp(stray)).sort()).toEqual(['/docs/', '/old/a']);
});

test("a build's sitemap, canonical or links show its public address", async ({ build, crawlHttp, serve }) => {
  const live = await serve({ '/*': article('Live') }, ELSEWHERE);
  const at = (path: string) => live.url(`/shop${path}`);
  const pages = { 'a.html': article('A'), 'offer.html': linking('Offer', at('/gone')) };
  for (const files of [
    {
      'index.html': article('Home'),
      'sitemap-index.xml': `<sitemapindex><sitemap><loc>${at('/sitemap-0.xml')}</loc></sitemap></sitemapindex>`,
      'sitemap-0.xml': urlset(at('/'), at('/offer')),
    },
    { 'index.html': `<link rel="canonical" href="${at('/')}">${linking('Home', 'offer')}` },
    { 'index.html': linking('Home', at('/a'), at('/offer')) },
  ]) {
    const report = await crawlHttp(build({ ...pages, ...files }));
    expect(broken(report)).toEqual(['/shop/gone']);
    expect(report.notices.join()).toContain(`made for ${at('/')}`);
  }
  expect(live.requests).toEqual([]);
});

test('--site-url turns links, files, redirects and sitemaps to the preview', async ({ serve, crawlCli }) => {
  const live = await serve({ '/*': article('Live') }, ELSEWHERE);
  const at = (path: string) => live.url(`/shop${path}`);
  const site = await serve({
    '/robots.txt': `Sitemap: ${at('/map.xml')}`,
    '/map.xml': urlset(at('/offer')),
    '/': article(
      'Home',
      `<script type="module" src="${at('/app.js')}"></script><a href="${live.url('/blog')}">Blog</a>`,
    ),
    '/app.js': {
      headers: { 'content-type': 'text/javascript' },
      body: `const { to } = await (await fetch('${at('/data')}')).json();
        document.querySelector('main').insertAdjacentHTML('beforeend', '<a href="${at('/old')}">Old</a> <a href="' + to + '">New</a>');`,
    },
    '/data': { json: { to: at('/gone') } },
    '/old': redirect(at('/new')),
    '/new': article('New'),
    '/offer': article('Offer'),
  });
  const { report } = await crawlCli(site.origin, '--site-url', at('/'), '--screenshots', 'none');
  expect(broken(report)).toEqual(['/gone']);
  expect(crawled(report)).toEqual(['/', '/offer', '/old']);
  expect(live.requests.map(({ path }) => path)).toEqual(['/blog']);
});

test("a preview's sitemap that names the public host is crawled here, or the flag is named", async ({
  serve,
  crawlHttp,
}) => {
  const live = await serve({ '/*': article('Live') }, ELSEWHERE);
  const site = await serve({
    '/robots.txt': `Sitemap: ${live.url('/map.xml')}`,
    '/map.xml': urlset(live.url('/'), live.url('/offer')),
    '/': article('Home'),
  });
  expect(broken(await crawlHttp(site.origin))).toEqual(['/offer']);
  site.routes['/map.xml'] = urlset(live.url('/other/'));
  expect((await crawlHttp(site.origin)).notices.join()).toMatch(/1 page on http:\/\/127.0.0.2.*--site-url/);
  expect(live.requests).toEqual([]);

  const linked = await serve({
    '/': `<link rel="canonical" href="${live.url('/')}">${linking('Home', live.url('/a'))}`,
  });
  expect((await crawlHttp(linked.origin)).notices.join()).toContain(`add --site-url ${live.origin}`);
});

test('a preview that serves only the path of --site-url is crawled there', async ({ serve, crawlHttp }) => {
  const site = await serve({ '/shop/': linking('Home', 'https://www.example.test/shop/gone') });
  expect(broken(await crawlHttp(site.origin, { siteUrl: 'example.test/shop', external: 'skip' }))).toEqual([
    '/shop/gone',
  ]);
});

test("a preview's sitemap is found under the name that its generator gives it", async ({ serve, crawlHttp }) => {
  const site = await serve({
    '/shop/': linking('Home'),
    '/shop/sitemap-index.xml': '<urlset><url><loc>https://example.test/shop/gone</loc></url></urlset>',
  });
  expect(broken(await crawlHttp(site.origin, { siteUrl: 'https://example.test/shop/' }))).toEqual(['/shop/gone']);
});

test('_redirects is applied as a host applies it', async ({ build, crawlHttp, serve }) => {
  const api = await serve({ '/v1/items': article('Items') }, ELSEWHERE);
  const paths = [
    '/latest?x=1',
    '/news/2024/tea/',
    '/blog/a/b',
    '/store?id=7',
    '/kept',
    '/forced',
    '/app/x',
    '/closed',
    '/api/items',
    '/de',
  ];
  const dir = build({
    'index.html': linking('Home', ...paths),
    ...Object.fromEntries(
      ['v2/index', 'posts/tea', 'docs/a/b', 'p/7', 'kept', 'forced', 'app'].map((name) => [
        `${name}.html`,
        article(name),
      ]),
    ),
    _redirects: `\uFEFF# moved\r\n/latest /v2/ 302 # soon\n/news/:year/:slug /posts/:slug\n/blog/* /docs/:splat 308
      /store id=:id /p/:id\n/kept /v2/\n/forced /v2/ 301!\n/app/* /app.html 200\n/closed /app.html 410
      /api/* ${api.url('/v1/:splat')} 200\n/de /v2/ 302 Country=de\nnonsense`,
  });
  const { pages, notices } = await crawlHttp(dir, { header: ['X-Key: secret'] });
  const answers = Object.fromEntries(
    pages.map(({ url, finalUrl, status }) => [pathOf(url), `${status} ${pathOf(finalUrl)}`]),
  );
  expect(paths.map((path) => answers[path])).toEqual([
    '200 /v2/?x=1',
    '200 /posts/tea',
    '200 /docs/a/b',
    '200 /p/7',
    '200 /kept',
    '200 /v2/',
    '200 /app/x',
    '410 /closed',
    '200 /api/items',
    '404 /de',
  ]);
  expect(notices.join()).toContain('_redirects could not be read (line 12)');
  expect(api.requests[0]?.headers['x-key']).toBeUndefined();

  const below = build({
    'index.html': linking('Home', 'a', 'b', 'c/d'),
    _redirects: '/pots/a /pots/\n/b /\n/* /index.html 200',
  });
  expect(broken(await crawlHttp(below, { basePath: '/pots/', maxDepth: 1 }))).toEqual([]);
});

test('files that nothing links are counted, and --unlinked crawls them', async ({ build, crawlHttp }) => {
  const dir = build({
    'index.html': linking('Home', '/a', '/b'),
    'a.html': article('A'),
    'b/index.html': article('B'),
    '404.html': article('Not here'),
    'drafts/é 1/index.html': linking('Draft', '/gone'),
  });
  expect((await crawlHttp(dir)).notices.join()).toContain('1 HTML file of the build (/drafts/é 1/). Add --unlinked');
  const report = await crawlHttp(dir, { unlinked: true });
  expect(broken(report)).toEqual(['/gone']);
  expect(report.notices.join()).not.toContain('--unlinked');
});

test('a single-page build is told of --spa and --api-proxy, and passes with them', async ({
  build,
  serve,
  crawlCli,
}) => {
  const api = await serve({
    '/api/page/': { json: { html: linking('Teapots', '/orders/7') } },
    '/api/page/orders/7': { json: { html: article('Your order') } },
  });
  const script = `fetch('/api/page' + location.pathname).then((answer) => answer.json())
    .then(({ html }) => { document.body.innerHTML = html; }, () => { document.body.append('No such page'); })`;
  const dir = build({ 'index.html': `${linking('Shop', '/orders/7')}<script>${script}</script>` });
  const flags = ['--screenshots', 'none', '--timeout', '3'];
  expect((await crawlCli(dir, ...flags)).report.notices.join()).toMatch(/--api-proxy \/api=URL.*--spa/);
  const { code, report } = await crawlCli(dir, ...flags, '--spa', '--api-proxy', `/api=${api.origin}`);
  expect(code).toBe(0);
  expect(report.notices).toEqual([]);
});

test('--api-proxy forwards bodies and sockets, and answers 502 for a backend that is down', async ({ build }) => {
  const backend = createServer((asked, answer) => asked.pipe(answer.setHeader('x-path', asked.url as string)));
  backend.on('upgrade', (_, socket) =>
    socket.end('HTTP/1.1 101 Switching\r\nconnection: upgrade\r\nupgrade: websocket\r\n\r\n'),
  );
  await once(backend.listen(0, '127.0.0.1'), 'listening');
  const proxies = [parseApiProxy(`/api=http://127.0.0.1:${(backend.address() as AddressInfo).port}/v1`)];
  const { origin, close } = await serveDirectory(build({ 'index.html': '' }), { spa: false, proxies });
  const answer = await fetch(`${origin}/api/items?a=1`, { method: 'POST', body: 'tea' });
  expect([answer.headers.get('x-path'), await answer.text()]).toEqual(['/v1/items?a=1', 'tea']);
  expect((await fetch(`${origin}/apiary`)).status).toBe(404);
  const [upgraded] = await once(
    request(`${origin}/api/live`, { headers: { connection: 'upgrade', upgrade: 'websocket' } }).end(),
    'upgrade',
  );
  expect(upgraded.statusCode).toBe(101);
  backend.close().closeAllConnections();
  expect((await fetch(`${origin}/api/items`)).status).toBe(502);
  await close();
});

test('flags for builds refuse what they cannot use', async ({ crawlHttp }) => {
  const url = 'http://127.0.0.1:9/';
  await expect(crawlHttp(url, { siteUrl: '/shop' })).rejects.toThrow(/siteUrl must be a web address/);
  await expect(crawlHttp(url, { basePath: 'https://example.com/a' })).rejects.toThrow(/goes in --site-url/);
  await expect(crawlHttp(url, { apiProxy: ['/api'] })).rejects.toThrow(/must look like/);
  await expect(crawlHttp(url, { apiProxy: [`/api=${url}`] })).rejects.toThrow(/is for a build folder/);
});
