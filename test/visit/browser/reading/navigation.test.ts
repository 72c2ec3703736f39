import { article, page, redirect } from '../../../../fixtures/html.js';
import { expect, pathsOf, scripted, test } from '../../../support/visitor.js';

test('every hop is recorded, whether by header, script, meta refresh or router', async ({ serve, visit }) => {
  const site = await serve({
    '/a': redirect('/b', 301),
    '/b': scripted(`location.replace('/c')`),
    '/c': page('Moved.', { head: '<meta http-equiv="refresh" content="0; url=/d">' }),
    '/d': redirect('/e', 307),
    '/e': article('Here', `<script>history.replaceState(null, '', '/f')</script>`),
  });
  expect((await visit(site.url('/a'))).visit).toMatchObject({
    status: 200,
    finalUrl: site.url('/f'),
    redirects: [
      { url: site.url('/a'), status: 301 },
      { url: site.url('/b'), status: 200, byPage: true },
      { url: site.url('/c'), status: 200, byPage: true },
      { url: site.url('/d'), status: 307 },
      { url: site.url('/e'), status: 200, byPage: true },
    ],
  });
});

test('a refused URL is not requested by redirect, script or frame, and no form is posted', async ({ serve, visit }) => {
  const site = await serve({
    '/header': redirect('/logout'),
    '/script': scripted(`location.href = '/logout'`),
    '/form': page('<form method="post" action="/orders"></form><script>document.forms[0].submit()</script>'),
    '/frame': article('Framed', '<iframe src="/logout"></iframe>'),
  });
  for (const path of ['/header', '/script', '/form']) {
    expect((await visit(site.url(path))).visit.stoppedBy, path).toBe('unsafe');
  }
  expect((await visit(site.url('/frame'))).visit.doc?.title).toBe('Framed');
  expect(site.requests.filter(({ path }) => path === '/logout' || path === '/orders')).toEqual([]);
});

test('loops of redirects and of reloads end', async ({ serve, visit }) => {
  const site = await serve({ '/a': redirect('/b'), '/b': redirect('/a'), '/again': scripted('location.reload()') });
  const { failure, redirects } = (await visit(site.url('/a'))).visit;
  expect(failure?.kind).toBe('redirect-loop');
  expect(redirects.map(({ url }) => url)).toEqual([site.url('/a'), site.url('/b')]);
  expect((await visit(site.url('/again'))).visit.failure?.kind).toBe('redirect-loop');
});

test('a page that moves on after it was seen is read, and links to where it would go', async ({ serve, visit }) => {
  const site = await serve({
    '/board': article('Board', '<script>setTimeout(() => location.reload(), 5000)</script>'),
    '/thanks': article('Thanks', `<script>setTimeout(() => location.href = '/next', 3000)</script>`),
  });
  expect((await visit(site.url('/board'))).visit).toMatchObject({ redirects: [], doc: { title: 'Board' } });
  const thanks = await visit(site.url('/thanks'));
  expect(thanks.visit.doc?.title).toBe('Thanks');
  expect(pathsOf(thanks, 'refresh')).toEqual(['/next']);
});

test('files, empty answers and errors give a status and no page', async ({ serve, visit }) => {
  const site = await serve({
    '/pdf': { headers: { 'content-type': 'application/pdf' }, body: '%PDF' },
    '/download': { headers: { 'content-disposition': 'attachment' }, body: '<p>x</p>' },
    '/nothing': { status: 204 },
    '/down': { status: 500 },
    '/locked': { status: 401, headers: { 'www-authenticate': 'Basic realm="x"' } },
    '/': article('Home'),
  });
  const statuses = { '/pdf': 200, '/download': 200, '/nothing': 204, '/down': 500, '/locked': 401, '/gone': 404 };
  for (const screenshot of [false, true]) {
    for (const [path, status] of Object.entries(statuses)) {
      const { visit: seen } = await visit(site.url(path), { screenshot });
      expect([seen.status, seen.doc, seen.failure], path).toEqual([status, undefined, undefined]);
    }
  }
  expect((await visit(site.url('/gone'), { screenshot: true })).screenshot).toMatch(/^iVBOR/);
  expect((await visit(site.url('/'))).visit.doc?.title).toBe('Home');
});

test("another site's page gives its status and is not run", async ({ serve, visit }) => {
  const other = await serve({ '/': scripted(`fetch('/ran')`) }, { host: '127.0.0.2' });
  const site = await serve({ '/out': redirect(other.url('/')) });
  const { visit: seen } = await visit(site.url('/out'));
  expect([seen.status, seen.finalUrl, seen.doc]).toEqual([200, other.url('/'), undefined]);
  expect(other.requests.map(({ path }) => path)).toEqual(['/']);
});

test('a dropped connection is a failure with its reason', async ({ serve, visit }) => {
  const site = await serve({ '/': (request) => void request.socket.destroy() });
  expect((await visit(site.url('/'))).visit).toMatchObject({ status: null, failure: { kind: 'reset' } });
});
