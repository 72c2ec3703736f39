import { article, page } from '../../../fixtures/html.js';
import { lossBetween } from '../../../src/audit/page/measure/loss.js';
import { expect, test } from '../../support/test.js';
import { scripted } from '../../support/visitor.js';

const section = (heading, chars, parts, rows = 0, records = 0) => ({ heading, chars, parts, rows, records });
const INTRO = section('Shop', 300, 3);
const BEFORE = [INTRO, section('Jugs (12)', 900, 36, 12, 12)];

const LOST = {
  'a list that became a notice': [INTRO, section('Jugs (0)', 10, 1)],
  'a section that is not there': [INTRO],
};

for (const [name, now] of Object.entries(LOST)) {
  test(`${name} is a loss`, () => expect(lossBetween(BEFORE, now)?.heading).toBe('Jugs (12)'));
}

const KEPT = {
  'fewer rows': [INTRO, section('Jugs (1)', 70, 3, 1, 1)],
  'other wording': [section('Our shop', 200, 2), section('Pitchers', 800, 36, 12, 12)],
  'a new design': [section(undefined, 1100, 44, 12, 12)],
};

for (const [name, now] of Object.entries(KEPT)) {
  test(`${name} is no loss`, () => expect(lossBetween(BEFORE, now)).toBeUndefined());
}

test('against a baseline on another host, content that has gone is found and explained', async ({
  serve,
  crawlCli,
}) => {
  const jugs = ['Blue', 'Green', 'Brown', 'White'].map((name) => ({ name: `${name} jug`, price: 'Secret price' }));
  const list = (path) =>
    scripted(
      `const { items = [] } = await (await fetch('${path}')).json();
       show(items.map(({ name, price }) => '<li><b>' + name + '</b><p>' + price + '</p></li>').join('') || 'No results')`,
      '<h1>Jugs</h1><ul id="out"></ul>',
    );
  const table = scripted(
    `const { items = [] } = await (await fetch('/api/renamed')).json();
     show(items.map(({ name, price }) => '<tr><td>' + name + '<td>' + price).join('') || '<tr><td colspan="2"><h3>No results</h3><p>Try another filter</p>')`,
    '<h1>Stock</h1><table><thead><tr><th>Name<th>Price<tbody id="out"></table>',
  );
  const paths = ['/renamed', '/table', '/emptied', '/fewer', '/same', '/replaced', '/blank'];
  const production = await serve({
    '/': article('Home', paths.map((path) => `<a href="${path}">Open</a>`).join(' ')),
    '/renamed': list('/api/renamed'),
    '/table': table,
    '/emptied': list('/api/emptied'),
    '/fewer': list('/api/fewer'),
    '/same': page(
      `<h1>Same</h1><p>Closed today.</p><script>fetch('/api/orders').then((one) => one.json()).catch(() => {})</script>`,
    ),
    '/replaced': article('Glazes'),
    '/blank': article('Kilns'),
    '/api/*': { json: { items: jugs } },
  });
  const preview = await serve({
    ...production.routes,
    '/api/renamed': { json: { results: jugs } },
    '/api/emptied': { json: { items: [] } },
    '/api/fewer': { json: { items: jugs.slice(0, 1) } },
    '/api/orders': { status: 500, json: {} },
    '/replaced': '<h1>Karibu</h1><p>Seva inafanya kazi.</p>',
    '/blank': page(''),
  });
  const before = await crawlCli(production.url('/'));
  const signatures = before.report.pages.map(({ signature }) => JSON.stringify(signature));
  expect(signatures.join()).not.toMatch(/Secret price|Blue/);
  expect(Math.max(...signatures.map(({ length }) => length))).toBeLessThanOrEqual(2000);

  const { report, code } = await crawlCli(preview.url('/'), '--baseline', `${before.out}/report.json`);
  const at = (path) => report.findings.filter(({ url, severity }) => url === preview.url(path) && severity !== 'info');
  expect(at('/renamed')).toMatchObject([{ rule: 'content-lost', severity: 'error' }]);
  expect(at('/renamed')[0].message).toMatch(
    /GET \/api\/renamed answered with results\[\] in place of items\[\].*had 4 rows/,
  );
  expect(at('/table')).toMatchObject([{ rule: 'content-lost', severity: 'error' }]);
  expect(at('/emptied')).toMatchObject([{ rule: 'content-lost', severity: 'warning' }]);
  expect(at('/fewer')).toEqual([]);
  expect(at('/same'), 'a baseline never makes an error a warning').toMatchObject([{ severity: 'error' }]);
  expect(at('/replaced')).toMatchObject([{ severity: 'error' }]);
  expect(at('/blank'), 'a blank page has not also lost its content').toMatchObject([{ rule: 'blank-page' }]);
  expect(code).toBe(1);
});
