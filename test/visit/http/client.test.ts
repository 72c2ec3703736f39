import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { loadAccess } from '../../../src/visit/access.js';
import { createHttpVisitor } from '../../../src/visit/http/http-visitor.js';
import { checkStatus } from '../../../src/visit/http/status-check.js';
import { expect, ALLOW_ALL as policy, test } from '../../support/input.js';

const to = (location: string, status = 302) => ({ status, headers: { location } });

test('follows redirects, and asks the policy at every hop', async ({ serve, client }) => {
  const site = await serve({ '/a': to('b#part', 301), '/b': to('/caf\xc3\xa9', 308), '/caf%C3%A9': to('/private') });
  const paced: string[] = [];
  const { visit } = await client.request({
    url: site.url('/a'),
    policy: {
      pace: async (url) => void paced.push(url.pathname),
      refuse: async (url) => (url.pathname === '/private' ? 'robots' : undefined),
    },
  });
  expect(visit).toMatchObject({ finalUrl: site.url('/private'), status: null, stoppedBy: 'robots' });
  expect(visit.redirects.map(({ status }) => status)).toEqual([301, 308, 302]);
  expect(paced).toEqual(['/a', '/b', '/caf%C3%A9']);
  expect(site.requests.map(({ path }) => path)).toEqual(paced);
});

test('tells a loop from a detour that sets a cookie', async ({ serve, client }) => {
  const site = await serve({
    '/loop': to('/loop'),
    '/endless*': ({ url }) => to(`${url}x`),
    '/page': ({ headers }) => (headers.cookie ? 'Welcome' : to('/consent')),
    '/consent': { status: 302, headers: { location: '/page', 'set-cookie': 'ok=1' } },
    '/app': to('mailto:a@site.test'),
  });
  const visit = async (path: string) => (await client.request({ url: site.url(path), policy })).visit;
  expect((await visit('/loop')).failure?.kind).toBe('redirect-loop');
  expect((await visit('/endless')).failure?.kind).toBe('redirect-loop');
  expect((await visit('/page')).status).toBe(200);
  expect((await visit('/app')).status).toBe(302);
});

test('records failures and does not throw', async ({ serve, client, clientWith }) => {
  const site = await serve({
    '/reset': (request) => void request.socket.destroy(),
    '/hang': () => undefined,
    '/bad': to('http://['),
  });
  const kindOf = async (url: string, using = client) => (await using.request({ url, policy })).visit.failure?.kind;
  expect(await kindOf(site.url('/reset'))).toBe('reset');
  expect(await kindOf(site.url('/bad'))).toBe('other');
  expect(await kindOf(site.url('/hang'), clientWith({ timeoutMs: 100 }))).toBe('timeout');
  expect(await kindOf(site.url('/').replace('http', 'https'))).toBe('tls');
  await site.close();
  expect(await kindOf(site.url('/'), clientWith({}))).toBe('refused');
});

test('reads pages in any content encoding, and nothing else', async ({ serve, client }) => {
  const html = '<title>Hi</title><a href="next">Next</a>';
  const site = await serve({
    '/old': to('/new/gzip'),
    '/new/gzip': { body: gzipSync(html), headers: { 'content-encoding': 'gzip', 'x-robots-tag': 'noindex' } },
    '/br': { body: brotliCompressSync(html), headers: { 'content-encoding': 'br' } },
    '/deflate': { body: deflateSync(html), headers: { 'content-encoding': 'deflate' } },
    '/damaged': { body: html, headers: { 'content-encoding': 'gzip' } },
    '/text': { body: html, headers: { 'content-type': 'text/plain' } },
    '/error': { body: html, status: 500 },
  });
  const visit = (path: string) => createHttpVisitor(client, policy).visit({ url: site.url(path) });
  expect(await visit('/old')).toMatchObject({
    visit: { doc: { noindex: true } },
    links: [{ url: site.url('/new/next') }],
  });
  for (const path of ['/br', '/deflate']) expect((await visit(path)).visit.doc?.title).toBe('Hi');
  for (const path of ['/text', '/error'])
    expect(await visit(path)).toMatchObject({ visit: { doc: undefined }, links: [] });
  expect((await visit('/damaged')).visit.failure).toBeDefined();
});

test('a status check believes only a HEAD that succeeds, and neither downloads nor submits', async ({
  serve,
  client,
}) => {
  const site = await serve({
    '/fine': 'Fine',
    '/endless': ({ method }, response) => (method === 'HEAD' ? { status: 405 } : void response.write('and so on')),
    '/busy': { status: 429, headers: { 'retry-after': '7' } },
    '/post-only': ({ method }) => ({ status: method === 'OPTIONS' ? 204 : 404 }),
  });
  const check = async (path: string, method?: string) => {
    const { status, retryAfterMs } = await checkStatus(client, policy, site.url(path), method);
    return [status, retryAfterMs, ...site.requests.splice(0).map((request) => request.method)]
      .filter(Boolean)
      .join(' ');
  };
  expect(await check('/fine')).toBe('200 HEAD');
  expect(await check('/endless')).toBe('200 HEAD GET');
  expect(await check('/gone')).toBe('404 HEAD GET');
  expect(await check('/busy')).toBe('429 7000 HEAD');
  expect(await check('/post-only', 'post')).toBe('204 HEAD GET OPTIONS');
});

test('sends secrets to the crawled origin and no other', async ({ serve, clientWith, file }) => {
  const other = await serve({ '/': 'Other' });
  const site = await serve({ '/': to(other.url('/')) });
  const cookies = [
    { name: 'session', value: 's', domain: '127.0.0.1' },
    { name: 'expired', value: 'e', domain: '127.0.0.1', expires: 1 },
    { name: 'foreign', value: 'f', domain: '.site.test' },
  ];
  const access = await loadAccess(
    {
      header: ['X-Token: a:b'],
      basicAuth: 'me:pw',
      storageState: await file('state.json', JSON.stringify({ cookies })),
    },
    { isTrusted: ({ origin }) => origin === site.origin, startUrls: [] },
  );
  await clientWith({ access }).request({ url: site.url('/'), policy });
  const secrets = [site, other].map(({ requests: [request] }) =>
    ['x-token', 'authorization', 'cookie'].map((name) => request?.headers[name]),
  );
  expect(secrets).toEqual([
    ['a:b', 'Basic bWU6cHc=', 'session=s'],
    [undefined, undefined, undefined],
  ]);
});

test('goes through a proxy, with its credentials', async ({ serve, clientWith }) => {
  const proxy = await serve({ 'http://*': 'Proxied' });
  const site = await serve({});
  const access = await loadAccess(
    { header: [], proxy: proxy.origin.replace('//', '//me:pw@') },
    { isTrusted: () => true, startUrls: [] },
  );
  expect((await clientWith({ access }).request({ url: site.url('/a'), policy })).visit.status).toBe(200);
  expect(proxy.requests).toMatchObject([
    { path: site.url('/a'), headers: { 'proxy-authorization': 'Basic bWU6cHc=' } },
  ]);
  expect(site.requests).toEqual([]);
});
