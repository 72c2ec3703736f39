import { expect, test } from '@playwright/test';
import { GONE, linked, reportOn, verdictOn } from '../../../support/audit.js';
import { redirected } from '../../../support/facts.js';

const unknownHost = (message = 'ENOTFOUND') => ({ failure: { kind: 'dns' as const, message }, second: true as const });
const LOCAL = { origin: 'http://localhost:3000' };

for (const facts of [401, 403, 429, 503, 999].map((status) => ({ status }))) {
  test(`${facts.status} from another site is unverified`, () => {
    const { findings, pages } = reportOn(linked({ 'https://a.test/': { ...facts, second: true } }));
    expect(findings).toMatchObject([{ rule: 'unverified-link', severity: 'info', evidence: facts }]);
    expect(pages[1].classification).toBe('unverified');
  });
}

test('a challenge is unverified whatever its status', () => {
  const pages = linked({ 'https://a.test/': { status: 202, challenged: true }, '/admin': { status: 403 } });
  expect(verdictOn(pages)).toEqual(['info unverified-link /admin', 'info unverified-link https://a.test/']);
});

test("an own link that ends on another site is judged as that site's", () => {
  const pages = linked({ '/out': { status: 503, second: true, ...redirected('/out', 'https://a.test/') } });
  expect(verdictOn(pages)).toEqual(['info unverified-link /out']);
});

test('offline, every remote link is unverified and the site is still judged', () => {
  const pages = linked({ 'https://a.test/': unknownHost(), 'https://b.test/': unknownHost(), '/gone': GONE });
  const { causes, notices } = reportOn(pages, LOCAL);
  expect(causes.map(({ rule, findingIds }) => [rule, findingIds.length])).toEqual([
    ['broken-link', 1],
    ['unverified-link', 2],
  ]);
  expect(notices).toEqual([expect.stringContaining('offline')]);
});

test('one answer from afar shows that an unknown host is dead, unless the resolver itself failed', () => {
  const pages = linked({
    'https://a.test/': unknownHost(),
    'https://b.test/': unknownHost('EAI_AGAIN'),
    'https://c.test/': {},
  });
  expect(verdictOn(pages, LOCAL)).toEqual([
    'error broken-link https://a.test/',
    'info unverified-link https://b.test/',
  ]);
});
