import { article, page } from '../../../../fixtures/html.js';
import type { Render } from '../../../../src/model/render.js';
import { looseKey } from '../../../../src/model/requests/endpoint.js';
import { expect, test } from '../../../support/visitor.js';

const frame = (attributes: string) => `<iframe ${attributes} style="width:100%;height:85vh"></iframe>`;
const inner = (script: string) =>
  `<!doctype html><body><p id="out">Loading…</p><script type="module">${script}</script>`;
const textsOf = (render?: Render) => render?.view.blocks.filter(({ area }) => area !== 'frame').map(({ text }) => text);
const TIDES = inner(`await new Promise((resolve) => setTimeout(resolve, 200));
  const answer = await fetch('/api/tides');
  console.error(new Error('no tides'));
  out.textContent = 'The tides answered ' + answer.status;`);
const ROUTES = { '/tides': TIDES, '/api/tides': { status: 500, delayMs: 200 } };

const SHELLS = {
  'a large frame': page(frame('src="/tides"')),
  'a frame that gets its address later': page(
    `${frame('')}<script>setTimeout(() => (document.querySelector('iframe').src = '/tides'), 50)</script>`,
  ),
  'a frameset': '<frameset cols="20%,80%"><frame src="/menu"><frame src="/tides"></frameset>',
};

for (const [name, shell] of Object.entries(SHELLS)) {
  test(`${name} is waited for and read as the page`, async ({ serve, visit }) => {
    const site = await serve({ '/': shell, '/menu': '<p>Menu</p>', ...ROUTES });
    const { render } = (await visit(site.url('/'))).visit;
    expect(textsOf(render)).toEqual(['The tides answered 500']);
    expect(render).toMatchObject({
      view: { media: 0, loaders: [] },
      requests: [{ url: site.url('/api/tides'), status: 500, drew: { text: 'The tides answered 500' } }],
      loggedErrors: [{ message: 'Error: no tides' }],
      contentFrame: undefined,
    });
  });
}

test('the experiment reaches into the frame', async ({ serve, visit }) => {
  const site = await serve({ '/': SHELLS['a large frame'], ...ROUTES });
  const hold = [looseKey({ method: 'GET', url: site.url('/api/tides') })];
  const { render } = (await visit(site.url('/'), { mode: 'thorough', experiment: { hold } })).visit;
  expect(render?.requests[0]?.reaction).toMatchObject({
    blocks: [{ text: 'The tides answered 500' }],
    endedLoading: true,
  });
});

test('the preview of an empty page counts as a picture, and an empty frame as nothing', async ({ serve, visit }) => {
  const site = await serve({
    '/editor': page(frame('src="/draft"')),
    '/draft': page(''),
    '/shell': page(frame('src="/nothing"')),
    '/nothing': '<!doctype html><div id="app"></div>',
  });
  const mediaAt = async (path) => (await visit(site.url(path))).visit.render?.view.media;
  expect([await mediaAt('/editor'), await mediaAt('/shell')]).toEqual([1, 0]);
});

test('an example in an article stays a frame', async ({ serve, visit }) => {
  const site = await serve({ '/': article('Tides', frame('src="/stuck"')), '/stuck': inner('') });
  expect((await visit(site.url('/'))).visit.render?.view).toMatchObject({ media: 1, loaders: [] });
});

test('a frame with a download, or one that runs no scripts, counts as content unread', async ({ serve, visit }) => {
  const site = await serve({
    '/plan': page(frame('src="/plan.zip"')),
    '/plan.zip': { body: 'PK', headers: { 'content-type': 'application/zip' } },
    '/mail': page(frame('sandbox="allow-same-origin" src="/letter"')),
    '/letter': article('Letter'),
  });
  for (const path of ['/plan', '/mail']) {
    expect((await visit(site.url(path))).visit.render).toMatchObject({ view: { media: 1 }, contentFrame: undefined });
  }
});

test("the failure of a content frame's document is recorded", async ({ serve, visit }) => {
  const site = await serve({
    '/gone': page(frame('src="/missing"')),
    '/dropped': page(frame('src="/drop"')),
    '/drop': (request) => void request.socket.destroy(),
  });
  const frameOf = async (path: string) => (await visit(site.url(path))).visit.render?.contentFrame;
  expect(await frameOf('/gone')).toEqual({ url: site.url('/missing'), status: 404 });
  expect(await frameOf('/dropped')).toEqual({ url: site.url('/drop'), status: null });
});

test('visible embeds that a policy refuses are recorded', async ({ serve, visit }) => {
  const other = await serve({ '/*': 'A map' }, { host: '127.0.0.2' });
  const body = `<iframe src="${other.url('/map?of=bay')}"></iframe><iframe hidden src="${other.url('/count')}"></iframe>
    <object data="${other.url('/plan.svg')}" width="200" height="200"></object><iframe src="/denied"></iframe>
    <iframe src="/orphan"></iframe><iframe src="/fine"></iframe><script>fetch('${other.url('/data')}').catch(() => {})</script>`;
  const policy = (value: string) => ({ 'content-security-policy': value });
  const site = await serve({
    '/': { body: article('Bay', body), headers: policy("default-src 'self' 'unsafe-inline'") },
    '/denied': { body: 'Denied', headers: { 'x-frame-options': 'DENY' } },
    '/orphan': { body: 'Orphan', headers: policy("frame-ancestors 'none'") },
    '/fine': 'Fine',
  });
  const { render } = (await visit(site.url('/'))).visit;
  expect(render?.violations?.toSorted((a, b) => a.directive.localeCompare(b.directive))).toEqual([
    { directive: 'frame-src', url: other.url('/map?of=bay') },
    { directive: 'object-src', url: other.url('/plan.svg') },
  ]);
  expect(render?.refusedFrames).toEqual([site.url('/denied'), site.url('/orphan')]);
  expect(render?.requests).toMatchObject([{ detail: 'refused by the Content Security Policy' }]);
});
