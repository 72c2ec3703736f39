import { expect, test } from '@playwright/test';
import { auditJson } from '../../../src/report/formats/audit-json/index.js';
import { audited, GONE, linked } from '../../support/audit.js';
import { at, ORIGIN, render, view } from '../../support/facts.js';
import { print, shop } from '../support.js';

const read = async (result) => JSON.parse(await print('audit-json', result));

test('every section agrees with its summary', async () => {
  const { startUrl, origin, counts, urls, audit, redirectAudit, softFailureAudit, impactAudit, issueReport } =
    await read(shop());
  expect({ startUrl, origin }).toEqual({ startUrl: at('/'), origin: ORIGIN });
  expect(counts).toEqual({ visited: 6, returned: urls.length, fromSitemap: true, skippedByPathLimit: {} });
  expect(urls).toContainEqual({
    url: at('/old'),
    finalUrl: at('/about'),
    status: 200,
    blockedByRobots: false,
    redirectChain: [at('/old'), at('/older'), at('/about')],
    redirectSteps: [
      { url: at('/old'), status: 301, location: at('/older'), nextUrl: at('/older') },
      { url: at('/older'), status: 301, location: at('/about'), nextUrl: at('/about') },
    ],
    softFailureReasons: [],
    apiFailures: [],
    classification: 'redirect_issue',
  });
  expect(urls.map(({ url }) => url)).not.toContain(at('/archive'));
  expect(audit.summary).toEqual({ total: 11, valid: 6, broken: 2, redirectIssues: 1, softFailures: 1, unverified: 1 });
  expect(audit.entries).toHaveLength(11);
  expect(redirectAudit.summary).toMatchObject({ total: 11, redirected: 1, issues: 1, multipleHops: 1, loops: 0 });
  expect(redirectAudit.entries.filter(({ hasIssue }) => hasIssue)).toEqual(issueReport.redirectIssues);
  expect(softFailureAudit.entries).toMatchObject([
    { url: at('/stock'), statusCode: 200, apiFailures: [{ resolvedUrl: at('/api/stock'), statusCode: 500 }] },
  ]);
  expect(impactAudit.entries[0]).toMatchObject({
    issueType: 'broken',
    impactLevel: 'medium',
    originalUrl: at('/gone'),
    occurrenceCount: 2,
    referrerCount: 2,
    referrerPages: [at('/'), at('/about')],
    coreFlow: false,
  });
  const { summary, impactAnalysis, ...lists } = issueReport;
  expect(summary).toEqual({
    brokenUrls: 2,
    redirectIssues: 1,
    parameterHandlingIssues: 0,
    softFailures: 1,
    impactIssues: 3,
  });
  for (const [name, list] of Object.entries(lists)) expect(list).toHaveLength(summary[name]);
  expect(impactAnalysis).toEqual(impactAudit.entries);
});

test('a start page, a checkout and a form are core flows', async () => {
  const links = ['/checkout', { url: '/send', kind: 'form' as const }];
  const pages = { '/': { links }, '/checkout': GONE, '/send': GONE, '/second': GONE };
  const { impactAudit } = await read(audited(pages, { startUrls: [at('/'), at('/second')] }));
  expect(impactAudit.entries).toMatchObject(Array(3).fill({ coreFlow: true, impactLevel: 'high' }));
});

test('a soft failure names the error text and what is missing', async () => {
  const showing = (text) => ({
    render: render({ view: view({ blocks: [{ text, area: 'main', role: 'heading' }] }) }),
    second: true as const,
  });
  const pages = linked({ '/a': showing('Something went wrong'), '/b': { render: render(), second: true } });
  const { softFailureAudit } = await read(audited(pages, {}, { expect: [{ path: '/b', text: 'Prices' }] }));
  expect(softFailureAudit.entries).toMatchObject([
    { errorTextMatches: ['Something went wrong'] },
    { missingExpectedComponents: ['Prices'] },
  ]);
});

test('the parameter audit lists every probe', async () => {
  const probe = { purpose: 'parameter' as const, base: '/' };
  const probes = [
    { ...probe, url: '/?page=2', status: 500 },
    { ...probe, url: '/?test=1' },
  ];
  const { parameterAudit, issueReport } = await read(audited({ '/': {} }, { probes }));
  expect(parameterAudit.summary).toEqual({
    total: 2,
    inconsistencies: 1,
    httpErrors: 1,
    paramsDropped: 0,
    unexpectedRedirects: 0,
  });
  expect(issueReport.parameterHandlingIssues).toMatchObject([
    { baseUrl: at('/'), baseStatusCode: 200, variation: 'page=2', statusCode: 500, hasIssue: true },
  ]);
});

test("options are echoed under Cat Crawler's names, and the filter narrows only the pattern audit", () => {
  const limited = { target: { action: 'skip' as const, reason: 'path-limit' as const } };
  const result = audited(linked({ '/About': {}, '/about': {}, '/job/1': {}, '/job/2': limited }), {
    options: { pathLimit: ['/job=1'], timeout: 2, external: 'skip' },
  });
  const answer = (request) => JSON.parse([...auditJson(result, request)].join(''));
  const [whole, narrow] = [answer({}), answer({ patternMatchFilter: '/job', options: { maxPages: 300 } })];
  expect(whole.counts.skippedByPathLimit).toEqual({ '/job': 1 });
  expect(whole.patternAudit.summary).toMatchObject({ duplicatePatterns: 1, filteredUrls: 4 });
  expect(narrow.patternAudit.summary).toMatchObject({ duplicatePatterns: 0, filteredUrls: 1, filterApplied: '/job' });
  expect(narrow.urls).toEqual(whole.urls);
  expect(narrow.options).toMatchObject({
    pathLimits: [{ path: '/job', maxPages: 1 }],
    timeoutMs: 2000,
    brokenLinkCheck: false,
    maxPages: 300,
    patternMatchFilter: '/job',
  });
});
