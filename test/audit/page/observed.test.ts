import { article, page, prose } from '../../../fixtures/html.js';
import { expect, test } from '../../support/test.js';
import { scripted } from '../../support/visitor.js';

// Verdicts that rest on what the browser observes and tries, from a whole crawl. Few of these pages say a known word.

const TEXT = `<p>${prose('text').join(' ')}</p>`;
const JS = { 'content-type': 'text/javascript' };
const NEVER = () => undefined;
const inArticle = (title, script) =>
  scripted(script, `<h1>${title}</h1><p>${prose(title).join(' ')}</p><div id="out"></div>`);
const underTitle = (script) => scripted(script, '<h1>Maagizo</h1><div id="out"></div>');
const linksTo = (pages) =>
  Object.keys(pages)
    .map((path) => `<a href="${path}">Open</a>`)
    .join(' ');

async function findingsOn({ serve, crawlCli }, pages, others = {}) {
  const site = await serve({ '/': article('Home', linksTo(pages)), ...pages, ...others });
  const { report } = await crawlCli(site.url('/'), '--timeout', '4', '--screenshots', 'none');
  return report.findings
    .filter(({ severity }) => severity !== 'info')
    .map((finding) => ({ ...finding, line: `${finding.severity} ${finding.rule} ${new URL(finding.url).pathname}` }));
}

const linesOf = (findings) => findings.map(({ line }) => line).sort();
const messageAt = (findings, path) => findings.find(({ line }) => line.endsWith(` ${path}`)).message;

test('a page that is never at rest still gets the answer that the experiment held back @slow', async ({
  serve,
  crawlCli,
}) => {
  const busy = `setInterval(() => setTimeout(new Function('// ' + Math.random()), 10), 5);
    show((await fetch('/api/orders')).ok ? 'Orders' : 'Something went wrong.')`;
  const findings = await findingsOn(
    { serve, crawlCli },
    { '/busy': underTitle(busy) },
    { '/api/orders': { status: 500, json: {} } },
  );
  expect(linesOf(findings)).toEqual(['error failed-request /busy']);
});

test('what a page draws because a request failed is an error, and is quoted', async ({ serve, crawlCli }) => {
  const toast = `const toast = document.body.appendChild(document.createElement('div'));
    toast.style.cssText = 'position: fixed; top: 0; right: 0'; toast.textContent = 'Imeshindikana';
    setTimeout(() => toast.remove(), 2000)`;
  const pages = {
    '/guide': scripted(`if (!(await fetch('/api/packages')).ok) show('<h1>Hakuna kitu bado</h1>${TEXT}')`),
    '/refused': underTitle(`if (!(await fetch('/api/secrets')).ok) show('<h2>Huna ruhusa</h2>')`),
    '/toast': inArticle('Toast', `if (!(await fetch('/api/prices')).ok) { ${toast} }`),
    '/echo': inArticle('Echo', `show((await (await fetch('/api/stock')).json()).message)`),
    '/blocking': inArticle(
      'Blocking',
      `const xhr = new XMLHttpRequest(); xhr.open('GET', '/api/stock', false); xhr.send(); show(xhr.responseText)`,
    ),
  };
  const findings = await findingsOn({ serve, crawlCli }, pages, {
    '/api/packages': { status: 500, json: {} },
    '/api/secrets': { status: 403, json: {} },
    '/api/prices': { status: 500, json: {} },
    '/api/stock': { status: 500, json: { message: 'ghala limefungwa' } },
  });
  expect(linesOf(findings)).toEqual(
    Object.keys(pages)
      .map((path) => `error failed-request ${path}`)
      .sort(),
  );
  expect(messageAt(findings, '/guide')).toContain('"Hakuna kitu bado"');
  expect(messageAt(findings, '/refused')).toContain('"Huna ruhusa"');
  expect(messageAt(findings, '/toast')).toContain('"Imeshindikana"');
  expect(messageAt(findings, '/echo')).toContain('"ghala limefungwa"');
  expect(messageAt(findings, '/blocking')).toContain('ghala limefungwa');
});

