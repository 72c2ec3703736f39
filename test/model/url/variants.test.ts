import { variantKey } from '../../../src/model/url/variants.js';
import { expect, test } from '../../support/test.js';

const keyOf = (path, options?) => variantKey(`https://site.test${path}`, options);

for (const [one, other] of [
  ['/shop', '/shop?sort=price&page=2'],
  ['/shop', '/shop/'],
  ['/shop/jugs', '/shop//jugs'],
  ['/caf%C3%A9', '/caf%c3%a9'],
  ['/#/orders', '/#/orders/?open=1'],
]) {
  test(`${other} is a variant of ${one}`, () => expect(keyOf(other)).toBe(keyOf(one)));
}

test('other paths and other hash routes are other pages', () => {
  const paths = ['/', '/shop', '/Shop', '/shop/1', '/#/shop', '/#/orders', '/shop#charts', '/100%'];
  expect(new Set(paths.map((path) => keyOf(path))).size).toBe(paths.length);
});

test('a final slash can be made to count', () => {
  expect(keyOf('/shop/?a=1', { keepsFinalSlash: true })).not.toBe(keyOf('/shop', { keepsFinalSlash: true }));
});
