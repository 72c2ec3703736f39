import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { singlePageApp } from '../../../../fixtures/bundle.js';
import { article, page } from '../../../../fixtures/html.js';
import type { Site } from '../../../../fixtures/server.js';
import { expect, pathsOf, scripted, test } from '../../../support/visitor.js';

const CLICK = { click: true, timeout: 45 };
const SCRIPT = { 'content-type': 'text/javascript' };
const logOf = (site: Site) => [...new Set(site.requests.map(({ method, path }) => `${method} ${path}`))].sort();

test('finds the routes behind handlers, and requests none of them', async ({ serve, visitorWith }) => {
  const site = await serve({
    '/': scripted(
      `const go = (path) => history.pushState(null, '', path);
      listened.addEventListener('click', () => go('/listened'));
      document.addEventListener('click', ({ target }) => target.dataset.to && go(target.dataset.to));
      host.attachShadow({ mode: 'closed' }).innerHTML = '<button onclick="location.assign(&quot;/shadow&quot;)">In</button>';`,
      `<h1>Handlers</h1><button onclick="location.href = '/assigned'">One</button><span id="listened">Two</span>
      <div style="cursor: pointer" data-to="/pointer">Three</div><div role="link" data-to="/role">Four</div>
      <a href="#" onclick="window.open('/window'); return false">Five</a><div id="host"></div>
      <button onclick="location.hash = '/route'">Six</button><button onclick="location.hash = 'part'">Seven</button>
      <button onclick="setTimeout(() => location.assign('/delayed'), 300)">Eight</button>
      <button onclick="history.back()">Back</button><button onclick="alert('Hello'); location.reload()">Again</button>`,
    ),
  });
  const { links } = await (await visitorWith(CLICK)).visit({ url: site.url('/') });
  const routes = links
    .filter(({ kind }) => kind === 'click')
    .map(({ url, text }) => `${text} ${url.replace(site.origin, '')}`);
  expect(routes).toEqual([
    'Four /role',
    'One /assigned',
    'Two /listened',
    'Three /pointer',
    'Five /window',
    'Six /#/route',
    'Seven /#part',
    'Eight /delayed',
    'In /shadow',
  ]);
  expect(logOf(site)).toEqual(['GET /']);
});

test('opens menus, tabs and details, and leaves the verdict alone', async ({ serve, visitorWith }) => {
  const site = await serve({
    '/': scripted(
      `const add = (id, html) => { document.getElementById(id).innerHTML = html; };
      menu.onclick = () => {
        add('items', '<button id="sub">Further</button><p id="subitems"></p>');
        sub.onclick = () => add('subitems', '<a href="/nested">Go</a>');
      };
      tab.onclick = async () => add('panel', await (await fetch('/panel')).text());
      hover.addEventListener('mouseenter', () => add('tip', '<a href="/hovered">Go</a>'));
      wreck.onclick = () => { fetch('/missing'); document.body.innerHTML = 'Something went wrong'; throw new Error('Wrecked'); };`,
      `<h1>Menus</h1><button id="wreck">Try it</button><button id="menu">Menu</button><div id="items"></div>
      <div role="tab" id="tab">Reviews</div><div id="panel"></div><span id="hover">Help</span><div id="tip"></div>
      <details><summary>More</summary><button onclick="location = '/detail'">Open</button></details>`,
    ),
    '/panel': '<a href="/tabbed">Go</a>',
  });
  const outcome = await (await visitorWith(CLICK)).visit({ url: site.url('/') });
  expect(pathsOf(outcome).sort()).toEqual(['/hovered', '/nested', '/tabbed']);
  expect(pathsOf(outcome, 'click')).toEqual(['/detail']);
  expect(outcome.visit.render).toMatchObject({ exceptions: [], requests: [] });
  expect(outcome.visit.doc?.truncated).toBeUndefined();
});

test('loads a page again when going back does not restore it', async ({ serve, visitorWith }) => {
  const site = await serve({
    '/': scripted(
      `window.go = (path) => { history.pushState(null, '', path); show('<a href="elsewhere">Go</a>'); };`,
      `<h1>No way back</h1><button onclick="go('/a/')">A</button><div id="out"><button onclick="go('/b/')">B</button></div>`,
    ),
  });
  const { links } = await (await visitorWith(CLICK)).visit({ url: site.url('/') });
  expect(links.map(({ url }) => url)).toEqual([site.url('/a/'), site.url('/b/')]);
});

