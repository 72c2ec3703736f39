import { expect, test } from '@playwright/test';
import { GONE, reportOn, verdictOn } from '../../../support/audit.js';
import { at, doc } from '../../../support/facts.js';

function withForm(facts, method = 'post') {
  return {
    '/': { links: [{ url: '/subscribe', kind: 'form' as const, method }] },
    '/subscribe': { ...facts, target: { action: 'check', formMethod: method } },
  };
}

test('an action that does not exist is an error of high impact', () => {
  expect(reportOn(withForm(GONE)).findings).toMatchObject([
    { rule: 'broken-form', severity: 'error', impact: 'high', evidence: { method: 'POST', status: 404 } },
  ]);
});

test('an action that wants a submission is fine', () => {
  for (const status of [400, 405, 422]) {
    const { findings, pages } = reportOn(withForm({ status }));
    expect([findings, pages[1].classification]).toEqual([[], 'valid']);
  }
});

test('an action that fails without its fields is unverified', () => {
  expect(verdictOn(withForm({ status: 500, second: true }, 'get'))).toEqual(['info unverified-link /subscribe']);
});

test("a GET form's action that is missing without its fields is a warning, unless the form has none", () => {
  const pages = withForm(GONE, 'get');
  expect(verdictOn(pages)).toEqual(['warning broken-form /subscribe']);
  const bare = { ...pages['/'], doc: { ...doc(), bareForms: [at('/subscribe')] } };
  expect(verdictOn({ ...pages, '/': bare })).toEqual(['error broken-form /subscribe']);
});
