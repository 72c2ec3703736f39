import { looksLikeKey, markupIn, placeholderIn } from '../../../src/model/content/placeholders.js';
import { faultIdOf } from '../../../src/model/faults/fault-ids.js';
import { expect, test } from '../../support/test.js';

const thrown = (message) => faultIdOf({ exception: { message } }, 'https://a.test/').name;
const asked = (url, page = 'https://a.test/', status = 404) =>
  faultIdOf({ request: { url, method: 'GET', status, outcome: 'http-error' } }, page).name;

test('an exception keeps its id through minified names, hosts, hashes and numbers', () => {
  for (const [before, after] of [
    ['TypeError: e.record is not a function', 'TypeError: Xn.record is not a function'],
    ['TypeError: counter.record is not a function', 'TypeError: t$1.record is not a function'],
    ['TypeError: (0 , r.Z) is not a function', 'TypeError: (0 , ab.aB) is not a function'],
    [
      "ReferenceError: Cannot access 'Ve' before initialization",
      "ReferenceError: Cannot access 'q' before initialization",
    ],
    [
      "TypeError: Cannot destructure property 'id' of 'e' as it is null.",
      "TypeError: Cannot destructure property 'id' of 'n2' as it is null.",
    ],
    ['Qt: No consent for visit 1712', 'a: No consent for visit 9f3c2'],
    [
      'TypeError: Failed to import https://a.test/assets/map-BwLqXyzA.js?v=1',
      'TypeError: Failed to import http://localhost:4173/assets/map-c_9dE0k2.js',
    ],
  ])
    expect(thrown(after), after).toBe(thrown(before));
});

test('another property, method, status or error of React is another fault', () => {
  const messages = [
    "TypeError: Cannot read properties of undefined (reading 'id')",
    "TypeError: Cannot read properties of undefined (reading 'map')",
    'TypeError: e.map is not a function',
    'TypeError: e.at is not a function',
    'ReferenceError: total is not defined',
    'ReferenceError: basket is not defined',
    'Error: Minified React error #418',
    'Error: Minified React error #130',
    'Error: HTTP 404',
    'Error: HTTP 500',
  ];
  expect(new Set(messages.map(thrown)).size).toBe(messages.length);
});

test('a request is known by its endpoint, whatever its host, record and answer', () => {
  const name = asked('https://a.test/api/items/7?t=1');
  expect(asked('http://localhost:3000/api/items/12', 'http://localhost:3000/', 403)).toBe(name);
  expect(asked('https://a.test/api/orders/7')).not.toBe(name);
});

test('a text that reports a value is no placeholder, and one that holds it is', () => {
  for (const text of [
    'The total shows NaN',
    'Export prints undefined for empty cells',
    'A bug that printed NaN on tickets',
  ])
    expect(placeholderIn(text, false), text).toBeUndefined();
  for (const text of [
    'Your basket has NaN items',
    'Status undefined',
    'Last updated Invalid Date',
    'Delivery address undefined',
    'Due Invalid Date',
  ])
    expect(placeholderIn(text, false), text).toBeDefined();
});

test('markup and translation keys are told from what only resembles them', () => {
  const isMarkup = (text) => markupIn(text, () => false) !== undefined;
  expect(
    ['Costs <b>£4</b>', 'Fish &amp; chips', 'One<br>Two', 'A **bold** claim', 'See [terms](/terms)'].filter(
      (one) => !isMarkup(one),
    ),
  ).toEqual([]);
  expect(
    [
      'Use a <div> here',
      'Ann <ann@example.org>',
      '2 ** 3 ** 2',
      'R&D; and more',
      'a < b > c',
      'Type `<b>x</b>`',
    ].filter(isMarkup),
  ).toEqual([]);
  expect(['cart.title', 'nav.faq', 'common:save', 'HOME.HERO.TITLE'].filter((one) => !looksLikeKey(one))).toEqual([]);
  expect(
    ['export.csv', 'example.com', 'shop.co.uk', 'Node.js', 'v2.10', 'See cart.title', '10:30'].filter(looksLikeKey),
  ).toEqual([]);
});
