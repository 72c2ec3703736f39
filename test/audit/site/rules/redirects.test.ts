import { expect, test } from '@playwright/test';
import { linked, reportOn, verdictOn } from '../../../support/audit.js';
import { at, redirected } from '../../../support/facts.js';

const through = (...chain: string[]) => linked({ [chain[0]]: redirected(...chain) });
const rulesFor = (...chain: string[]) => reportOn(through(...chain)).findings.map(({ rule }) => rule);

test('a loop is an error and nothing else', () => {
  const failure = { kind: 'redirect-loop' as const, message: 'the redirects do not end' };
  const pages = linked({ '/a': { failure, second: true, ...redirected('/a', '/b', '/a') } });
  expect(verdictOn(pages)).toEqual(['error redirect-loop /a']);
});

test('two hops are a chain, with each status as evidence', () => {
  const { findings, pages } = reportOn(through('/a', '/b', '/c'));
  const redirects = ['/a', '/b'].map((path) => ({ url: at(path), status: 301 }));
  expect(findings).toMatchObject([{ rule: 'redirect-chain', evidence: { redirects, finalUrl: at('/c') } }]);
  expect(pages[1].classification).toBe('redirect_issue');
});

test('dropped parameters are named', () => {
  const { findings } = reportOn(through('/find?q=boots&size=9&utm_source=mail', '/search?size=9'));
  expect(findings).toMatchObject([{ rule: 'redirect-drops-params', evidence: { dropped: ['q'] } }]);
});

const FAULTS: [string[], string][] = [
  [['/products/lamp', '/'], 'redirect-irrelevant'],
  [['/fr/produits/lampe', '/fr/'], 'redirect-irrelevant'],
  [['/products/lamp', '/404.html'], 'redirect-irrelevant'],
  [['/#/orders/4', '/'], 'redirect-irrelevant'],
  [['/a', 'http://site.test/b'], 'redirect-insecure'],
  [['/list?page=2', '/v2/list'], 'redirect-drops-params'],
];
for (const [chain, rule] of FAULTS) {
  test(`${chain.join(' -> ')} is ${rule}`, () => expect(rulesFor(...chain)).toEqual([rule]));
}

const NEAR_MISSES = [
  ['/about', '/about-us'],
  ['/a?utm_campaign=spring', '/b'],
  ['/item?id=42', '/items/42'],
  ['/find?q=red+boots', '/search?query=red%20boots'],
  ['/index.html', '/'],
  ['/en', '/'],
  ['/language/fr', '/fr/'],
  ['/blog', 'https://blog.site.test/'],
  ['/help/404', '/guides/not-found'],
  ['/orders?tab=open', '/auth/check', '/login'],
  ['http://site.test/a', '/a/'],
  ['/out', 'https://a.test/x', 'http://a.test/y'],
  ['https://a.test/x?id=1', 'https://a.test/y', 'https://a.test/'],
];
for (const chain of NEAR_MISSES) {
  test(`${chain.join(' -> ')} is fine`, () => expect(rulesFor(...chain)).toEqual([]));
}

test('the home page is also where the root redirects to', () => {
  const pages = {
    '/': { ...redirected('/', '/shop'), links: ['/sale/hats'] },
    '/sale/hats': redirected('/sale/hats', '/shop'),
  };
  expect(verdictOn(pages)).toEqual(['warning redirect-irrelevant /sale/hats']);
});