test('an answer under 200 that the page cannot use has failed', async ({ serve, crawlCli }) => {
  const overXhr = (path) =>
    underTitle(`const xhr = new XMLHttpRequest(); xhr.open('GET', '${path}'); xhr.send(); xhr.onload = () => {
      try { show(JSON.parse(xhr.responseText).rows.length) } catch { show('Hakuna matokeo') } }`);
  const pages = {
    '/html': overXhr('/rows/html'),
    '/own-parser': underTitle(`await (await fetch('/rows/first')).json(); await (await fetch('/rows/html')).text();
      show('Hakuna matokeo')`),
    '/streamed': underTitle(`const reader = (await fetch('/rows/cut-off')).body.getReader(); let text = '';
      for (let chunk; !(chunk = await reader.read()).done; ) text += new TextDecoder().decode(chunk.value);
      try { show(JSON.parse(text).rows.length) } catch { show('Hakuna matokeo') }`),
    '/cut-off': overXhr('/rows/cut-off'),
    '/envelope': overXhr('/rows/envelope'),
    '/hollow': underTitle(`const { data } = await (await fetch('/rows/hollow')).json();
      try { show(data.rows.length) } catch (error) { console.error(error); show('Hakuna matokeo') }`),
  };
  const findings = await findingsOn({ serve, crawlCli }, pages, {
    '/rows/first': { json: { user: 'ada' } },
    '/rows/html': '<!doctype html><h1>Lango</h1>',
    '/rows/cut-off': { headers: { 'content-type': 'text/plain' }, body: '{"rows":[{"na' },
    '/rows/envelope': { json: { error: 'internal', sababu: 'muda umeisha' } },
    '/rows/hollow': { json: { data: { rows: null } } },
  });
  expect(linesOf(findings)).toEqual(
    Object.keys(pages)
      .map((path) => `error failed-request ${path}`)
      .sort(),
  );
});

test('a request that stays open matters only if the page was waiting for it @slow', async ({ serve, crawlCli }) => {
  const table = '<table><tr><th>Jina</th></tr><tr><td>Hakuna matokeo</td></tr></table>';
  const pages = {
    '/waiting': underTitle(
      `show('${table}'); fetch('/api/rows?upstream=1').catch(() => show('${table}<p>Imeshindikana</p>'))`,
    ),
    '/turning': inArticle(
      'Turning',
      `show('Kanda <svg width="20" height="20"><path d="M0 0h9v9"><animateTransform attributeName="transform" type="rotate" to="360" dur="1s" repeatCount="indefinite"/></path></svg>');
      fetch('/api/zones').catch(() => show('Kanda'))`,
    ),
    '/socket': scripted(`new WebSocket('ws://' + location.host + '/feed').onmessage = ({ data }) => show(data)`),
    '/sequel': scripted(
      `await fetch('/api/job'); show('<h1>Job</h1>${TEXT}'); fetch('/api/job?index=7').catch(() => {})`,
    ),
    '/listed': underTitle(`show('<ul>' + '<li><b>Jug</b><p>Blue</p></li>'.repeat(3) + '</ul>');
      fetch('/api/changes').catch(() => document.querySelector('h1').after('Imeshindikana'))`),
    '/listening': inArticle('Listening', `fetch('/api/changes').catch(() => {})`),
  };
  const findings = await findingsOn({ serve, crawlCli }, pages, {
    '/api/rows?upstream=1': NEVER,
    '/api/job': { json: {} },
    '/api/job?index=7': NEVER,
    '/api/changes': NEVER,
    '/api/zones': NEVER,
  });
  expect(linesOf(findings)).toEqual([
    'error failed-request /socket',
    'error failed-request /turning',
    'error failed-request /waiting',
  ]);
  expect(messageAt(findings, '/socket')).toContain('WebSocket /feed could not connect');
});

