import { createHash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { article, page } from '../../fixtures/html.js';
import type { Handler, Reply } from '../../fixtures/server.js';
import { blockingOf } from '../../src/visit/blocking.js';
import { expect, linking, pathOf, skipped, test } from '../crawl/support.js';
import { errorsOf } from './session/support.js';

const script = (body: string): Reply => ({ body, headers: { 'content-type': 'text/javascript' } });
const socketTo = (path: string) => `new WebSocket(new URL('${path}', location.href).href.replace('http', 'ws'))`;

/** Accepts a WebSocket, and says "hi". */
const greeting: Handler = ({ headers, socket }: IncomingMessage) => {
  const accept = createHash('sha1')
    .update(`${headers['sec-websocket-key']}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`)
    .digest('base64');
  socket.write(
    `HTTP/1.1 101 OK\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: ${accept}\r\n\r\n\x81\x02hi`,
    'latin1',
  );
  return undefined;
};

test('--block takes paths, globs, hosts and known trackers, but never the site for a tracker', () => {
  const { isBlocked } = blockingOf(
    ['analytics', '/stats', '*.gif', 'cdn.test/ads'],
    ({ hostname }) => hostname === 'plausible.io',
  );
  const blocked =
    'www.google-analytics.com/g/collect www.googletagmanager.com/gtm.js a.test/stats/hit a.test/x.gif eu.cdn.test/ads/1';
  const free =
    'plausible.io/js/script.js js.stripe.com/v3 a.test/statsheet a.test/analytics cdn.test/app.js 10.0.0.1/a localhost/';
  expect(`${blocked} ${free}`.split(' ').filter((url) => isBlocked(new URL(`https://${url}`)))).toEqual(
    blocked.split(' '),
  );
});

test('"analytics" knows regional hosts, small counters, and those that a platform serves from the site itself', () => {
  const { isBlocked } = blockingOf(['analytics'], ({ hostname }) => hostname.endsWith('shop.test'));
  const blocked =
    `region1.analytics.google.com/g/collect cloud.umami.is/script.js a.goatcounter.com/count gc.zgo.at/count.js
    queue.simpleanalyticscdn.com/simple.gif va.vercel-scripts.com/v1/script.js shop.test/_vercel/insights/view
    js-eu1.hs-analytics.net/a.js track-eu1.hubspot.com/__ptq.gif stats.shop.test/api/send other.test/matomo.php`.split(
      /\s+/,
    );
  const free =
    'analytics.shop.test/app.js shop.test/api/send js.hsforms.net/v2.js maps.googleapis.com/maps/api/js www.google.com/recaptcha/api.js';
  expect([...blocked, ...free.split(' ')].filter((url) => isBlocked(new URL(`https://${url}`)))).toEqual(blocked);
});

test('a blocked request is never sent and never a finding, and hides no real fault', async ({ serve, crawlHttp }) => {
  const counter = `<script src="/stats/count.js"></script><img src="/stats/pixel"><script>
    navigator.sendBeacon('/stats/hit'); new Worker('/worker.js'); ${socketTo('/stats/live')}</script>`;
  const site = await serve({
    '/': article(
      'Home',
      `${counter}<a href="/needs">1</a><a href="/waits">2</a><a href="/broken">3</a><a href="/stats/">4</a>`,
    ),
    '/worker.js': script(`fetch('/stats/worker').catch(() => {})`),
    '/needs': '<script src="/stats/chart.js"></script><script>drawChart()</script>',
    '/waits': page(`<p id="out">Loading…</p><script>fetch('/stats/data').then(() => out.remove())</script>`),
    '/broken': '<script src="/stats/count.js"></script><script>settings.start()</script>',
  });
  const report = await crawlHttp(site.url('/'), { render: true, block: ['/stats'], timeout: 3 });
  expect(site.requests.filter(({ path }) => path.startsWith('/stats'))).toEqual([]);
  expect([errorsOf(report), new Set(report.findings.map(({ url }) => pathOf(url)))]).toEqual([
    ['blank-page /broken'],
    new Set(['/broken']),
  ]);
  const unverified = report.pages.filter(({ classification }) => classification === 'unverified');
  expect(unverified.map(({ url }) => pathOf(url))).toEqual(['/needs', '/waits']);
  expect([skipped(report)['/stats/count.js'], report.writes]).toEqual(['blocked', []]);
});

test('the report tells what pages loaded and sent in spite of --exclude', async ({ serve, crawlHttp }) => {
  const graphQl = (query: string) => `fetch('/graphql', { method: 'POST', body: '${JSON.stringify({ query })}' });`;
  const site = await serve({
    '/': linking('Home', '/stats/').replace('</main>', '<script src="/stats/count.js"></script></main>'),
    '/stats/count.js': script(
      `navigator.sendBeacon('/stats/hit/17?at=1'); ${graphQl('query List { a }')} ${graphQl('mutation Seen { a }')}`,
    ),
    '/graphql': { json: { data: { a: 1 } } },
  });
  const report = await crawlHttp(site.url('/'), { render: true, exclude: ['/stats'] });
  expect(skipped(report)).toEqual({ '/stats/': 'excluded' });
  expect(report.notices.join()).toContain('--block stops that');
  expect(report.writes?.map(({ endpoint, operation }) => [pathOf(endpoint), operation])).toEqual([
    ['/graphql', 'Seen'],
    ['/stats/hit/:id', undefined],
  ]);
});

test("headers reach the site's sockets and service workers, and no other host's", async ({ serve, crawlHttp }) => {
  const other = await serve({ '/live': greeting, '/data': { json: {} } }, { host: '127.0.0.2' });
  const site = await serve({
    '/': `<main id="out"></main><script type="module">
      const heard = (socket) => new Promise((ok) => { socket.onmessage = ({ data }) => ok(data); });
      const words = await Promise.all([heard(${socketTo('/live')}), heard(${socketTo(other.url('/live'))})]);
      await navigator.serviceWorker.register('/sw.js');
      await navigator.serviceWorker.ready;
      document.title = words; out.innerHTML = '<h1>Live</h1><p>${'Both sockets have answered. '.repeat(8)}</p>';</script>`,
    '/live': greeting,
    '/sw.js': script(
      `oninstall = (event) => event.waitUntil(Promise.allSettled([fetch('/data'), fetch('${other.url('/data')}')]))`,
    ),
    '/data': { json: {} },
  });
  const report = await crawlHttp(site.url('/'), { render: true, header: ['X-Key: k1', 'Cookie: sid=1'] });
  expect([errorsOf(report), report.pages[0]?.title]).toEqual([[], 'hi,hi']);
  const keysOf = ({ requests }: typeof site) =>
    Object.fromEntries(requests.map(({ path, headers }) => [path, [headers['x-key'], headers.cookie].join()]));
  expect(keysOf(site)).toMatchObject({ '/live': 'k1,sid=1', '/sw.js': 'k1,sid=1', '/data': 'k1,sid=1' });
  expect(keysOf(other)).toEqual({ '/live': ',', '/data': ',' });
});
