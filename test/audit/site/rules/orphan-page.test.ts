import { expect, test } from '@playwright/test';
import { verdictOn } from '../../../support/audit.js';
import { redirected } from '../../../support/facts.js';

const listed = { target: { inSitemap: true } };
const pages = {
  '/': { ...listed, links: ['/linked', '/old'] },
  '/linked': listed,
  '/old': redirected('/old', '/moved'),
  '/moved': listed,
  '/alone': { ...listed, links: ['/alone', '/'] },
};

test('a listed page that only links to itself is an orphan; one behind a redirect is not', () => {
  expect(verdictOn(pages)).toEqual(['info orphan-page /alone']);
});

test('an incomplete crawl cannot tell', () => {
  expect(verdictOn(pages, { stopReason: 'max-time' })).toEqual([]);
  expect(verdictOn({ ...pages, '/more': { target: { action: 'skip', reason: 'max-pages' } } })).toEqual([]);
});
