import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { ProxyAgent, request } from 'undici';
import { article, PNG, redirect } from '../../fixtures/html.js';
import { startProxy } from '../../src/server/proxy.js';
import { expect, HTTP_ONLY, test as withApi } from './support.js';

const ALLOWED = '127.0.0.2';
const GUARDED = [['--host', ALLOWED, '--allow-address', ALLOWED], { RENDERCRAWL_TOKEN: 'open-sesame' }] as const;

/** Stands for a private service: it lies outside the allowed range, and notes every connection and datagram. */
const test = withApi.extend<{ inside: { port: number; udpPort: number; contacts: string[] } }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern
  inside: async ({}, use) => {
    const contacts = [];
    const tcp = createServer((socket) => contacts.push('tcp') && socket.destroy()).listen(0, '127.0.0.1');
    const udp = createSocket('udp4', () => contacts.push('udp')).bind(0, '127.0.0.1');
    await Promise.all([once(tcp, 'listening'), once(udp, 'listening')]);
    await use({ port: tcp.address().port, udpPort: udp.address().port, contacts });
    tcp.close();
    udp.close();
  },
});

test('the proxy passes requests and tunnels on to allowed addresses only', async ({ serve, inside }) => {
  const echo = (request, response) => void request.pipe(response.setHeader('set-cookie', ['a=1', 'b=2']));
  const site = await serve({ '/echo': echo }, { host: ALLOWED });
  const proxy = await startProxy([ALLOWED]);
  for (const proxyTunnel of [false, true]) {
    const dispatcher = new ProxyAgent({ uri: proxy.url, proxyTunnel });
    const { headers, body } = await request(site.url('/echo?a=%2F'), { dispatcher, method: 'POST', body: 'hello' });
    expect([await body.text(), headers['set-cookie']]).toEqual(['hello', ['a=1', 'b=2']]);
    expect(site.requests.at(-1)).toMatchObject({ path: '/echo?a=%2F', headers: { host: new URL(site.origin).host } });
    for (const host of ['127.0.0.1', 'localhost', 'app.localhost', '[::ffff:127.0.0.1]']) {
      const answer = request(`http://${host}:${inside.port}/`, { dispatcher }).then(({ statusCode }) => statusCode);
      expect(String(await answer.catch((error) => error.message))).toContain('403');
    }
    await dispatcher.destroy();
  }
  proxy.close();
  expect(inside.contacts).toEqual([]);
});

test('a private start URL is refused, and private links are unverified', async ({ startApi, serve, inside }) => {
  const api = await startApi(...GUARDED);
  const hidden = `http://127.0.0.1:${inside.port}`;
  for (const url of [hidden, `localhost:${inside.port}`, `http://0x7f.1:${inside.port}`]) {
    const refused = await api.call('POST', '/api/crawl/start', { json: { url } });
    expect(refused).toMatchObject({ status: 403, body: { code: 'PRIVATE_TARGET', field: 'url' } });
  }

  const rude = await serve({ '/*': (_, response) => void response.destroy() }, { host: ALLOWED });
  const links = [`${hidden}/a`, `https://localhost:${inside.port}/b`, '/away', rude.url('/c')];
  const site = await serve(
    {
      '/': article('Home', links.map((href) => `<a href="${href}">Link</a>`).join('')),
      '/away': redirect(`${hidden}/hop`),
      '/robots.txt': `Sitemap: ${hidden}/sitemap.xml`,
    },
    { host: ALLOWED },
  );
  const { jobId } = await api.crawl(site.origin, HTTP_ONLY);
  const { pages, findings } = await api.get(`/api/crawl/${jobId}/report/json`);
  const pageAt = (href) => pages.find(({ url }) => url === new URL(href, site.origin).href);
  for (const href of links.slice(0, 3))
    expect(pageAt(href)).toMatchObject({ status: null, classification: 'unverified' });
  const messageAt = (href) => findings.find(({ url }) => url === href).message;
  expect(messageAt(links[1])).toContain('PRIVATE_ADDRESS');
  expect(messageAt(links[3])).toContain('drops the connection');
  expect(inside.contacts).toEqual([]);
});

test('a rendered page reaches no private address, by any kind of request', async ({ startApi, serve, inside }) => {
  const api = await startApi(...GUARDED);
  const at = `127.0.0.1:${inside.port}`;
  const overUdp = `127.0.0.1:${inside.udpPort}`;
  // WebRTC tries its servers together, so a call on the allowed one shows that it has tried the others.
  const relay = createServer((socket) => socket.destroy()).listen(0, ALLOWED);
  await once(relay, 'listening');
  const relayed = once(relay, 'connection').finally(() => relay.close());
  const overTcp = [at, `${ALLOWED}:${relay.address().port}`].map((server) => `'turn:${server}?transport=tcp'`);
  const body = `
    <img src="/logo.png"> <img src="http://${at}/a.png"> <img src="/away"> <img src="https://localhost:${inside.port}/b.png">
    <iframe src="http://${at}/frame"></iframe> <link rel="preconnect" href="http://${at}"> <a href="/away">Away</a>
    <p id="ready" hidden>Ready</p>
    <script>
      const closed = (socket) => new Promise((resolve) => (socket.onclose = resolve));
      const call = new RTCPeerConnection({ iceServers: [
        { urls: ['stun:${overUdp}', 'turn:${overUdp}', ${overTcp}], username: 'a', credential: 'b' },
      ] });
      call.createDataChannel('chat');
      const worker = new Worker('/worker.js');
      Promise.allSettled([
        fetch('http://${at}/data'),
        closed(new WebSocket('ws://${at}/')),
        new WebTransport('https://${overUdp}/').ready,
        new Promise((resolve) => (worker.onmessage = resolve)),
        call.setLocalDescription().then(() => fetch('/relayed')),
      ]).then(() => fetch('/done')).then(() => (ready.hidden = false));
    </script>`;
  const worker = `fetch('http://${at}/worker').catch(() => {}).then(() => postMessage('done'))`;
  const site = await serve(
    {
      '/': article('Home', body),
      '/away': redirect(`http://${at}/hop`),
      '/logo.png': PNG,
      '/worker.js': { headers: { 'content-type': 'text/javascript' }, body: worker },
      '/relayed': () => relayed.then(() => ({ json: {} })),
      '/done': { json: {} },
    },
    { host: ALLOWED },
  );
  const job = await api.crawl(site.origin, {
    retries: 0,
    screenshots: 'none',
    waitFor: '#ready:not([hidden])',
    timeoutMs: 60_000,
  });
  expect(job).toMatchObject({ status: 'completed', summary: { rendered: true } });
  expect(site.requests.map(({ path }) => path)).toEqual(expect.arrayContaining(['/logo.png', '/away', '/done']));
  expect(inside.contacts).toEqual([]);
});
