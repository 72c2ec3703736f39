import fc from 'fast-check';
import { isOtherScreen, pageUrl, pathTemplate, routePath, screenOf, urlKey } from '../../../src/model/url/url.js';
import { expect, test } from '../../support/test.js';

const SEEDED = { seed: 1, numRuns: 500 };
const key = (href: string, options = {}) => urlKey(new URL(href, 'https://site.test'), options);

const PIECES = [
  'a',
  'A',
  '%61',
  '%41',
  '/',
  '%2F',
  '%2f',
  '%252F',
  '%25',
  '%',
  '+',
  '%2B',
  '%20',
  '&',
  '%26',
  '=',
  '%3D',
  '%3F',
  '%23',
  ';',
  '~',
  '%7E',
  'é',
  '%E9',
  '61',
];
const part = fc.array(fc.constantFrom(...PIECES), { maxLength: 3 }).map((pieces) => pieces.join(''));
const anyUrl = fc
  .tuple(
    fc.constantFrom('http://a.test', 'https://a.test', 'https://www.a.test', 'https://a.test:8443'),
    part,
    fc.option(part),
  )
  .map(([origin, path, query]) => new URL(`${origin}/${path}${query === null ? '' : `?${query}`}`));

/** All that a server has to go on: the request split at its delimiters, and each piece decoded once. */
function serverView(url: URL) {
  const pieces = (url.pathname + url.search).split(/([/?&=+;])/);
  return JSON.stringify([url.origin, ...pieces.map((piece) => unescape(piece))]);
}

test('two URLs that a server can tell apart never share a key', () => {
  const views = new Map<string, string>();
  const mergedWrongly = fc.sample(anyUrl, { ...SEEDED, numRuns: 20_000 }).filter((url) => {
    if (!views.has(urlKey(url))) views.set(urlKey(url), serverView(url));
    return views.get(urlKey(url)) !== serverView(url);
  });
  expect(mergedWrongly.map(String)).toEqual([]);
});

test('a key is its own key, and that of the URL which is requested', () => {
  fc.assert(
    fc.property(anyUrl, (url) => key(urlKey(url)) === urlKey(url) && key(pageUrl(url)) === urlKey(url)),
    SEEDED,
  );
});

test('fragments, user info and tracking parameters never change a key', () => {
  fc.assert(
    fc.property(anyUrl, fc.constantFrom('utm_source=x', 'GCLID=1', 'fbclid'), (url, tracking) => {
      const dressed = new URL(url);
      Object.assign(dressed, {
        hash: 'part',
        username: 'me',
        search: url.search ? `${url.search}&${tracking}` : tracking,
      });
      return urlKey(dressed) === urlKey(url);
    }),
    SEEDED,
  );
});

test('merges spellings of one URL and keeps near misses apart', () => {
  const same = [
    ['HTTPS://SITE.test:443/a/../b', '/b'],
    ['/%7Ea%2f', '/~a%2F'],
    ['/é', '/%c3%a9'],
    ['/#/', '/'],
    ['/#/a#b', '/#/a'],
  ];
  const different = [
    ['/a', '/a/'],
    ['/a//b', '/a/b'],
    ['/', '/index.html'],
    ['?a&b', '?b&a'],
    ['?a', '?a='],
    ['/#/a', '/#/b'],
    ['/#!a', '/'],
    ['?ref=a', '?ref=b'],
  ];
  expect(same.filter(([a = '', b = '']) => key(a) !== key(b))).toEqual([]);
  expect(different.filter(([a = '', b = '']) => key(a) === key(b))).toEqual([]);
  expect(key('/a?b#/c', { query: false, route: false })).toBe('https://site.test/a');
});

test('finds the path of a route, and the template of a path', () => {
  expect(['/a#b', '/app#/b?c', '/#!b'].map((href) => routePath(new URL(href, 'https://site.test')))).toEqual([
    '/a',
    '/b',
    '/b',
  ]);
  expect(['/api/v2/items/42.json', '/u/3f2a9c1be0/edit', '/about'].map(pathTemplate)).toEqual([
    '/api/v2/items/:id.json',
    '/u/:id/edit',
    '/about',
  ]);
});

test('a query makes another screen only where it names one', () => {
  const queries = [
    '?view=map',
    '?sort=name&tab=crew',
    '?page=about',
    '#/a?tab=b',
    '?page=2',
    '?status=open',
    '?view=',
    ';sort=name',
  ];
  expect(queries.filter((query) => isOtherScreen(`https://a.test/${query}`, 'https://a.test/?q=oar'))).toEqual(
    queries.slice(0, 4),
  );
  const fragments = ['#sort=name', '#tab=map&zoom=3', '#charts&zoom=3', '#charts', '#/a?zoom=3'];
  expect(fragments.map((fragment) => screenOf(`/${fragment}`))).toEqual([
    '/',
    '/#tab=map',
    '/#charts',
    '/#charts',
    '/#/a',
  ]);
  expect(isOtherScreen('https://a.test/?view=map&zoom=3', 'https://a.test/?view=map')).toBe(false);
});
