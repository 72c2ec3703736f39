import { join } from 'node:path';
import { parseOptions } from '../../src/options/parse.js';
import { serveBuild } from '../../src/run/build/index.js';
import { write } from '../init/support.js';
import { test as base, expect } from '../support/test.js';

/** Serves the dist/ of a project with these files. */
const test = base.extend({
  host: async ({ dir }, use) => {
    const served = [];
    await use(async (files, values = {}) => {
      const project = await write(join(dir, String(served.length)), { 'package.json': {}, ...files });
      const site = await serveBuild(join(project, 'dist'), parseOptions({ values, spell: String }), undefined);
      served.push(site);
      const ask = (path: string) => fetch(new URL(path, site.startUrl), { redirect: 'manual' });
      const get = async (path: string) => {
        const answer = await ask(path);
        return `${answer.status} ${answer.headers.get('location')?.replace(site.startUrl.origin, '') ?? (await answer.text())}`;
      };
      return { ask, get, notices: () => [...site.build.notices, ...site.build.failures()].join('\n') };
    });
    await Promise.all(served.map((site) => site.close()));
  },
});

test('a build without an index.html is served by its 200.html or its rules', async ({ host }) => {
  const app = await host({ 'dist/200.html': 'App' });
  expect([await app.get('/'), await app.get('/orders/7')]).toEqual(['200 App', '200 App']);
  const translated = await host({ 'dist/en/index.html': 'English', 'dist/_redirects': '/ /en/ 302' });
  expect(await translated.get('/')).toBe('302 /en/');
  await expect(host({ 'dist/_redirects': '/* /index.html 200' })).rejects.toThrow('Build the site');
});

test('_headers and netlify.toml apply, and what cannot is said', async ({ host, serve }) => {
  const files = {
    'dist/index.html': 'Home',
    'dist/feed': '{}',
    'dist/_headers':
      '\ufeff/*\r\n  Content-Security-Policy: script-src https:\r\n/feed\r\n  Content-Type: application/json\r\nstray',
    'netlify.toml': `build.publish = "dist/"
      redirects = [{ from = "/old/*", to = "/new/:splat" }, { from = "/api/*", to = "/.netlify/functions/:splat", status = 200 }]
      headers = [{ for = "/", values = { X-Robots-Tag = "noindex" } }]`,
    'vercel.json': { rewrites: [] },
  };
  const { ask, get, notices } = await host(files);
  expect(Object.fromEntries((await ask('/')).headers)).toMatchObject({
    'content-security-policy': expect.stringMatching(/^script-src https: http:\/\/127\.0\.0\.1:\d+$/),
    'x-robots-tag': 'noindex',
  });
  expect((await ask('/feed')).headers.get('content-type')).toBe('application/json');
  expect([await get('/old/a'), (await ask('/_headers')).status, (await ask('/api/tea')).status]).toEqual([
    '301 /new/a',
    404,
    404,
  ]);
  expect(notices()).toMatch(/_headers.*line 5.*vercel\.json were not applied.*--api-proxy \/\.netlify\/functions=URL/s);

  const backend = await serve({ '/.netlify/functions/tea': 'Tea' });
  expect(await (await host(files, { apiProxy: [`/.netlify/functions=${backend.origin}`] })).get('/api/tea')).toBe(
    '200 Tea',
  );
  expect((await host({ ...files, 'netlify.toml': '\n[[redirects' })).notices()).toContain(
    'could not be read at line 2',
  );
});

test('on Cloudflare a rule beats a file, and where no file names the host, a notice says so', async ({ host }) => {
  const files = {
    'dist/index.html': 'Home',
    'dist/old.html': 'Old',
    'dist/_redirects': '/old /new\n/* /index.html 200',
  };
  const cloudflare = await host({ ...files, 'wrangler.toml': '' });
  expect([await cloudflare.get('/old'), await cloudflare.get('/old.html')]).toEqual(['302 /new', '200 Old']);
  const unknown = await host(files);
  expect([await unknown.get('/old'), unknown.notices()]).toEqual([
    '200 Old',
    expect.stringContaining('On Cloudflare the rule wins'),
  ]);
});
