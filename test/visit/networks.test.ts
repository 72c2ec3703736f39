import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer as createSecureServer } from 'node:https';
import { type AddressInfo, connect, createServer, type Server } from 'node:net';
import { join } from 'node:path';
import { deflateRawSync } from 'node:zlib';
import { article } from '../../fixtures/html.js';
import type { Handler } from '../../fixtures/server.js';
import { environmentProxies } from '../../src/visit/proxies.js';
import { crawled, linking, pathOf, skipped } from '../crawl/support.js';
import { expect, test } from '../support/input.js';
import { readReport } from '../support/process.js';

async function portOf(server: Server, host = '127.0.0.1'): Promise<number> {
  await once(server.listen(0, host).unref(), 'listening');
  return (server.address() as AddressInfo).port;
}

test('NO_PROXY takes names with their subdomains, ports and ranges, and loopback goes direct', () => {
  const { proxyFor } = environmentProxies(
    {
      http_proxy: 'plain.test:3128',
      HTTPS_PROXY: 'http://secure.test',
      NO_PROXY: '.corp.test, b.test:8080,10.0.0.0/8',
    },
    [],
  );
  const direct = 'corp.test a.corp.test b.test:8080 10.1.2.3 localhost:3000 127.0.0.2 [::1]'.split(' ');
  const proxied = 'notcorp.test b.test 11.0.0.1'.split(' ');
  expect([...direct, ...proxied].filter((host) => proxyFor(new URL(`http://${host}/`)))).toEqual(proxied);
  expect(['http', 'https'].map((scheme) => proxyFor(new URL(`${scheme}://a.test/`))?.server)).toEqual([
    'http://plain.test:3128',
    'http://secure.test',
  ]);
  expect(() => environmentProxies({ HTTP_PROXY: 'ftp://a' }, [new URL('http://a.test')])).toThrow(/HTTP_PROXY must/);
});

test('the browser and the HTTP client both go by HTTP_PROXY, with its password', async ({ serve, cli, dir }) => {
  const local = await serve({ '*': { headers: { 'content-type': 'text/javascript' } } });
  const signedIn =
    (body: string): Handler =>
    ({ headers }) =>
      headers['proxy-authorization'] === `Basic ${btoa('ann:hush-proxy')}`
        ? body
        : { status: 407, headers: { 'proxy-authenticate': 'Basic realm="proxy"' } };
  const more = `<script src="${local.url('/a.js')}"></script><a href="${local.url('/b')}">B</a><a href="http://other.test/">C</a>`;
  const proxy = await serve({
    'http://intranet.test/': signedIn(article('Home', more)),
    'http://other.test/': signedIn(article('Other')),
  });
  const env = { HTTP_PROXY: proxy.origin.replace('//', '//ann:hush-proxy@') };
  const { code, stderr } = await cli(['crawl', 'http://intranet.test/', '--out', 'out'], { env });
  expect(code, stderr).toBe(0);
  const report = readReport(join(dir, 'out'));
  expect(report.pages.map(({ status }) => status)).toEqual([200, 200, 200, 200]);
  expect(proxy.requests.filter(({ path }) => path.includes('127.0.0.1'))).toEqual([]);
  expect(JSON.stringify([report, local.requests])).not.toMatch(/hush|proxy-auth/);
});

test('ALL_PROXY may be a SOCKS proxy, which looks the name up', async ({ serve, cli, dir }) => {
  const site = await serve({
    '/': article('Home', '<img src="/a.png">'),
    '/a.png': { headers: { 'content-type': 'image/png' } },
  });
  const names = new Set<string>();
  const socks = createServer(async (client) => {
    client.on('error', () => {});
    const read = () => new Promise<Buffer>((done) => client.once('data', done));
    await read();
    client.write(Buffer.from([5, 0]));
    names.add((await read()).subarray(5, -2).toString());
    client.write(Buffer.from([5, 0, 0, 1, 0, 0, 0, 0, 0, 0]));
    client.pipe(connect(Number(new URL(site.origin).port), '127.0.0.1').on('error', () => {})).pipe(client);
  });
  const env = { ALL_PROXY: `socks5h://127.0.0.1:${await portOf(socks)}` };
  const { stderr } = await cli(['crawl', 'http://intranet.test/', '--out', 'out'], { env });
  expect(readReport(join(dir, 'out')).pages[0], stderr).toMatchObject({ status: 200, wait: 'settled' });
  expect([[...names], site.requests[0].path]).toEqual([['intranet.test'], '/robots.txt']);
});

/** Makes company.pem. Returns script tags for a host that it vouches for and one that it does not, and a way to more hosts. */
async function withAuthorities(dir: string) {
  test.skip(spawnSync('openssl', ['version']).status !== 0, 'It makes its certificates with openssl');
  function issue(name: string, ...more: string[]) {
    const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes', '-keyout', `${name}.key`];
    execFileSync('openssl', ['req', '-x509', ...key, '-subj', `/CN=${name}`, '-out', `${name}.pem`, ...more], {
      cwd: dir,
      stdio: 'ignore',
    });
    return { key: readFileSync(join(dir, `${name}.key`)), cert: readFileSync(join(dir, `${name}.pem`)) };
  }
  async function host(address: string, authority: string, body: string, type = 'text/javascript') {
    const signed = ['-CA', `${authority}.pem`, '-CAkey', `${authority}.key`, '-addext', `subjectAltName=IP:${address}`];
    const server = createSecureServer(
      issue(address, ...signed, '-addext', 'basicConstraints=CA:FALSE'),
      ({ url }, response) => response.writeHead(url === '/' ? 200 : 404, { 'content-type': type }).end(body),
    );
    return `https://${address}:${await portOf(server, address)}/`;
  }
  for (const authority of ['company', 'stranger']) issue(authority);
  const scripts = [
    await host('127.0.0.2', 'company', 'document.title += " trusted"'),
    await host('127.0.0.3', 'stranger', 'document.title += " stranger"'),
  ];
  return { host, tags: scripts.map((url) => `<script src="${url}"></script>`).join('') };
}

