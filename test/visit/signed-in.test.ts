import { EventEmitter, once } from 'node:events';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { article, PNG, page, redirect } from '../../fixtures/html.js';
import type { Handler, Reply, Site } from '../../fixtures/server.js';
import { basic } from '../../src/visit/access.js';
import { linking, pathOf, skipped } from '../crawl/support.js';
import { expect, test } from '../support/test.js';

const SECRET = 's3cret';
const MODES = ['--render', '--no-render'];
const carriesSecret = ({ headers }: { headers: object }) =>
  [SECRET, basic(`ann:${SECRET}`)].some((text) => JSON.stringify(headers).includes(text));
const rulesOf = (report: { findings: { rule: string; severity: string; url: string }[] }) =>
  report.findings.filter(({ severity }) => severity === 'error').map(({ rule, url }) => `${rule} ${pathOf(url)}`);

async function saveState(dir: string, site: Site): Promise<string[]> {
  const state = {
    cookies: [{ name: 'session', value: SECRET, domain: '127.0.0.1' }],
    origins: [{ origin: site.origin, localStorage: [{ name: 'token', value: 'kept' }] }],
  };
  await writeFile(join(dir, 'state.json'), JSON.stringify(state));
  return [site.url('/'), '--storage-state', 'state.json'];
}

const WAYS_IN: Record<string, (dir: string, site: Site) => Promise<string[]> | string[]> = {
  '--storage-state': saveState,
  '--header': (_, site) => [site.url('/'), '--header', `X-Key: ${SECRET}`],
  'a Cookie header': (_, site) => [site.url('/'), '--header', `Cookie: session=${SECRET}`],
  '--basic-auth': (_, site) => [site.url('/'), '--basic-auth', `ann:${SECRET}`],
  'user info': (_, site) => [site.url('/').replace('//', `//ann:${SECRET}@`)],
};

for (const [way, argumentsFor] of Object.entries(WAYS_IN)) {
  test(`${way} lets every request in, and reaches no other origin`, async ({ serve, crawlCli, dir }) => {
    const open = { '/': article('Elsewhere', '<img src="/inner.png">'), '*': PNG };
    const others = [await serve(open), await serve(open, { host: '127.0.0.2' })];
    const embeds = others.map(
      ({ url }, index) => `<img src="${url('/a.png')}"><img src="/away/${index}.png"><iframe src="${url('/')}"></iframe>
        <a href="${url('/')}">There</a><a href="/away/${index}">Away</a>`,
    );
    const fetches = ['/from-worker', ...others.map(({ url }) => url('/data'))].map(
      (url) => `fetch('${url}').catch(() => {});`,
    );
    const replies: Record<string, Reply> = {
      '/': article(
        'Members',
        `${embeds.join('')}<a href="/file.pdf">File</a><a href="/broken">Broken</a><a href="/logout">Leave</a>
        <iframe src="/frame"></iframe><script>new Worker('/worker.js'); fetch('/after-worker')</script>`,
      ),
      '/after-worker': { json: {} },
      '/frame': article('Framed'),
      '/broken': { status: 500, body: page('Internal Server Error'), headers: { 'set-cookie': 'seen=1' } },
      '/file.pdf': { headers: { 'content-type': 'application/pdf' } },
      '/worker.js': { headers: { 'content-type': 'text/javascript' }, body: fetches.join('') },
      '/from-worker': { json: {} },
    };
    for (const [index, { url }] of others.entries()) {
      Object.assign(replies, {
        [`/away/${index}`]: redirect(url('/')),
        [`/away/${index}.png`]: redirect(url('/b.png')),
      });
    }
    const worker = new EventEmitter();
    const workerRan = once(worker, '/from-worker');
    const guarded: Handler = async (request) => {
      const path = request.url as string;
      worker.emit(path);
      if (path === '/after-worker') await workerRan;
      return carriesSecret(request) ? (replies[path] ?? { status: 404 }) : { status: 401 };
    };
    const site = await serve({ '*': guarded });

    const [url, ...flags] = await argumentsFor(dir, site);
    const { report, out, stdout, stderr } = await crawlCli(url as string, ...flags);
    expect(site.requests.filter((request) => !carriesSecret(request)).map(({ path }) => path)).toEqual([]);
    expect(site.requests.map(({ path }) => path)).toContain('/from-worker');
    for (const other of others) {
      expect(other.requests.map(({ path }) => path)).toEqual(expect.arrayContaining(['/b.png', '/inner.png']));
      expect(other.requests.filter(carriesSecret).map(({ path }) => path)).toEqual([]);
    }
    expect(rulesOf(report)).toEqual(['broken-link /broken']);
    expect(skipped(report)).toEqual({ '/logout': 'unsafe' });
    expect(site.requests.map(({ path }) => path)).not.toContain('/logout');
    expect(stdout + stderr + JSON.stringify(report) + (await readFile(join(out, 'crawl.db'), 'latin1'))).not.toContain(
      SECRET,
    );
  });
}

