import { CookieJar, cookiesOfHeader, parseCookies } from '../../../src/visit/session/cookie-jar.js';
import { expect, test } from '../../support/test.js';

const SITE = new URL('https://shop.test/');

test('a renewed Partitioned cookie takes the place of the old one, whoever hears of it', () => {
  const [given] = cookiesOfHeader('sid=first', SITE.hostname);
  const jar = new CookieJar();
  jar.put(given);
  jar.put({ ...given, value: 'by-browser', partitionKey: SITE.origin });
  expect(jar.headerFor(SITE)).toBe('sid=by-browser');
  jar.put(parseCookies(SITE, 'sid=by-client; Path=/; Secure; Partitioned')[0]);
  expect(jar.cookiesFor(SITE)).toMatchObject([{ value: 'by-client', partitionKey: SITE.origin }]);
  jar.put(parseCookies(SITE, 'sid=; Path=/; Max-Age=0; Secure; Partitioned')[0]);
  expect(jar.headerFor(SITE)).toBe('');
});