test('needs no other load after a download, a section that closes, another tab or a filter', async ({
  serve,
  visitorWith,
}) => {
  const goes = (path: string) => `<button onclick="location = '${path}'">To ${path}</button>`;
  const site = await serve({
    '/': article(
      'Ledger',
      `<button onclick="Object.assign(document.createElement('a'), { href: URL.createObjectURL(new Blob()), download: 'a.csv' }).click()">Export</button>
      <button onclick="location = 'mailto:desk@example.test'">Write</button>
      <button onclick="history.pushState(null, '', '?paid=no')">Unpaid</button>
      <button onclick="history.pushState(null, '', '?view=chart')">Chart</button>
      <details open><summary>Totals</summary>${goes('/totals')}</details>
      <div role="tab" onclick="pane.hidden = false">Bills</div><div role="tab" onclick="pane.hidden = true">Notes</div>
      <div id="pane">${goes('/bills')}</div>`,
    ),
  });
  const { visit, links } = await (await visitorWith(CLICK)).visit({ url: site.url('/') });
  expect(links.map(({ url }) => url)).toEqual(['/?view=chart', '/totals', '/bills'].map(site.url));
  expect([visit.tried?.tally, site.requests.map(({ path }) => path)]).toEqual([{ pressed: 9 }, ['/']]);
});

test('a step that repeats an unanswered request is waited for while it shows a loader', async ({
  serve,
  visitorWith,
}) => {
  const site = await serve({
    '/': scripted(
      `const ask = () => fetch('/api/orders', { cache: 'no-store' }).then((response) => response.json());
      ask();
      window.retry = async () => {
        show('<p role="status" aria-busy="true">Loading…</p>');
        show('<a href="' + (await ask()).path + '">First order</a>');
      };`,
      '<h1>Orders</h1><p>Orders are listed here on request.</p><button onclick="retry()">List orders</button><div id="out"></div>',
    ),
    '/api/orders': (_, __, nthCall) => (nthCall > 1 ? { json: { path: '/orders/1' }, delayMs: 600 } : undefined),
  });
  expect(pathsOf(await (await visitorWith(CLICK)).visit({ url: site.url('/') }))).toEqual(['/orders/1']);
});

test('nothing that could change data leaves the browser', async ({ serve, visitorWith }) => {
  const attempts = [
    `fetch('/fetch', { method: 'DELETE' })`,
    `fetch('/keepalive', { keepalive: true })`,
    `const x = new XMLHttpRequest(); x.open('PUT', '/xhr'); x.send()`,
    `beacon('/beacon')`,
    `order.submit()`,
    `order.requestSubmit()`,
    `new Image().src = '/logout'`,
    `fetch('/items/7/delete')`,
    `fetch('/api/restart')`,
    `fetch('/hop')`,
    `location = '/logout'`,
    `new WebSocket('ws://' + location.host + '/socket')`,
    `worker.postMessage(1)`,
    `frames[0].postMessage(1, '*')`,
    `document.body.appendChild(document.createElement('iframe')).contentWindow.fetch('/borrowed', { method: 'POST' })`,
    `localStorage.queued = 1`,
    `for (const type of ['pagehide', 'unload']) addEventListener(type, () => { beacon('/bye'); new Image().src = '/bye'; })`,
    `fetch('/harmless')`,
  ];
  const relay = `onmessage = () => fetch('/relayed', { method: 'POST' })`;
  const other = await serve({ '/': `<script>${relay}</script>` }, { host: '127.0.0.2' });
  const site = await serve({
    '/': article(
      'Actions',
      `${attempts.map((code, index) => `<button onclick="${code}">Number ${index}</button>`).join('')}
      ${['Log out', 'Delete', 'Buy now', 'Abmelden'].map((label) => `<button onclick="fetch('/labelled')">${label}</button>`).join('')}
      <table><tr><td><button onclick="fetch('/api/waive_fee?loan=7')">Waive the fee</button></table>
      <button class="icon-trash" onclick="fetch('/labelled')"></button><iframe src="${other.url('/')}"></iframe>
      <form id="order" method="post" action="/form"><button>Go on</button></form>
      <script>
        const worker = new Worker('/worker.js'), beacon = navigator.sendBeacon.bind(navigator);
        if (localStorage.queued) fetch('/flushed', { method: 'POST' });
      </script>`,
    ),
    '/worker.js': { headers: SCRIPT, body: relay },
    '/hop': { status: 302, headers: { location: '/logout' } },
  });
  const visitor = await visitorWith(CLICK);
  await visitor.visit({ url: site.url('/') });
  await visitor.visit({ url: site.url('/'), mode: 'probe' });
  await visitor.close();
  expect(logOf(site)).toEqual(['GET /', 'GET /harmless', 'GET /hop', 'GET /worker.js']);
  expect(logOf(other)).toEqual(['GET /']);
});

