import { VERSION } from '../../../src/package.js';
import { machineId, sharedOptions } from '../../../src/visit/queue/protocol.js';
import { type Terms, termsFor } from '../../../src/visit/queue/terms.js';
import { expect, test } from '../../support/test.js';

const SHOP = 'https://shop.test';
const SIGNED_IN = { needs: { headers: ['x-key'], storageState: false, proxy: false } };

function terms(brief = {}, header: string[] = [], ...origins: string[]) {
  const needs = { headers: [], storageState: false, proxy: false };
  const usual = { version: VERSION, options: sharedOptions.parse({}), startUrls: [SHOP], machine: machineId(), needs };
  return termsFor({ ...usual, ...brief }, { secrets: { header }, origins: origins.map((origin) => new URL(origin)) });
}

const getsKey = ({ access }: Terms, origin: string) => 'x-key' in access.headersFor(new URL(origin));

test('refuses a crawl that it would see differently', async () => {
  expect(await termsFor({ version: '99.0.0' }, {})).toContain(`runs rendercrawl ${VERSION}, and the crawl runs 99.0.0`);
  expect(await terms({ startUrls: ['http://127.0.0.1:8000'], machine: 'other' })).toContain('A build directory or');
  expect(await terms(SIGNED_IN, ['X-Other: 1'])).toContain('--header "x-key: ..."');
  expect(await terms({ needs: { headers: [], proxy: true } })).toContain('--proxy');
  expect(await terms(SIGNED_IN, ['X-Key: 1'], 'https://blog.test')).toContain(`may not send its secrets to ${SHOP}`);
  expect(await terms({ machine: 'other' })).toHaveProperty('access');
});

test('takes no path from Redis', async () => {
  await expect(terms({ options: { browser: '/bin/true' } })).rejects.toThrow('browser');
});

test('sends secrets to a signed-in crawl or a named origin, and nowhere else', async () => {
  const signedIn = await terms(SIGNED_IN, ['X-Key: 1']);
  signedIn.follow(['https://www.shop.test', 'https://cdn.shop.test']);
  const origins = [SHOP, 'https://www.shop.test', 'https://cdn.shop.test', 'https://blog.test'];
  expect(origins.map((origin) => getsKey(signedIn, origin))).toEqual([true, true, false, false]);

  const open = await terms({}, ['X-Key: 1']);
  expect(getsKey(open, SHOP)).toBe(false);
  expect(open.remark).toContain('keeps its secrets');
  expect(getsKey(await terms({}, ['X-Key: 1'], SHOP), SHOP)).toBe(true);

  const wide = await terms({ ...SIGNED_IN, options: { scope: 'domain' } }, ['X-Key: 1'], SHOP);
  expect(getsKey(wide, 'https://admin.shop.test')).toBe(false);
  expect(wide.refusalOf(new URL('https://admin.shop.test/'))).toContain('--origin');
});
