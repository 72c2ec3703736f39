import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { article, page, redirect } from '../../../fixtures/html.js';
import type { Handler, Reply } from '../../../fixtures/server.js';
import { crawled } from '../../crawl/support.js';
import { expect, test } from '../../support/input.js';
import { app, cookieOf, errorsOf, NAV, PATHS, SIGN_IN_FORM, stateWith } from './support.js';

const pagesOf = (reply: Reply | Handler) => Object.fromEntries(['/', ...PATHS].map((path) => [path, reply]));

/** A token that works once. Sending an old one ends the session. */
function oneTimeToken() {
  const token = { current: 'first-1f0c77aa', isRevoked: false };
  const trade = (sent: string | undefined) => {
    token.isRevoked ||= sent !== token.current;
    token.current = randomUUID();
    return token.current;
  };
  return { token, trade };
}

test('a refresh cookie that works once survives four tabs and a second load', async ({ serve, crawlCli, file }) => {
  const { token, trade } = oneTimeToken();
  const site = await serve({
    ...pagesOf(app(`await fetch('/api/me', { method: 'POST' }); location.pathname === '/c' ? missing() : draw();`)),
    '/api/me': (request) => ({
      json: {},
      delayMs: 30,
      headers: { 'set-cookie': `refresh=${trade(cookieOf(request, 'refresh'))}; Path=/; HttpOnly` },
    }),
  });
  const state = await file('state.json', stateWith({ refresh: token.current }));
  const { report } = await crawlCli(site.url('/'), '--storage-state', state, '--concurrency', '4', '--timeout', '5');
  expect([token.isRevoked, errorsOf(report)]).toEqual([false, ['blank-page /c']]);
  expect(report.writes).toEqual([
    { method: 'POST', endpoint: site.url('/api/me'), pages: 7, firstPage: site.url('/') },
  ]);
});

for (const mode of ['--render', '--no-render']) {
  test(`so does a cookie that every page and file renews, with ${mode}`, async ({ serve, crawlCli }) => {
    const { token, trade } = oneTimeToken();
    const renewing: Handler = (request) => ({
      body: article(`${request.url}`, `${NAV}<a href="${request.url}.pdf">File</a>`),
      delayMs: 10,
      headers: {
        'set-cookie': `sid=${trade(cookieOf(request, 'sid'))}; Path=/; HttpOnly`,
        ...(request.url?.endsWith('.pdf') && { 'content-type': 'application/pdf' }),
      },
    });
    const site = await serve({ ...pagesOf(renewing), '/a.pdf': renewing, '/b.pdf': renewing });
    const { report } = await crawlCli(site.url('/'), mode, '-H', `Cookie: sid=${token.current}`, '--concurrency', '4');
    expect([token.isRevoked, crawled(report).length]).toEqual([false, 7]);
  });

  test(`the site's cookies join those of a header and a state, with ${mode}`, async ({ serve, crawlCli, file }) => {
    const site = await serve({
      ...pagesOf(article('Inner')),
      '/': { body: article('Home', `${NAV}<a href="/x.pdf">File</a>`), headers: { 'set-cookie': 'csrf=c1' } },
      '/x.pdf': { headers: { 'content-type': 'application/pdf' } },
    });
    await crawlCli(
      site.url('/'),
      mode,
      '-H',
      'Cookie: consent=yes',
      '--storage-state',
      await file('s.json', stateWith({ city: 'Łódź' })),
    );
    const sent = site.requests.filter(({ path }) => [...PATHS, '/x.pdf'].includes(path));
    const cookies = sent.map(({ headers }) =>
      Buffer.from(headers.cookie ?? '', 'latin1')
        .toString()
        .split('; ')
        .sort()
        .join(),
    );
    expect(cookies).toEqual(Array(7).fill('city=Łódź,consent=yes,csrf=c1'));
  });
}

test('neither an answer to a consent dialog nor a click costs the session', async ({ serve, crawlCli }) => {
  const { token, trade } = oneTimeToken();
  const dialog = `<div role="dialog" style="position:fixed;inset:20%;background:#fff"><p>May we keep cookies?</p>
    <button onclick="fetch('/answer', { method: 'POST' }); this.parentNode.remove()">Reject all</button></div>`;
  const button = `<button onclick="document.cookie = 'team=; Max-Age=0'; fetch('/seen')">More</button>`;
  const renewed = (request: Parameters<Handler>[0]) => `sid=${trade(cookieOf(request, 'sid'))}; Path=/; HttpOnly`;
  const shown: Handler = (request) => ({
    body: article(`${request.url}`, `<a href="/a">A</a>${button}${cookieOf(request, 'choice') ? '' : dialog}`),
    headers: { 'set-cookie': renewed(request) },
  });
  const site = await serve({
    '/': shown,
    '/a': shown,
    '/answer': (request) => ({ json: {}, headers: { 'set-cookie': [renewed(request), 'choice=no'] } }),
    '/seen': { json: {} },
  });
  await crawlCli(site.url('/'), '-H', `Cookie: sid=${token.current}; team=7`, '--click', '--concurrency', '1');
  expect(site.requests.map(({ path }) => path)).toEqual(expect.arrayContaining(['/answer', '/seen', '/a']));
  const withoutTeam = site.requests.filter((request) => !cookieOf(request, 'team') && request.path !== '/seen');
  expect([token.isRevoked, withoutTeam]).toEqual([false, []]);
});

