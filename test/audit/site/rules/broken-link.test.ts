import { expect, test } from '@playwright/test';
import { GONE, linked, reportOn, verdictOn } from '../../../support/audit.js';
import { at, redirected } from '../../../support/facts.js';

const failing = (kind, message = kind) => ({ failure: { kind, message }, second: true as const });

test('a dead link is an error with its status, its text and its referrers', () => {
  const { findings, pages } = reportOn({
    '/': { links: ['/about', { url: '/gone', text: 'Prices' }] },
    '/about': { links: ['/gone', '/gone#plans'] },
    '/gone': GONE,
  });
  expect(findings).toMatchObject([
    {
      rule: 'broken-link',
      severity: 'error',
      url: at('/gone'),
      message: '/gone answers 404 Not Found.',
      evidence: { status: 404, linkText: 'Prices' },
      referrers: [at('/'), at('/about')],
    },
  ]);
  expect(pages.map(({ classification }) => classification)).toEqual(['valid', 'valid', 'broken']);
});

test('an error needs two sightings', () => {
  const pages = linked({ '/once': { status: 500 }, '/recovers': { status: 500, second: {} } });
  expect(verdictOn(pages)).toEqual(['warning broken-link /once', 'warning flaky /recovers']);
});

test('a redirect to a dead page is reported as that alone', () => {
  const { findings } = reportOn(linked({ '/a?x=1': { ...GONE, ...redirected('/a?x=1', '/b', '/c') } }));
  expect(findings.map(({ message }) => message)).toEqual(['/a?x=1 redirects to /c, which answers 404 Not Found.']);
});

test('another site is broken only where a visitor would find it so', () => {
  const pages = linked({
    'https://a.test/gone': { status: 410, second: true },
    'https://a.test/crash': { status: 500, second: true },
    'https://a.test/fine': {},
    'https://b.test/': failing('dns', 'ENOTFOUND'),
    'https://c.test/': failing('refused'),
  });
  expect(verdictOn(pages)).toEqual([
    'error broken-link https://a.test/gone',
    'error broken-link https://b.test/',
    'error broken-link https://c.test/',
    'warning broken-link https://a.test/crash',
  ]);
});

test('a certificate fault names TLS, and is one cause for its host', () => {
  const expired = failing('tls', 'CERT_HAS_EXPIRED');
  const { causes } = reportOn(
    linked({
      'https://a.test/one': expired,
      'https://a.test/two': expired,
      'https://b.test/': failing('tls', 'UNABLE_TO_VERIFY_LEAF_SIGNATURE'),
    }),
  );
  expect(causes.map(({ severity, cause, findingIds }) => [severity, cause, findingIds.length])).toEqual([
    ['error', 'a.test has a TLS fault (CERT_HAS_EXPIRED)', 2],
    ['warning', 'b.test has a TLS fault (UNABLE_TO_VERIFY_LEAF_SIGNATURE)', 1],
  ]);
});

test('silence is an error only from the crawled server', () => {
  expect(verdictOn(linked({ '/slow': failing('timeout'), 'https://a.test/': failing('timeout') }))).toEqual([
    'error broken-link /slow',
    'info unverified-link https://a.test/',
  ]);
});

test("an address on the reader's machine is a warning where it is spelled out, and an error behind other words", () => {
  const [shown, leaked] = ['http://localhost:5173/', 'http://localhost:3000/pricing'];
  const refused = {
    status: null,
    failure: { kind: 'refused' as const, message: 'ECONNREFUSED' },
    second: true as const,
  };
  const links = [
    { url: shown, text: 'localhost:5173' },
    { url: leaked, text: 'Pricing' },
  ];
  expect(verdictOn({ '/': { links }, [shown]: refused, [leaked]: refused })).toEqual([
    `error broken-link ${leaked}`,
    `warning broken-link ${shown}`,
  ]);
});

test('a page that the baseline read and that is now refused is an error, unless the crawl is locked out', () => {
  const open = Object.fromEntries(['/', '/a', '/b', '/c'].map((path) => [path, { isHealthy: true }]));
  const baseline = { path: '', origins: [], rendered: true, findings: [], pages: open };
  const refused = { status: 403, second: true as const };
  const pages = linked({ '/a': refused, '/b': {}, '/c': {}, '/new': refused });
  const errorsOf = (verdict: string[]) => verdict.filter((line) => line.startsWith('error'));
  expect(errorsOf(verdictOn(pages, { baseline }))).toEqual(['error broken-link /a']);
  expect(errorsOf(verdictOn(pages, { baseline: { ...baseline, signedIn: true } }))).toEqual([]);
  expect(errorsOf(verdictOn({ ...pages, '/b': refused, '/c': refused }, { baseline }))).toEqual([]);
});
