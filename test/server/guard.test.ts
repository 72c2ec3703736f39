import { article } from '../../fixtures/html.js';
import { admit } from '../../src/server/guard.js';
import { readSettings } from '../../src/server/settings.js';
import { expect, HTTP_ONLY, test } from './support.js';

function admits(headers, flags = {}) {
  try {
    admit({ method: 'GET', headers, query: {} }, 'open', readSettings(flags));
    return true;
  } catch {
    return false;
  }
}

test('the Host header must name this server', () => {
  const local = ['127.0.0.1:8080', 'LOCALHOST:9000', '[::1]:8080'];
  const hosts = [...local, '10.0.0.5:8080', 'crawl.test', 'localhost.other.test', 'other.test@localhost', ''];
  const admitted = (flags) => hosts.filter((host) => admits({ host }, flags));
  expect(admitted({})).toEqual(local);
  expect(admitted({ host: '0.0.0.0', token: 't' })).toEqual([...local, '10.0.0.5:8080']);
  expect(admitted({ 'public-name': ['crawl.test'], token: 't' })).toEqual([...local, 'crawl.test']);
});

test("the Origin must be the server's own, port included", () => {
  const host = 'localhost:8080';
  const origins = ['http://localhost:8080', 'http://localhost:3000', 'http://other.test:8080', 'null', ''];
  expect(origins.filter((origin) => admits({ host, origin }))).toEqual(['http://localhost:8080']);
  const sites = ['none', 'same-origin', 'same-site', 'cross-site'];
  expect(sites.filter((site) => admits({ host, 'sec-fetch-site': site }))).toEqual(['none', 'same-origin']);
});

test("another site's page can show the shell, but neither start nor read a crawl", async ({
  startApi,
  serve,
  page,
}) => {
  const api = await startApi();
  const site = await serve({ '/': article('Home') });
  const statuses = new Map();
  const cdp = await page.context().newCDPSession(page);
  await cdp.send('Network.enable');
  cdp.on('Network.responseReceivedExtraInfo', ({ requestId, statusCode }) => statuses.set(requestId, statusCode));
  await page.goto(site.url('/'));
  statuses.clear();

  await page.evaluate(
    async ([origin, body]) => {
      const json = { 'content-type': 'application/json' };
      await Promise.allSettled([
        fetch(`${origin}/api/crawl/start`, { method: 'POST', body, headers: json }),
        fetch(`${origin}/api/crawl/start`, { method: 'POST', body, mode: 'no-cors' }),
        fetch(`${origin}/api/crawls`),
        fetch(`${origin}/api/crawls`, { mode: 'no-cors' }),
      ]);
    },
    [api.origin, JSON.stringify({ url: site.origin, options: HTTP_ONLY })],
  );
  await expect.poll(() => [...statuses.values()].filter((status) => status === 403).length).toBe(4);

  await page.setContent(`<iframe src="${api.origin}/?url=${site.origin}&panel=1"></iframe>`);
  await expect(page.frameLocator('iframe').locator('#root')).toBeAttached();
  expect(await api.get('/api/crawls')).toEqual({ crawls: [] });
  expect((await api.call('GET', '/', { headers: { host: 'other.test' } })).status).toBe(403);
});

test('a token guards every route of the API, and the query may carry it only to read', async ({ startApi }) => {
  const api = await startApi(['--host', '127.0.0.2'], { RENDERCRAWL_TOKEN: 'open-sesame' });
  const statusOf = async (method, path, authorization?) =>
    (await api.call(method, path, { headers: { authorization } })).status;
  const { paths } = await api.get('/openapi.json');
  for (const [path, operations] of Object.entries(paths).filter(([path]) => path !== '/healthz')) {
    for (const method of Object.keys(operations)) expect(await statusOf(method.toUpperCase(), path), path).toBe(401);
  }
  expect(await statusOf('GET', '/api/crawls', 'Bearer open-sesam')).toBe(401);
  expect(await statusOf('GET', '/%61pi/crawls')).toBe(401);
  expect(await statusOf('GET', '/api/crawls', 'Bearer open-sesame')).toBe(200);
  expect(await statusOf('GET', '/api/crawls?token=open-sesame')).toBe(200);
  expect(await statusOf('POST', '/api/crawl/start?token=open-sesame')).toBe(401);
  for (const path of ['/', '/healthz', '/openapi.json', '/app.js', '/app.css', '/bookmarklet.js']) {
    expect(await statusOf('GET', path), path).toBe(200);
  }
  expect((await api.stop()).stderr).not.toContain('sesame');
});
