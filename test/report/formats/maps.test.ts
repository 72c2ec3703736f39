import { expect, test } from '@playwright/test';
import { audited, linked } from '../../support/audit.js';
import { at, doc, ORIGIN, redirected } from '../../support/facts.js';
import { print, readXml, shop } from '../support.js';

const short = async (name, result) => (await print(name, result)).replaceAll(ORIGIN, '');

test('tree goes depth first, expands a page once and marks what is broken', async () => {
  expect((await short('tree', shop())).split('\n')).toEqual([
    '/',
    '│ ├📦 /logo.png',
    '│ └─🔗 /about',
    '│ │ └─🔗 /',
    '│ │ └─🔗 /gone ❌ 404, broken-link',
    '│ └─🔗 /gone ❌ 404, broken-link',
    '│ └─🔗 /old → /about',
    expect.stringMatching(/^│ └─🔗 \/stock ❌ 200, .*failed-request/),
    '│ └─🔗 /private',
    '│ └─🔗 /archive',
    '│ └─🔗 https://a.test/',
    '│ └─🔗 /subscribe',
    '',
  ]);
});

test('tree loses no page of a long chain or of the sitemap, and bounds its indentation', async () => {
  const chain = Array.from({ length: 120 }, (_, n) => [`/p${n}`, { links: [`/p${n + 1}`] }]);
  const pages = { ...Object.fromEntries(chain), '/lost': { status: 404, target: { inSitemap: true } } };
  const text = await short('tree', audited(pages));
  expect(new Set(text.match(/(?<=🔗 ).*/g)).size).toBe(120);
  expect(text.match(/🔗/g)).toHaveLength(120);
  expect(text).toMatch(/^\/lost ❌ 404/m);
  expect(text).not.toContain('│ '.repeat(51));
});

test('pages counts and lists the links of each page', async () => {
  const blocks = (await short('pages', shop())).trim().split('\n\n');
  expect(blocks.map((block) => block.split('\n')[0])).toEqual(
    ['/', '/about', '/gone', '/stock', '/subscribe'].map((path) => `Path: ${path}`),
  );
  expect(blocks[0]).toMatch(/^Path: \/\n {2}Internal Links \(7\):\n( {4}\/\w+\n){7} {2}Image/);
  expect(blocks[0]).toContain('Image Links (1):\n    [Logo](/logo.png)\n  External Links (1):\n    https://a.test/');
  expect(blocks[2]).toContain('Status: 404, broken');
});

async function readMap(result) {
  const { pages, links, ...rest } = JSON.parse(await short('map-json', result));
  expect(pages.map(({ id }) => id)).toEqual(pages.map((_, index) => index + 1));
  const targets = (id) => links.filter(({ from }) => from === id).map(({ to }) => pages[to - 1].url);
  return { ...rest, pages: pages.map(({ id, url, code }) => [url, String(code), ...targets(id)].join(' ')) };
}

test('map-json makes each redirect a page with one link', async () => {
  expect(await readMap(shop())).toEqual({
    pages: [
      '/ 200 /about /gone /old /stock /private https://a.test/ /subscribe',
      '/about 200 / /gone',
      '/gone 404',
      '/old 301 /older',
      '/older 301 /about',
      '/stock 200',
      '/subscribe 405',
      'https://a.test/ 200',
      '/private null',
    ],
    count: 9,
    fin: true,
  });
});

test('map-json copes with loops, cookie redirects and pages that only redirects reach', async () => {
  const pages = linked({
    '/a': { ...redirected('/a', '/new'), links: ['/'] },
    '/b': { ...redirected('/b', '/new'), links: ['/'] },
    '/cookie': redirected('/cookie', '/cookie'),
    '/loop': { ...redirected('/loop', '/pool', '/loop'), failure: { kind: 'redirect-loop', message: 'no end' } },
  });
  const map = await readMap(audited(pages, { stopReason: 'max-time' }));
  expect(map.pages.slice(1)).toEqual([
    '/a 301 /new',
    '/new 200 /',
    '/b 301 /new',
    '/cookie 200',
    '/loop 301 /pool',
    '/pool 301 /loop',
  ]);
  expect(map.fin).toBe(false);
});

test('graphml declares its keys, and joins only nodes that exist', async () => {
  const all = readXml(await short('graphml', shop()));
  const dataOf = ({ children }: Record<string, { key: string; text: string }[]>) =>
    Object.fromEntries(children?.map(({ key, text }) => [key, text]) ?? []);
  const nodes = new Map(all('node').map((node) => [node.id, dataOf(node)]));
  const edges = all('edge').map(
    (edge) => `${nodes.get(edge.source)?.url} ${dataOf(edge).type} ${nodes.get(edge.target)?.url}`,
  );
  expect(all('key').map(({ id }) => id)).toEqual(expect.arrayContaining(all('data').map(({ key }) => key)));
  expect(nodes.size).toBe(10);
  expect(nodes.get('n1')).toMatchObject({ label: '/', status: '200', depth: '0', classification: 'valid' });
  expect(edges).toHaveLength(12);
  expect(edges).toEqual(expect.arrayContaining(['/old redirect /about', '/ image /logo.png', '/about anchor /gone']));
  expect(edges.join()).not.toContain('undefined');
});

test('sitemap lists the healthy, indexable pages at their final URLs', async () => {
  const locations = async (result) => readXml(await short('sitemap', result))('loc').map(({ text }) => text);
  expect(await locations(shop())).toEqual(['/', '/about']);
  const pages = linked({
    '/#/route': {},
    '/away': redirected('/away', 'https://a.test/'),
    '/copy': { doc: doc({ canonical: at('/') }) },
    '/hidden': { doc: doc({ noindex: true }) },
    '/list?a=1&b=2&utm_source=x': {},
    '/moved': redirected('/moved', '/new'),
    '/preview': { doc: doc({ canonical: 'https://production.test/preview' }) },
  });
  expect(await locations(audited(pages))).toEqual(['/', '/list?a=1&b=2', '/new', '/preview']);
});
