import { article, PNG, redirect } from '../../../../fixtures/html.js';
import { expect, scripted, test } from '../../../support/visitor.js';

test('each request is recorded with its outcome', async ({ serve, visit }) => {
  const api = await serve({ '/closed': { json: {} } });
  const site = await serve({
    '/': scripted(`
      const get = (url, init) => fetch(url, init).then((response) => response.json()).catch(() => {});
      const stop = new AbortController();
      const all = ['/ok', '/down', '/html', '/graphql', '/partial', '/cut', '${api.url('/closed')}'].map((url) => get(url));
      all.push(get('/never', { signal: stop.signal }));
      stop.abort();
      await Promise.all(all);
      show('Done')`),
    '/ok': { json: [1] },
    '/down': { status: 503, json: {} },
    '/html': article('Shell'),
    '/graphql': { json: { data: null, errors: [{ message: 'No database' }] } },
    '/partial': { json: { data: { name: 'Ada' }, errors: [{ message: 'No avatar' }] } },
    '/cut': (request) => void request.socket.destroy(),
    '/never': () => undefined,
  });
  const { render } = (await visit(site.url('/'))).visit;
  expect(render?.requests).toMatchObject([
    { outcome: 'ok', status: 200 },
    { outcome: 'http-error', status: 503 },
    { outcome: 'not-data', status: 200 },
    { outcome: 'error-body', detail: 'No database' },
    { outcome: 'ok' },
    { outcome: 'network-error', detail: expect.stringMatching(/^ERR_/) },
    { outcome: 'cors' },
    { outcome: 'cancelled' },
  ]);
});

test('failed assets, exceptions and logged errors are recorded', async ({ serve, visit }) => {
  const site = await serve({
    '/': article(
      'Assets',
      `<img src="/good.png" alt="Good"><img src="/moved.png"><img src="/gone.png"><img src="/corrupt.png">
      <link rel="stylesheet" href="/site.css"><script src="/shell.js"></script>
      <script>console.error(new Error('Logged')); Promise.reject(new Error('Rejected')); import('/chunk.js').catch(() => {})</script>`,
    ),
    '/good.png': PNG,
    '/moved.png': redirect('/good.png'),
    '/corrupt.png': { ...PNG, body: 'no picture' },
    '/site.css': { headers: { 'content-type': 'text/css' }, body: 'main { background: url(/paper.png) }' },
    '/shell.js': article('Shell'),
  });
  const { visit: seen, links } = await visit(site.url('/'));
  const failed = seen.render?.failedAssets.map(
    ({ url, kind, reason }) => `${kind} ${new URL(url).pathname}: ${reason}`,
  );
  expect(failed?.sort()).toEqual([
    'image /corrupt.png: not a valid image',
    'image /gone.png: HTTP 404',
    'image /paper.png: HTTP 404',
    'script /chunk.js: HTTP 404',
    'script /shell.js: HTML in place of the script',
  ]);
  expect(links).toContainEqual(expect.objectContaining({ url: site.url('/good.png'), text: 'Good', loaded: 200 }));
  expect(seen.render?.exceptions.map(({ message }) => message)).toContain('Error: Rejected');
  expect(seen.render?.consoleErrors).toEqual(['Error: Logged']);
});

test('--external block keeps the browser from other sites, and blames nobody', async ({ serve, visitorWith }) => {
  const other = await serve({}, { host: '127.0.0.2' });
  const site = await serve({
    '/': article(
      'Embeds',
      `<img src="${other.url('/a.png')}"><iframe src="${other.url('/')}"></iframe><script src="${other.url('/a.js')}"></script>
      <script>fetch('${other.url('/data')}').catch(() => {}); new WebSocket('${other.url('/').replace('http', 'ws')}')</script>`,
    ),
  });
  const { render } = (await (await visitorWith({ external: 'block' })).visit({ url: site.url('/') })).visit;
  expect(other.requests).toEqual([]);
  expect(render).toMatchObject({ failedAssets: [], requests: [{ outcome: 'cancelled' }, { outcome: 'cancelled' }] });
  expect(render?.blocked).toContain(other.url('/a.js'));
});

test('a secret header reaches the own site alone, also across a redirect', async ({ serve, visitorWith }) => {
  const other = await serve({ '*': PNG }, { host: '127.0.0.2' });
  const site = await serve({
    '/': article('Private', `<img src="/away.png"><img src="${other.url('/b.png')}"><script>fetch('/api')</script>`),
    '/away.png': redirect(other.url('/a.png')),
  });
  await (await visitorWith({ header: ['X-Key: s3cret'] })).visit({ url: site.url('/') });
  expect(site.requests.map(({ headers }) => headers['x-key'])).toEqual(['s3cret', 's3cret', 's3cret']);
  expect(other.requests.map(({ headers }) => headers['x-key'])).toEqual([undefined, undefined]);
});