test('what the browser refuses, hides or replaces is found', async ({ serve, crawlCli }) => {
  const backend = await serve(
    { '*': { status: 500, json: {}, headers: { 'access-control-allow-origin': '*' } } },
    { host: '127.0.0.2' },
  );
  const dialog = `<div role="dialog" style="position: fixed; inset: 20%">${TEXT}<input><button>Sawa</button></div>`;
  const pages = {
    '/policy': { headers: { 'content-security-policy': "script-src 'self'" }, body: scripted(`show('${TEXT}')`) },
    '/wrong-type': page('<div id="app"></div><script type="module" src="/app.js"></script>'),
    '/under-dialog': page('<div id="app"></div><script>null.start()</script>').replace('</body>', `${dialog}</body>`),
    '/hosted': page(
      `<h1>Boats</h1>${TEXT}<h2>All models</h2><ul></ul><script>fetch('${backend.url('/models')}')</script>`,
    ),
    '/tides': '<title>Matengenezo</title><h1>Tutarudi hivi punde</h1><p>Tunahamisha seva zetu leo.</p>',
    '/timetable': { json: { error: 'upstream closed the connection' } },
    '/download': { headers: { 'content-type': 'application/octet-stream' }, body: article('Download') },
    '/a': article('Walks'),
    '/b': article('Gardens'),
    '/c': article('Workshops'),
  };
  const others = { '/app.js': { headers: { 'content-type': 'text/plain' }, body: 'export {}' } };
  expect(linesOf(await findingsOn({ serve, crawlCli }, pages, others))).toEqual([
    'error blank-page /policy',
    'error blank-page /under-dialog',
    'error blank-page /wrong-type',
    'error broken-resource /app.js',
    'error error-page /tides',
    'error error-page /timetable',
    'error failed-request /hosted',
    'warning page-as-file /download',
  ]);
});

test('harmless faults and look-alikes of damage fail no page', async ({ serve, crawlCli }) => {
  const pages = {
    '/unlucky-title': scripted(`fetch('/api/likes')`, `<h1>Something went wrong with our starter</h1>${TEXT}`),
    '/inline-heading': scripted(
      `null.start()`,
      `<h1>Issue</h1>${TEXT}<h3><a href="/">ada</a> commented <time>now</time></h3><p>It works.</p>`,
    ),
    '/skeleton-class': article('Editor', '<div class="app-skeleton__footer" style="height: 200px">Post</div>'),
    '/deep/probes': scripted(
      `await Promise.all([fetch('/deep/ready'), fetch('/ready')]); show('<h1>Probes</h1>${TEXT}')`,
    ),
    '/hidden-link': article('Hidden', '<a hidden href="/revisions/">Browse</a>'),
    '/hidden-menu': article(
      'Menu',
      '<a href="/icon">Icon</a><div hidden><a href="/blame/">Blame</a><a href="/cold">Copy</a></div>',
    ),
    '/export': scripted(`location.href = '/ready'`),
    '/refreshed-at': inArticle('Clock', `await fetch('/api/summary'); show('Dec 24, 10:14:39')`),
    '/last-item': article('Last', '<a class="btn disabled" href="/item/undefined">Next</a>'),
    '/bulk': article(
      'Bulk',
      `<a href="/icon">Icon</a> <a href="/cold">Cold</a> <a href="/beacon">Beacon</a>
      <div hidden><a id="tag" href="/bulk/tags">Tags</a> <a href="/icon">Help</a></div>
      <script>tag.addEventListener('click', () => { tag.search = 'id=1' })</script>`,
    ),
    '/beacon': article(
      'Beacon',
      `<script>document.write('<img width=2 height=1 src="/b.gif?' + Math.random() + '">')</script>`,
    ),
    '/icon': page(`<h1>Icon</h1>${TEXT}`, { head: '<link rel="icon" href="/icon.png">' }),
    '/cold': (_, __, nthCall) =>
      article('Cold', `<script type="module" src="/dep.js?v=${Math.min(nthCall, 2)}"></script>`),
  };
  const findings = await findingsOn({ serve, crawlCli }, pages, {
    '/api/likes': { status: 500, json: {} },
    '/item/undefined': page('<h1>Page not found</h1>'),
    '/api/summary': { status: 400, json: {} },
    '/ready': { json: { isReady: true } },
    '/dep.js?v=1': { status: 504 },
    '/dep.js?v=2': { headers: JS, body: 'export {}' },
  });
  expect(linesOf(findings).filter((line) => line.startsWith('error') || line.includes('/deep/'))).toEqual([
    'error broken-endpoint /api/likes',
  ]);
});