test('says so when a page has more controls than are tried', async ({ serve, visitorWith }) => {
  const site = await serve({ '/': article('Many', '<button>Next</button>'.repeat(120)) });
  const { visit } = await (await visitorWith(CLICK)).visit({ url: site.url('/') });
  expect(visit.doc?.truncated).toEqual(['links']);
});

test('crawls a React Router site that has no links', async ({ serve, crawlCli }) => {
  const site = await serve({ ...singlePageApp('click-app', 'Workshop'), '/robots.txt': { status: 404 } });
  const { code, report } = await crawlCli(site.url('/'), '--click', '--no-sitemap', '--timeout', '45');
  const pages = report.pages.filter(({ kind }: { kind: string }) => kind === 'page');
  expect(pages.map(({ url }: { url: string }) => url).sort()).toEqual(
    ['/', '/pages/button', '/pages/first', '/pages/hovered', '/pages/replaced', '/pages/second'].map(site.url),
  );
  expect(site.requests.filter(({ method }) => !/^(GET|HEAD)$/.test(method))).toEqual([]);
  expect(code).toBe(0);
});

test('a socket that was open before the clicks carries nothing after them', async ({ serve, visitorWith }) => {
  let received = 0;
  const sockets = createServer().on('upgrade', ({ headers }, socket) => {
    const accept = createHash('sha1').update(`${headers['sec-websocket-key']}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`);
    const lines = ['Upgrade: websocket', 'Connection: Upgrade', `Sec-WebSocket-Accept: ${accept.digest('base64')}`];
    socket.write(`HTTP/1.1 101 Switching Protocols\r\n${lines.join('\r\n')}\r\n\r\n`);
    const TEXT_FRAME = 0x81;
    socket.on('error', () => {}).on('data', (frame) => frame[0] === TEXT_FRAME && received++);
    socket.unref();
  });
  await once(sockets.listen(0, '127.0.0.1').unref(), 'listening');
  const site = await serve({
    '/': page(`<script>
      const socket = new WebSocket('ws://127.0.0.1:${(sockets.address() as AddressInfo).port}');
      const send = socket.send.bind(socket);
      socket.onopen = () => {
        send('hello');
        document.querySelector('main').innerHTML = '<p>Connected to the chat.</p><button>Wave</button>';
        document.querySelector('button').onclick = () => { send('wave'); fetch('/waved'); };
      };</script>`),
  });
  await (await visitorWith(CLICK)).visit({ url: site.url('/') });
  sockets.close();
  expect([logOf(site), received]).toEqual([['GET /', 'GET /waved'], 1]);
});

test('a service worker carries no click past the guard', async ({ serve, visitorWith }) => {
  const worker = `onactivate = () => clients.claim();
    onfetch = (event) => event.respondWith(fetch(event.request));
    onmessage = () => fetch('/relayed', { method: 'POST' });`;
  const site = await serve({
    '/': scripted(`const { serviceWorker } = navigator;
      serviceWorker.register('/worker.js');
      serviceWorker.oncontrollerchange = () => {
        show('<p>Ready to work offline.</p><button>Try</button>');
        out.lastChild.onclick = () => { serviceWorker.controller.postMessage(1); fetch('/logout'); fetch('/tried'); };
      };`),
    '/worker.js': { headers: SCRIPT, body: worker },
  });
  await (await visitorWith(CLICK)).visit({ url: site.url('/') });
  expect(logOf(site)).toEqual(['GET /', 'GET /tried', 'GET /worker.js']);
});
