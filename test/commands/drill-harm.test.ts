import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { article, page, prose } from '../../fixtures/html.js';
import { expect, test } from '../support/test.js';

const FULL = 'holds-2';
const ITEMS = { json: { items: prose('items').slice(0, 1).concat('A second item') } };

/** Keeps the text of every short message that a WebSocket sends it. */
async function listenToSockets(heard: string[]) {
  const server = createServer().on('upgrade', ({ headers }, socket) => {
    const accept = createHash('sha1').update(`${headers['sec-websocket-key']}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`);
    socket.write(
      `HTTP/1.1 101 OK\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: ${accept.digest('base64')}\r\n\r\n`,
    );
    socket.on('error', () => {});
    socket.on('data', (data: Buffer) => {
      for (let rest = data; rest.length > 0; rest = rest.subarray(6 + (rest[1] & 127))) {
        const payload = rest.subarray(6, 6 + (rest[1] & 127)).map((byte, index) => byte ^ rest[2 + (index % 4)]);
        if (rest[0] === 0x81) heard.push(String(payload));
      }
    });
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return { url: `ws://127.0.0.1:${(server.address() as AddressInfo).port}`, close: () => server.close() };
}

test('a page that falls back to nothing cannot save that, by any means', async ({ serve, cli, dir }) => {
  const heard: string[] = [];
  const sockets = await listenToSockets(heard);
  const cart = `
    const socket = new WebSocket('${sockets.url}');
    const worker = new Worker('/worker.js');
    await Promise.all([new Promise((done) => (socket.onopen = done)), new Promise((done) => (worker.onmessage = done))]);
    const { items = [] } = await (await fetch('/api/cart')).json();
    const state = 'holds-' + items.length;
    const post = (path, body) => fetch('/save/' + path, { method: 'POST', body });
    socket.send('socket ' + state);
    socket.send('socket as ever');
    worker.postMessage('worker ' + state);
    navigator.sendBeacon('/save/beacon', 'beacon ' + state);
    onpagehide = () => navigator.sendBeacon('/save/farewell', 'farewell ' + state);
    const batch = JSON.stringify([{ query: '{ a }' }, { query: 'mutation { save(as: "' + state + '") }' }]);
    if (items.length === 0) post('batch', batch);
    await Promise.all([post('cart', 'post ' + state), post('seen', 'post as ever')]);
    new Image().src = '/save/cart/save?as=' + state;
    out.innerHTML = items.map((item) => '<p>' + item).join('');`;
  const search = `
    const { items = [] } = await (await fetch('/api/filters')).json();
    const found = await (await fetch('/api/search', { method: 'POST', body: String(items.length) })).json();
    out.innerHTML = (found.items ?? []).map((item) => '<p>' + item).join('');`;
  const app = (name, script) => page(`<h1>${name}</h1><div id="out"></div><script type="module">${script}</script>`);
  const site = await serve({
    '/': article('Home', '<a href="/cart">Cart</a><a href="/search">Search</a>'),
    '/cart': app('Cart', cart),
    '/search': app('Search', search),
    '/worker.js': {
      headers: { 'content-type': 'text/javascript' },
      body: `const socket = new WebSocket('${sockets.url}');
        socket.onopen = () => postMessage('open');
        onmessage = ({ data }) => socket.send(data);`,
    },
    '/api/*': ITEMS,
    '/save/*': async (request) => {
      heard.push(await text(request).then((body) => body || request.url, String));
      return { json: {} };
    },
  });
  const { stdout } = await cli(['drill', site.origin, '--concurrency', '1']);
  sockets.close();

  expect(heard.filter((message) => message.includes('holds-0'))).toEqual([]);
  expect(heard).toEqual(expect.arrayContaining(['post', 'socket', 'worker', 'beacon'].map((by) => `${by} ${FULL}`)));
  const { results, untested } = JSON.parse(readFileSync(join(dir, 'rendercrawl-drill/drill.json'), 'utf8'));
  const { outcome, withheld } = results.find(({ endpoint }) => endpoint === 'GET /api/cart');
  expect([outcome, withheld.sort()]).toEqual([
    'silent',
    [
      'GET /save/cart/save',
      'POST /save/batch',
      'POST /save/beacon',
      'POST /save/cart',
      'messages to a socket or worker',
    ],
  ]);
  const reason = 'the page needs what was withheld, as it may write: POST /api/search';
  expect(untested).toMatchObject([{ endpoint: 'GET /api/filters', reason }]);
  expect(stdout).toContain(`Left out 1 trial: ${reason}`);
});