test('a crawl that is not signed in shares its cookies too', async ({ serve, crawlCli }) => {
  const site = await serve({
    ...pagesOf(article('Inner')),
    '/': article('Home', `${NAV}<script>document.cookie = 'seen=1'</script>`),
  });
  await crawlCli(site.url('/'), '--concurrency', '3');
  expect(site.requests.filter(({ path }) => PATHS.includes(path)).map(({ headers }) => headers.cookie)).toEqual(
    Array(6).fill('seen=1'),
  );
});

const IN_DATABASE = `const db = await new Promise((ok) => { indexedDB.open('auth').onsuccess = (event) => ok(event.target.result); });
  const ask = (request) => new Promise((ok) => { request.transaction.oncomplete = () => ok(request.result); });
  const store = () => db.transaction('items', 'readwrite').objectStore('items');
  const [get, set] = [() => ask(store().get('refresh')), (value) => ask(store().put(value, 'refresh'))];`;
const STORES = {
  localStorage: {
    script: 'const [get, set] = [() => localStorage.refreshToken, (value) => { localStorage.refreshToken = value; }];',
    saved: (value: string) => ({ localStorage: [{ name: 'refreshToken', value }] }),
  },
  IndexedDB: {
    script: IN_DATABASE,
    saved: (value: string) => ({
      localStorage: [],
      indexedDB: [
        {
          name: 'auth',
          version: 1,
          stores: [{ name: 'items', autoIncrement: false, indexes: [], records: [{ key: 'refresh', value }] }],
        },
      ],
    }),
  },
};

for (const [name, { script, saved }] of Object.entries(STORES)) {
  test(`a token in ${name} that works once is passed on, and masked`, async ({ serve, crawlCli, file }) => {
    const { token, trade } = oneTimeToken();
    const issued = [token.current];
    const site = await serve({
      ...pagesOf(
        app(`${script} const old = await get();
        const next = await (await fetch('/trade', { method: 'POST', body: old })).json();
        await set(next); draw('<a href="/x.pdf?old=' + old + '&next=' + next + '">File</a>');`),
      ),
      '/trade': async (request) => ({ json: issued[issued.push(trade(await text(request))) - 1] }),
      '/x.pdf': { headers: { 'content-type': 'application/pdf' } },
    });
    const state = await file('state.json', stateWith({}, '', [{ origin: site.origin, ...saved(token.current) }]));
    const { report, out } = await crawlCli(site.url('/'), '--storage-state', state, '--concurrency', '3');
    expect([token.isRevoked, errorsOf(report), crawled(report).length]).toEqual([false, [], 7]);
    const stored = await readFile(join(out, 'crawl.db'), 'latin1');
    expect(issued.filter((value) => stored.includes(value))).toEqual([]);
    expect(site.requests.filter(({ path }) => path.includes('rendercrawl'))).toEqual([]);
  });
}

test('single sign-on goes round a provider, by redirect or by form', async ({ serve, crawlCli, file }) => {
  const provider = await serve({}, { host: '127.0.0.2' });
  const away = (path: string) => provider.url(`/authorize?client_id=app&nonce=n1&back=${path}`);
  const site = await serve({
    '/': (request) => (cookieOf(request, 'sid') ? article('Home', '<a href="/a">A</a>') : redirect(away('/'), 302)),
    '/a': app(`location.hash ? draw() : location.assign('${away('/a')}')`).replace(/<a href.*<\\\/a>/, ''),
    '/callback': ({ method }) =>
      method === 'POST' ? { status: 303, headers: { location: '/', 'set-cookie': 'sid=1' } } : { status: 405 },
  });
  provider.routes['/authorize'] = (request) => {
    if (cookieOf(request, 'sso') !== 'sso-81c0e55a') return page(SIGN_IN_FORM);
    if (request.url?.endsWith('/a')) return redirect(site.url('/a#code=1'), 302);
    return `<form method="post" action="${site.url('/callback')}"></form><script>document.forms[0].submit()</script>`;
  };
  const run = async (sso: string) =>
    crawlCli(site.url('/'), '--storage-state', await file('state.json', stateWith({ sso }, '127.0.0.2')));
  const { code, report, stderr } = await run('sso-81c0e55a');
  expect([code, report && crawled(report)], stderr).toEqual([0, ['/', '/a']]);
  expect(site.requests.filter((request) => cookieOf(request, 'sso'))).toEqual([]);
  expect(provider.requests.filter((request) => cookieOf(request, 'sid'))).toEqual([]);
  expect(await run('sso-too-old-1')).toMatchObject({ code: 3, stderr: expect.stringContaining('has run out') });
});

test('a sign-in form in place of the site is a lost session, and a password setting is none', async ({
  serve,
  crawlCli,
}) => {
  const site = await serve({
    '/': app(`app.innerHTML = '${SIGN_IN_FORM}'`),
    '/account/': page('<h1>Your account</h1><label>New password <input type="password"></label>'),
  });
  const errors = async (path: string) => errorsOf((await crawlCli(site.url(path), '-H', 'Cookie: a=1')).report);
  expect([await errors('/'), await errors('/account/')]).toEqual([['lost-session /'], []]);
});

test('a header that no browser can send is refused with the reason', async ({ crawlCli }) => {
  const reasons = { Host: 'takes it from the URL', 'Proxy-Authorization': '--proxy', 'Content-Length': 'connection' };
  for (const [name, reason] of Object.entries(reasons)) {
    expect(await crawlCli('http://127.0.0.1:1/', '-H', `${name}: x`)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(reason),
    });
  }
});
