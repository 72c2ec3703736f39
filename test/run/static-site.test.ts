import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Client } from 'undici';
import { serveDirectory } from '../../src/run/static-site.js';
import { test as base, expect } from '../support/test.js';

const FILES = [
  'index.html',
  '404.html',
  'about.html',
  'about/team.html',
  'docs/index.html',
  'v1.2/index.html',
  'café & tea/100% #1?.html',
  'app.mjs',
  'style.css',
  'engine.wasm',
  'data.tar.gz',
  '.env',
  '.git/config',
  '.well-known/security.txt',
  '../outside.js',
];

// Every file holds its own name, and paths are sent exactly as written. The build lies below a hidden folder, as Nuxt's does.
const test = base.extend({
  host: async ({ dir }, use) => {
    const root = join(dir, '.output', 'public');
    for (const name of FILES) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, name), name);
    }
    symlinkSync('../outside.js', join(root, 'linked.js'));
    symlinkSync('../gone.js', join(root, 'dangling.js'));
    const opened = [];
    await use(async (options = { spa: false }) => {
      const site = await serveDirectory(root, options);
      const client = new Client(site.origin);
      opened.push(client, site);
      const get = async (path, headers = {}, method = 'GET') => {
        const response = await client.request({ path, method, headers });
        return { status: response.statusCode, body: await response.body.text(), ...response.headers };
      };
      return { get, origin: site.origin };
    });
    await Promise.all(opened.map((each) => each.close()));
  },
});

test('finds files by clean URLs, odd names and symbolic links', async ({ host }) => {
  const { get } = await host();
  for (const [path, body] of Object.entries({
    '/?from=mail': 'index.html',
    '/about': 'about.html',
    '/about.html': 'about.html',
    '/about//team': 'about/team.html',
    '/docs/': 'docs/index.html',
    '/caf%C3%A9%20&%20tea/100%25%20%231%3F': 'café & tea/100% #1?.html',
    '/linked.js': '../outside.js',
    '/.well-known/security.txt': '.well-known/security.txt',
  })) {
    expect(await get(path), path).toMatchObject({ status: 200, body });
  }
});

test('redirects to the address at which relative links work', async ({ host }) => {
  const { get } = await host();
  for (const [path, location] of [
    ['/docs?page=2', '/docs/?page=2'],
    ['/v1.2', '/v1.2/'],
    ['//docs', '/docs/'],
    ['/about/', '/about'],
  ]) {
    expect(await get(path), path).toMatchObject({ status: 301, location });
  }
});

test('sends types, validators and ranges', async ({ host }) => {
  const { get } = await host();
  expect((await get('/app.mjs'))['content-type']).toContain('text/javascript');
  expect((await get('/engine.wasm'))['content-type']).toBe('application/wasm');
  expect(await get('/data.tar.gz')).not.toHaveProperty('content-encoding');
  const style = await get('/style.css', {}, 'HEAD');
  expect(style).toMatchObject({ 'content-type': 'text/css; charset=utf-8', 'cache-control': 'public, max-age=3600' });
  expect((await get('/style.css', { 'if-none-match': style.etag })).status).toBe(304);
  expect(await get('/style.css', { range: 'bytes=-3' })).toMatchObject({ status: 206, body: 'css' });
  expect((await get('/', {}, 'POST')).status).toBe(405);
});

for (const spa of [false, true]) {
  test(`what is hidden, malformed or outside gets 404.html (spa: ${spa})`, async ({ host }) => {
    const { get } = await host({ spa });
    const outside = ['/../outside.js', '/%2e%2e/outside.js', '/..%2Foutside.js', '/docs%5C..%5C..%5Coutside.js'];
    for (const path of [...outside, '/.env', '/%2Eenv', '/.git/config', '/%E0%A4', '/%00.js', '/dangling.js']) {
      expect(await get(path), path).toMatchObject({ status: 404, body: '404.html' });
    }
  });
}

test('the single-page fallback answers navigations only', async ({ host }) => {
  const { get } = await host({ spa: true });
  const shell = { status: 200, body: 'index.html' };
  expect(await get('/packages/next.js', { 'sec-fetch-dest': 'document' })).toMatchObject(shell);
  expect(await get('/users/jane.doe')).toMatchObject(shell);
  expect((await get('/about')).body).toBe('about.html');
  expect((await get('/api/users', { 'sec-fetch-dest': 'empty' })).status).toBe(404);
  expect((await get('/chunk.js', { 'sec-fetch-dest': 'script' })).status).toBe(404);
  expect((await get('/robots.txt')).status).toBe(404);
  expect((await (await host()).get('/users/7', { 'sec-fetch-dest': 'document' })).status).toBe(404);
});

test('takes the port that it is given, or a free one if that is in use', async ({ host, serve }) => {
  const other = await serve({});
  const port = Number(new URL(other.origin).port);
  const moved = await host({ spa: false, port });
  expect((await moved.get('/')).body).toBe('index.html');
  await other.close();
  expect((await host({ spa: false, port })).origin).toBe(other.origin);
});

test('a folder without an index page is refused', async ({ dir }) => {
  await expect(serveDirectory(dir, { spa: false })).rejects.toThrow(/no index\.html.*Build the site/);
});
