import { mergeTests } from '@playwright/test';
import { article } from '../../fixtures/html.js';
import { saysNoindex } from '../../src/model/content/noindex.js';
import { forbidsIndexing, readHeaders } from '../../src/visit/response.js';
import { ALLOW_ALL, test as http } from '../support/input.js';
import { test as browser, expect } from '../support/visitor.js';

const test = mergeTests(http, browser);

test('tells the rules that keep a page out of every index', () => {
  const forbidding = [
    'noindex',
    'NONE',
    'noindex nofollow',
    'max-snippet: 20, noindex',
    'unavailable_after: Wed, 25 Jun 2031 15:00:00 GMT, noindex',
    'noindex, otherbot: nofollow',
  ];
  const others = ['', 'max-image-preview:none', 'noimageindex', 'otherbot: noindex', 'otherbot: nofollow, noindex'];
  expect([...forbidding, ...others].filter(saysNoindex)).toEqual(forbidding);
});

test('reads every X-Robots-Tag header, each for itself', async ({ serve, visit, client }) => {
  const HEADERS = {
    '/first': ['noindex', 'nofollow'],
    '/last': ['bot: nofollow', 'noindex'],
    '/no': ['all', 'bot: none'],
  };
  const site = await serve({
    '/*': ({ url }) => ({ headers: { 'x-robots-tag': HEADERS[url as '/no'] ?? [] }, body: article('Tea') }),
  });
  for (const path of Object.keys(HEADERS)) {
    const url = site.url(path);
    const { body } = await client.request({
      url,
      policy: ALLOW_ALL,
      read: async (_, __, headers) => forbidsIndexing(headers),
    });
    expect([body, (await visit(url)).visit.doc?.noindex ?? false], path).toEqual(Array(2).fill(path !== '/no'));
  }
});

test('takes each form of a date in Retry-After for GMT', () => {
  const zone = process.env.TZ;
  process.env.TZ = 'Asia/Tokyo';
  const dates = ['Sun, 06 Nov 2044 08:49:37 GMT', 'Sunday, 06-Nov-44 08:49:37 GMT', 'Sun Nov  6 08:49:37 2044'];
  const ends = dates.map((date) => Date.now() + Number(readHeaders({ 'retry-after': date }).retryAfterMs));
  if (zone === undefined) delete process.env.TZ;
  else process.env.TZ = zone;
  for (const end of ends) expect(Math.abs(end - Date.UTC(2044, 10, 6, 8, 49, 37))).toBeLessThan(60_000);
});
