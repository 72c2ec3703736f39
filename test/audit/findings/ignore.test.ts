import { expect, test } from '@playwright/test';
import { GONE, linked, reportOn, verdictOn } from '../../support/audit.js';
import { at, render, view } from '../../support/facts.js';

function starved(url: string, rest = {}) {
  const request = { url: at(url), method: 'GET', status: 500, outcome: 'http-error' as const, ...rest };
  return { render: render({ view: view({ blocks: [] }), requests: [request] }), second: true as const };
}

const SITE = linked({
  '/orders': starved('/api/orders?page=1'),
  '/lamp': starved('/api/items/17'),
  '/feed': starved('/graphql', { method: 'POST', operation: 'Feed' }),
  '/gone': GONE,
});
const pathsOf = ({ findings }) => findings.map(({ url }) => new URL(url).pathname);
const withEntry = (entry) => reportOn(SITE, {}, { ignore: [entry] });

function silencedBy(entry): string[] {
  const left = pathsOf(withEntry(entry));
  return pathsOf(reportOn(SITE)).filter((path) => !left.includes(path));
}

test('the entry that a finding offers silences it and nothing else', () => {
  const { findings } = reportOn(SITE);
  expect(findings).toHaveLength(4);
  for (const { ignore, url } of findings) {
    expect(silencedBy(ignore)).toEqual([new URL(url).pathname]);
    expect(withEntry(ignore).notices).toEqual([]);
  }
});

test('a request can be named as a finding names it', () => {
  expect(silencedBy({ request: 'GET /api/orders' })).toEqual(['/orders']);
  expect(silencedBy({ request: 'get site.test/api/orders' })).toEqual(['/orders']);
  expect(silencedBy({ request: 'GET /api/items/:id' })).toEqual(['/lamp']);
  expect(silencedBy({ request: 'POST /graphql (Feed)' })).toEqual(['/feed']);
  expect(silencedBy({ request: 'POST /graphql (Cart)' })).toEqual([]);
  expect(silencedBy({ request: 'POST /api/orders' })).toEqual([]);
});

test('a message matches by a part, in any case', () => {
  expect(silencedBy({ message: '404 not found' })).toEqual(['/gone']);
});

test('an entry applies to the end of its last day, and is then named', () => {
  const dayOf = (daysAhead: number) => new Date(Date.now() + daysAhead * 86_400_000).toISOString().slice(0, 10);
  // A minute ahead, so that midnight cannot fall between here and the audit.
  expect(silencedBy({ url: '/gone', until: dayOf(1 / 1440) })).toEqual(['/gone']);
  expect(silencedBy({ url: '/gone', until: dayOf(-1) })).toEqual([]);
  expect(withEntry({ url: '/gone', until: '2020-02-29' }).notices).toEqual([
    'The ignore entry {url: /gone} expired on 2020-02-29, and no longer applies.',
  ]);
});

test('an entry that matched nothing is named, with the likely mistake', () => {
  for (const [entry, hint] of [
    [{ url: '/api/orders' }, /\{url: \/api\/orders\} matched nothing.*write request: \/api\/orders/],
    [{ request: '/lamp' }, /write url: \/lamp/],
    [{ rule: 'soft-404', url: '/gone' }, /without "rule"/],
    [{ id: 'abc' }, /\{id: abc\} matched nothing. Remove it/],
  ]) {
    expect(withEntry(entry).notices).toEqual([expect.stringMatching(hint)]);
  }
});

test('a cause silences its own findings, and none whose cause only ends like it', () => {
  const pages = linked({ '/products/1': GONE, '/products/2': GONE, '/de/products/1': GONE });
  const { cause } = reportOn(pages).findings.find(({ url }) => url.endsWith('/products/2'));
  expect(verdictOn(pages, {}, { ignore: [{ cause }] })).toEqual(['error broken-link /de/products/1']);
});
