import { expect, test } from '@playwright/test';
import { GONE, linked, reportOn, verdictOn } from '../../../support/audit.js';
import { doc, redirected } from '../../../support/facts.js';

const SIGNED_IN = { signedIn: true };
const sentTo = (to: string, paths: string[], facts = {}) =>
  Object.fromEntries(paths.map((path) => [path, { ...redirected(path, to), ...facts }]));

test('a run of redirects to a sign-in page fails the run, and comes first', () => {
  const report = reportOn(linked({ '/checkout': GONE, ...sentTo('/login', ['/a', '/b', '/c']) }), SIGNED_IN);
  expect(report.causes.map(({ rule }) => rule)).toEqual(['lost-session', 'broken-link']);
  expect(report.findings[0]).toMatchObject({ severity: 'error', evidence: { count: 3 } });
  expect(report.notices[0]).toContain('session was lost');
  expect(report.pages.filter(({ classification }) => classification === 'unverified')).toHaveLength(3);
});

test('a sign-in page is also known by its password field, or by a 401', () => {
  const form = { doc: doc({ hasPasswordField: true }) };
  expect(verdictOn(linked(sentTo('/entrar', ['/a', '/b', '/c'], form)), SIGNED_IN)).toEqual(['error lost-session /a']);
  expect(verdictOn({ '/': { status: 401 } }, SIGNED_IN)).toContain('error lost-session /');
});

test('one page that needs a higher role is only unverified', () => {
  const pages = linked({ '/a': {}, ...sentTo('/login', ['/admin']), '/b': {} });
  expect(verdictOn(pages, SIGNED_IN)).toEqual(['info unverified-link /admin']);
});

test('an anonymous crawl has no session to lose', () => {
  expect(verdictOn(linked(sentTo('/login', ['/a', '/b', '/c'])))).toEqual([]);
});
