import { expect, test } from '@playwright/test';
import { followUps, parameterAudit } from '../../../../src/audit/index.js';
import { GONE, linked, reportOn } from '../../../support/audit.js';
import { ORIGIN, options, redirected, render, savedCrawl, view } from '../../../support/facts.js';

const pages = linked({ '/list': {} });
const probe = (url: string, facts = {}) => ({ purpose: 'parameter' as const, url, base: '/list', ...facts });
const messagesFor = (facts) =>
  reportOn(pages, { probes: [probe('/list?page=2', facts)] }).findings.map(({ message }) => message);

function probedPaths(site, probes = [], parameterAudit = true) {
  const crawl = savedCrawl(site, { probes, options: { render: false } });
  const asked = followUps(crawl, options({ parameterAudit, render: false }));
  return asked.map((each) => each.kind === 'probe' && each.url.replace(ORIGIN, ''));
}

test('a sample of each template is tried, and no page that is broken already', () => {
  const items = Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`/items/${n + 10}`, {}]));
  const asked = probedPaths(linked({ ...items, '/gone': GONE, '/#/tab': {} }));
  const variants = (path) => ['test=1', 'page=2', 'filter=value'].map((pair) => `${path}?${pair}`);
  expect(asked).toEqual(['/items/10', '/items/39', '/', '/#/tab'].flatMap(variants));
});

test('nothing is tried twice, or without the option', () => {
  expect(probedPaths(pages, [probe('/list?page=2')])).not.toContain('/list?page=2');
  expect(probedPaths(pages, [], false)).toEqual([]);
});

test('each way of going wrong is named', () => {
  const blank = { render: render({ view: view({ blocks: [] }) }) };
  const outcomes = [{ status: 500 }, blank, redirected('/list?page=2', '/list'), redirected('/list?page=2', '/')];
  expect(outcomes.flatMap(messagesFor)).toEqual([
    'With ?page=2, /list answers 500 Internal Server Error.',
    'With ?page=2, /list fails although it answers with a success.',
    'With ?page=2, /list redirects and drops the parameter.',
    'With ?page=2, /list redirects to /.',
  ]);
});

test('a parameter that is ignored, put to use, rate-limited or disallowed is fine', () => {
  const outcomes = [
    {},
    redirected('/list?page=2', '/list/page/2'),
    redirected('/list?page=2', '/list/?page=2'),
    { status: 429 },
    { stoppedBy: 'robots' },
  ];
  expect(outcomes.flatMap(messagesFor)).toEqual([]);
});

test('comparisons without an issue are listed too, and probes are no pages', () => {
  const probes = [probe('/list?test=1')];
  expect(parameterAudit(savedCrawl(pages, { probes }), options())).toMatchObject([
    { variation: '?test=1', baseStatusCode: 200, statusCode: 200, hasIssue: false },
  ]);
  expect(reportOn(pages, { probes }).pages).toHaveLength(2);
});