test("a page that another page's service worker answers for gets a warning", async ({ serve, crawlCli }) => {
  const app = scripted(`navigator.serviceWorker.register('/sw.js');
    if (location.pathname === '/') show('<h1>App</h1>${TEXT}<a href="/manual/">Manual</a> <a href="/news/">News</a>')`);
  const worker = `addEventListener('install', (event) => event.waitUntil(caches.open('app').then((cache) => cache.add('/'))));
    addEventListener('fetch', (event) => /manual/.test(event.request.url) && event.respondWith(caches.match('/')));`;
  const others = { '/': app, '/sw.js': { headers: JS, body: worker } };
  const pages = { '/manual/': article('Manual'), '/news/': article('News') };
  expect(linesOf(await findingsOn({ serve, crawlCli }, pages, others))).toEqual(['warning worker-takeover /manual/']);
});

test('a filter that finds nothing is no dead link, though it answers 404', async ({ serve, crawlCli }) => {
  const form = (value) => ({ status: 404, body: page(`<form><input name="tag" value="${value}"></form>`) });
  const pages = { '/list?tag=rare+jugs': form('rare jugs'), '/item?tag=gone': form('') };
  expect(linesOf(await findingsOn({ serve, crawlCli }, pages))).toEqual([
    'error broken-link /item',
    'warning broken-link /list',
  ]);
});

test('a fragment that a script handles may be a button, and gets no warning', async ({ serve, crawlCli }) => {
  const links = '<a id="edit" href="#edit-date">Edit</a> <a href="#missing">Read on</a>';
  const pages = { '/post': article('Post', `${links}<script>edit.addEventListener('click', () => {})</script>`) };
  expect(await findingsOn({ serve, crawlCli }, pages)).toMatchObject([{ evidence: { fragment: 'missing' } }]);
});

test('a dead address is a warning where every click goes to a hash route instead', async ({ serve, crawlCli }) => {
  const router = `<script>document.addEventListener('click', (event) => {
    event.preventDefault(); location.hash = event.target.pathname })</script>`;
  const site = await serve({
    '/': article('Home', '<a href="/app">App</a> <a href="/gone">Gone</a>'),
    '/app': article('App', `<a href="/boats">Boats</a>${router}`),
  });
  const { report } = await crawlCli(site.url('/'));
  expect(report.findings.filter(({ rule }) => rule === 'broken-link')).toMatchObject([
    { severity: 'error', url: site.url('/gone') },
    { severity: 'warning', url: site.url('/boats') },
  ]);
  expect(site.requests.filter(({ path }) => path === '/zq7-kx93-vw2')).toHaveLength(1);
});

test('a note in the flow of a page, a folded panel and an empty pager are no signs of a failed request', async ({
  serve,
  crawlCli,
}) => {
  const note = `<div role="alertdialog" style="color: red">Soma kwanza <button>Sawa</button></div>`;
  const folded = (title) => `<h2><button aria-expanded="false">${title}</button></h2><div hidden>${TEXT}</div>`;
  const pages = {
    '/note': scripted(`await fetch('/api/regions'); await fetch('/api/stock'); show('<h1>Ghala</h1>${TEXT}${note}')`),
    '/folded': inArticle('Folded', `await fetch('/api/checks')`).replace(
      '</main>',
      `${folded('A')}${folded('B')}<nav><ul></ul></nav></main>`,
    ),
  };
  const failure = { status: 500, json: {} };
  const findings = await findingsOn({ serve, crawlCli }, pages, {
    '/api/regions': failure,
    '/api/checks': failure,
    '/api/stock': { json: [] },
  });
  expect(linesOf(findings)).toEqual(['error broken-endpoint /api/checks', 'error broken-endpoint /api/regions']);
});