test('NODE_EXTRA_CA_CERTS vouches for hosts that only a script or a redirect leads to', async ({ serve, cli, dir }) => {
  const { host, tags } = await withAuthorities(dir);
  const location = await host('127.0.0.1', 'company', article('Home', tags), 'text/html');
  const env = { NODE_EXTRA_CA_CERTS: join(dir, 'company.pem') };
  for (const start of [article('Home', tags), { status: 302, headers: { location } }]) {
    const site = await serve({ '/': start });
    const { stderr } = await cli(['crawl', site.origin, '--out', 'out'], { env });
    const { pages, findings } = readReport(join(dir, 'out'));
    expect(pages[0].title, stderr).toMatch(/Home.* trusted$/);
    expect(JSON.stringify(findings)).not.toMatch(/127\.0\.0\.2|flaky/);
  }
});

test('NODE_EXTRA_CA_CERTS vouches for a host that only a shared worker asks for', async ({ serve, cli, dir }) => {
  const { host } = await withAuthorities(dir);
  const api = await host('127.0.0.4', 'company', '');
  const worker = `onconnect = ({ ports }) =>
    fetch('${api}', { mode: 'no-cors' }).then(() => 'reached', () => 'refused').then((word) => ports[0].postMessage(word))`;
  const script = `new SharedWorker('/worker.js').port.onmessage = ({ data }) => (document.body.id = document.title = data)`;
  const site = await serve({
    '/': article('Home', `<script>${script}</script>`),
    '/worker.js': { headers: { 'content-type': 'text/javascript' }, body: worker },
  });
  const env = { NODE_EXTRA_CA_CERTS: join(dir, 'company.pem') };
  const { stderr } = await cli(['crawl', site.origin, '--wait-for', 'body[id]', '--out', 'out'], { env });
  expect(readReport(join(dir, 'out')).pages[0].title, stderr).toBe('reached');
});

test('--ca-cert also vouches for the backend of --api-proxy', async ({ crawlCli, dir, file }) => {
  const backend = await (await withAuthorities(dir)).host('127.0.0.1', 'company', '');
  await file('index.html', linking('Home', '/api/none'));
  const { report } = await crawlCli('.', '--no-render', '--ca-cert', 'company.pem', '--api-proxy', `/api=${backend}`);
  expect(report.pages.map(({ status }) => status)).toEqual([200, 404]);
});

test('--ca-cert serves the browser and the HTTP client, and trusts nothing else', async ({ crawlCli, dir, file }) => {
  const { host, tags } = await withAuthorities(dir);
  const home = article('Home', tags);
  const site = await host('127.0.0.1', 'company', home, 'text/html');

  expect(await crawlCli(site, '--no-render')).toMatchObject({ code: 3, stderr: expect.stringContaining('--ca-cert') });
  expect(await crawlCli(site, '--ca-cert', await file('empty.pem', ''))).toMatchObject({ code: 2 });
  const { report, stderr } = await crawlCli(site, '--ca-cert', 'company.pem');
  expect(report?.pages[0].title, stderr).toMatch(/Home.* trusted$/);
});

test('answers that only a browser would take are read', async ({ crawlCli }) => {
  const html = 'Content-Type: text/html';
  const odd: Record<string, (length: number) => string> = {
    '/folded': (length) => `HTTP/1.1 200 OK\r\n${html};\r\n charset=utf-8\r\nContent-Length: ${length}\r\n\r\n`,
    '/bare-lf': (length) => `HTTP/1.1 200 OK\n${html}\nContent-Length: ${length}\n\n`,
    '/doubled': (length) => `HTTP/1.1 200 OK\r\n${html}\r\n${`Content-Length: ${length}\r\n`.repeat(2)}\r\n`,
  };
  const server = createServer((socket) =>
    socket
      .on('error', () => {})
      .once('data', (request) => {
        const path = String(request).split(' ')[1] as string;
        const page = Buffer.from(linking(`At ${path}`, ...Object.keys(odd), '/private'));
        const body = path === '/robots.txt' ? deflateRawSync('User-agent: *\nDisallow: /private') : page;
        const encoding = body === page ? html : 'Content-Encoding: deflate';
        const head = odd[path]?.(body.length) ?? `HTTP/1.1 200 OK\n${encoding}\nConnection: close\n\n`;
        socket.end(Buffer.concat([Buffer.from(head), body]));
      }),
  );
  const { code, report } = await crawlCli(`http://127.0.0.1:${await portOf(server)}/`, '--no-render', '--no-sitemap');
  expect([code, crawled(report).sort(), skipped(report)]).toEqual([
    0,
    ['/', '/bare-lf', '/doubled', '/folded'],
    { '/private': 'robots' },
  ]);
  expect(report.pages.filter(({ status }) => status !== 200).map(({ url }) => pathOf(url))).toEqual([]);
});