test('saved local storage is there on every page', async ({ serve, crawlCli, dir }) => {
  const script = `<script>fetch('/api?' + localStorage.token)</script>`;
  const site = await serve({
    '/': article('One', `<a href="/two">Two</a>${script}`),
    '/two': article('Two', script),
    '/api': { json: {} },
  });
  const [url, ...flags] = await saveState(dir, site);
  await crawlCli(url as string, ...flags, '--concurrency', '1');
  expect(site.requests.map(({ path }) => path).filter((path) => path.startsWith('/api'))).toEqual([
    '/api?kept',
    '/api?kept',
  ]);
});

for (const mode of MODES) {
  test(`a session that ends mid-crawl is reported with ${mode}`, async ({ serve, crawlCli, dir }) => {
    const site = await serve({
      '/': linking('Members', '/a', '/b', '/c', '/d'),
      '/a': article('Still in'),
      ...Object.fromEntries(['/b', '/c', '/d'].map((path) => [path, redirect(`/login?next=${path}`)])),
      '/login': article('Sign in', '<input type="password">'),
    });
    const [url, ...flags] = await saveState(dir, site);
    const { code, report } = await crawlCli(url as string, ...flags, mode);
    expect([code, rulesOf(report)]).toEqual([1, ['lost-session /b']]);
  });

  test(`--proxy and --user-agent apply to every request with ${mode}`, async ({ serve, crawlCli }) => {
    const site = await serve({});
    const replies = {
      '/': article('Proxied', '<img src="/a.png"><a href="/b.pdf">File</a>'),
      '/a.png': PNG,
      '/b.pdf': PNG,
    };
    const challenge = { status: 407, headers: { 'proxy-authenticate': 'Basic realm="proxy"' } };
    const routes = Object.entries({ ...replies, '*': { status: 404 } }).map(([path, reply]): [string, Handler] => [
      path === '*' ? path : site.url(path),
      ({ headers }) => (headers['proxy-authorization'] === basic('ann:pass') ? reply : challenge),
    ]);
    const proxy = await serve(Object.fromEntries(routes));
    const flags = ['--proxy', proxy.origin.replace('//', '//ann:pass@'), '--user-agent', 'Walker/1', '-H', 'X-Key: 1'];
    const { code, report } = await crawlCli(site.url('/'), ...flags, mode);
    expect([code, report.pages.map(({ status }: { status: number }) => status)]).toEqual([0, [200, 200, 200]]);
    expect(site.requests).toEqual([]);
    expect(new Set(proxy.requests.map(({ headers }) => headers['user-agent']))).toEqual(new Set(['Walker/1']));
  });
}

test('--device gives every page a phone, also after a tall screenshot', async ({ serve, crawlCli }) => {
  const script = `<meta name="viewport" content="width=device-width"><div style="height: 30000px"></div><script>
    fetch('/api?' + [screen.width, innerWidth, devicePixelRatio, navigator.maxTouchPoints > 0, /Android/.test(navigator.userAgent)])</script>`;
  const site = await serve({
    '/': article('Phone', `${script}<a href="/next">Next</a>`),
    '/next': article('Next', script),
    '/api': { json: {} },
  });
  await crawlCli(site.url('/'), '--device', 'pixel 7', '--screenshots', 'all', '--concurrency', '1');
  const calls = site.requests.map(({ path }) => path).filter((path) => path.startsWith('/api'));
  expect(calls).toEqual(Array(2).fill('/api?412,412,2.625,true,true'));
});

test('--external block lets crawled sites use each other, and no third', async ({ serve, crawlCli }) => {
  const third = await serve({}, { host: '127.0.0.3' });
  const second = await serve(
    { '/': article('Second'), '/landing': article('Landing'), '/a.png': PNG },
    { host: '127.0.0.2' },
  );
  const first = await serve({
    '/': article('First', `<img src="${second.url('/a.png')}"><img src="${third.url('/a.png')}"><a href="/on">On</a>`),
    '/on': redirect(second.url('/landing')),
    '/moved': redirect(third.url('/')),
  });
  const { code, report } = await crawlCli(first.url('/'), second.url('/'), '--external', 'block');
  expect([code, rulesOf(report)]).toEqual([0, []]);
  expect(report.pages).toContainEqual(
    expect.objectContaining({ url: first.url('/on'), status: 200, title: 'Landing' }),
  );
  const moved = await crawlCli(first.url('/moved'), '--external', 'block');
  expect([moved.code, moved.stderr]).toEqual([3, expect.stringContaining('redirects to another site')]);
  expect(third.requests).toEqual([]);
});
