import { existsSync, readFileSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { mergeTests } from '@playwright/test';
import { article, page, prose, redirect } from '../../fixtures/html.js';
import { test as withBrowser } from '../support/browser.js';
import { expect, test as withProcess } from '../support/process.js';

const test = mergeTests(withBrowser, withProcess);
const ITEMS = { json: { ok: true, items: prose('items') } };
const linking = (...paths) => article('Home', paths.map((path) => `<a href="${path}">${path}</a>`).join(' '));
const readDrill = (dir) => JSON.parse(readFileSync(join(dir, 'rendercrawl-drill/drill.json'), 'utf8'));
const outcomesIn = ({ results }) =>
  Object.fromEntries(
    results.map(({ page, endpoint, fault, outcome }) => [`${new URL(page).pathname} ${endpoint} ${fault}`, outcome]),
  );

/** A list from an endpoint. Its words are Finnish, which no list of phrases knows. */
function list(name, { onFailure = '', waiting = '', call = `fetch('/api/items?at=' + Math.random())` } = {}) {
  return page(`<h1>${name}</h1><div id="list">${waiting}</div><script>
    const box = document.getElementById('list');
    const draw = (items) => box.innerHTML = items.length ? '<ul><li>' + items.join('<li>') + '</ul>' : 'Ei tuotteita';
    ${call}.then((answer) => answer.json()).then(({ ok, items }) => { if (!ok) throw 0; draw(items); })
      .catch(() => { ${onFailure} });
  </script>`);
}

test('each outcome is told apart in any language, and the page shows both screenshots', async ({
  serve,
  cli,
  dir,
  page: viewer,
}) => {
  const site = await serve({
    '/': linking('/says', '/empty', '/waits', '/blank', '/spare', '/draft', '/items/1', '/items/2'),
    '/says': list('Says', { onFailure: `box.textContent = 'Yhteys katkesi'` }),
    '/empty': list('Empty', { onFailure: 'draw([])' }),
    '/waits': list('Waits', { waiting: 'Hetkinen vain' }),
    '/blank': list('Blank', { onFailure: `document.querySelector('main').replaceChildren()` }),
    '/spare': article('Spare', `<script>fetch('/api/spare').catch(() => {})</script>`),
    '/draft': list('Draft', { call: `fetch('/api/draft', { method: 'PUT' })` }),
    '/items/*': ({ url }) => list(`Item ${url.at(-1)}`),
    '/api/*': ITEMS,
  });
  const { code, stdout } = await cli(['drill', site.origin]);
  const drill = readDrill(dir);
  expect(outcomesIn(drill)).toEqual({
    '/says GET /api/items error': 'explained',
    '/empty GET /api/items error': 'silent',
    '/waits GET /api/items error': 'stuck',
    '/blank GET /api/items error': 'blank',
    '/items/1 GET /api/items error': 'silent',
    '/spare GET /api/spare error': 'unaffected',
  });
  expect(code).toBe(0);
  expect(drill.untested).toMatchObject([{ endpoint: 'PUT /api/draft', reason: 'loading the page changes data' }]);
  expect(site.requests.filter(({ method }) => method === 'PUT')).toHaveLength(1);
  expect(stdout).toMatch(/^GET \/api\/items takes down 6 pages \(5 tried, of 6\)\n {2}blank /);
  expect([drill.results[0].flaggedBy, drill.results.at(-1).flaggedBy]).toEqual([['failed-request'], []]);
  for (const { screenshot } of drill.results) expect(existsSync(join(dir, 'rendercrawl-drill', screenshot))).toBe(true);

  await viewer.goto(`file://${dir}/rendercrawl-drill/index.html`);
  await expect(viewer.getByRole('heading', { level: 1 })).toHaveText('1 of 2 endpoints would take a page down');
  await viewer.getByRole('button', { name: 'GET /api/items on /says: explained' }).click();
  await expect(viewer.getByRole('dialog')).toContainText('Yhteys katkesi');
  const pictures = viewer.getByRole('dialog').locator('button img');
  await expect.poll(() => pictures.evaluateAll((all) => all.map((img) => img.naturalWidth))).toEqual([1280, 1280]);
});

test('each fault hits one GraphQL operation on another origin, and nothing that it causes reaches a server @slow', async ({
  serve,
  cli,
  dir,
}) => {
  const cors = { 'access-control-allow-origin': '*', 'access-control-allow-headers': '*' };
  const api = await serve({ '/graphql': { ...ITEMS, headers: cors } });
  const ask = (name) =>
    `fetch('${api.url('/graphql')}', { method: 'POST', headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query: 'query ${name} { items }' }) })`;
  const onFailure = `box.textContent = 'Could not load the list'; fetch('/api/session', { method: 'DELETE' });
    fetch('/api/carts', { method: 'POST' }); fetch('/logout')`;
  const call = `(${ask('Extra')}.catch(() => {}), ${ask('Items')})`;
  const site = await serve({ '/': list('Shop', { call, onFailure, waiting: 'Loading…' }) });
  const flags = ['--fault', 'error,offline,garbage', '--fault', 'hang', '--timeout', '4', '--fail-on-outcome', 'stuck'];
  const { code } = await cli(['drill', site.origin, ...flags]);
  expect(outcomesIn(readDrill(dir))).toEqual({
    '/ POST /graphql (Items) error': 'explained',
    '/ POST /graphql (Items) offline': 'explained',
    '/ POST /graphql (Items) garbage': 'explained',
    '/ POST /graphql (Items) hang': 'stuck',
    '/ POST /graphql (Extra) error': 'unaffected',
    '/ POST /graphql (Extra) offline': 'unaffected',
    '/ POST /graphql (Extra) garbage': 'unaffected',
    '/ POST /graphql (Extra) hang': 'unaffected',
  });
  expect(code).toBe(1);
  expect(site.requests.filter(({ path }) => /^\/(api|logout)/.test(path))).toEqual([]);
  const loads = site.requests.filter(({ path }) => path === '/').length;
  expect(api.requests.filter(({ method }) => method === 'POST')).toHaveLength(loads * 2 - 8);
});

test('endpoints that seemed harmless are failed together, and no load profits from what another stored @slow', async ({
  serve,
  cli,
  dir,
}) => {
  const extras = `<script>for (const name of ['a', 'b']) fetch('/api/' + name).catch(() => {})</script>`;
  const call = `(fetch('/api/a').catch(() => {}), fetch('/api/b'))`;
  const onFailure = 'draw(JSON.parse(localStorage.items ?? "[]"))';
  const site = await serve({
    '/': linking('/one', '/three', '/two', '/zone'),
    '/*': ({ url }) => article(url, extras),
    '/zone': list('Zone', { call, onFailure }).replace(
      'draw(items);',
      '$& localStorage.items = JSON.stringify(items);',
    ),
    '/api/*': ITEMS,
  });
  await cli(['drill', site.origin, '--concurrency', '1']);
  const { results, summary } = readDrill(dir);
  expect(summary).toMatchObject({ silent: 1, unaffected: 7 });
  expect(results[0]).toMatchObject({ endpoint: 'GET /api/b', page: site.url('/zone') });
  const pictures = results.filter(({ page }) => page.endsWith('/two')).map(({ screenshot }) => screenshot);
  expect(pictures).toEqual([pictures[0], pictures[0]]);
});

test('endpoints are ranked by the pages that use them, opened or not', async ({ serve, cli }) => {
  const items = Array.from({ length: 9 }, (_, index) => `/items/${index + 1}`);
  const site = await serve({
    '/': linking('/about', '/terms', ...items),
    '/about': list('About', { call: `fetch('/api/text')` }),
    '/terms': list('Terms', { call: `fetch('/api/text')` }),
    ...Object.fromEntries(items.map((path) => [path, list(`Item ${path.at(-1)}`, { call: `fetch('/api${path}')` })])),
    '/api/*': ITEMS,
  });
  const { stdout } = await cli(['drill', site.origin]);
  expect(stdout.match(/^GET .*/gm)).toEqual([
    'GET /api/items/:id takes down 9 pages (1 tried, of 9)',
    'GET /api/text takes down 2 of 2 pages',
  ]);
});

test('a drill whose pages have gone behind a sign-in does not pass', async ({ serve, cli, dir }) => {
  const site = await serve({
    '/': (_request, _response, nthCall) => (nthCall === 1 ? list('Shop') : redirect('/login')),
    '/login': article('Sign in', '<input type="password">'),
    '/api/items': ITEMS,
  });
  const { code, stdout } = await cli(['drill', site.origin, '--fail-on-outcome', 'blank']);
  const reason = 'Nothing was drilled: the page was not seen, as it asks for a sign-in.';
  expect([code, readDrill(dir).inconclusive]).toEqual([3, reason]);
  expect(stdout.endsWith(`Inconclusive: ${reason}\n`)).toBe(true);
});

test('an interrupted drill writes what it has', async ({ serve, start, dir }) => {
  const site = await serve({
    '/': (_request, _response, nthCall) => {
      // The crawl's load, the healthy one, and one for each fault.
      if (nthCall === 4) run.kill('SIGINT');
      return list('Shop', { onFailure: `box.textContent = 'Could not load the list'` });
    },
    '/api/items': ITEMS,
  });
  const run = start(['drill', site.origin, '--fault', 'error,hang', '--concurrency', '1']);
  expect((await run.ended).code).toBe(130);
  expect(readDrill(dir)).toMatchObject({
    complete: false,
    stopReason: 'interrupted',
    results: [{ fault: 'error', outcome: 'explained' }],
    untested: [{ fault: 'hang' }],
  });
});

test('a mistyped name and a folder with other files are refused', async ({ cli, dir }) => {
  const refusal = (text) => ({ code: 2, stderr: expect.stringContaining(text) });
  expect(await cli(['drill', 'localhost:1', '--fault', 'ofline'])).toMatchObject(refusal('Did you mean "offline"?'));
  await mkdir(join(dir, 'site'));
  await writeFile(join(dir, 'site/index.html'), article('Mine'));
  expect(await cli(['drill', './site', '--out', 'site'])).toMatchObject(refusal('is not a report'));
});
