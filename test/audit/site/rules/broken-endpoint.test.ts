import { audit } from '../../../../src/audit/index.js';
import { auditJson } from '../../../../src/report/formats/audit-json/index.js';
import { audited, linked, reportOn, verdictOn } from '../../../support/audit.js';
import { at, ORIGIN, options, savedCrawl } from '../../../support/facts.js';
import { heading, PROSE, request, showing } from '../../../support/pages.js';
import { expect, test } from '../../../support/test.js';

const article = (name, ...requests) => ({
  ...showing([heading(name), `${name}: ${PROSE}`], { requests }),
  screenshot: `screenshots/${name}.png`,
});
const related = (id, rest = {}) => request(`/api/related/${id}`, { reaction: { blocks: [] }, ...rest });
const SITE = linked({ '/a/1': article('one', related(1)), '/a/2': article('two', related(2)), '/b': article('three') });
const errorsOn = (pages, settings = {}) => verdictOn(pages, {}, settings).filter((line) => line.startsWith('error'));

test('an endpoint that breaks down behind intact pages is one error, with its pages and a screenshot', () => {
  const { findings, pages } = reportOn(SITE);
  expect(findings).toMatchObject([
    {
      rule: 'broken-endpoint',
      severity: 'error',
      url: at('/api/related/1'),
      message: 'GET /api/related/:id answered 500 on 2 pages, with no damage seen there.',
      referrers: [at('/a/1'), at('/a/2')],
      screenshot: 'screenshots/one.png',
      signals: [],
      row: 'no-sign',
    },
  ]);
  expect(pages.map(({ classification }) => classification)).toEqual(Array(4).fill('valid'));
});

test('audit-json lists its pages as soft failures', () => {
  const { entries } = JSON.parse([...auditJson(audited(SITE))].join('')).softFailureAudit;
  expect(entries).toMatchObject([
    {
      url: at('/a/1'),
      apiFailures: [{ statusCode: 500 }],
      softFailureReasons: [expect.stringContaining('/api/related')],
    },
    { url: at('/a/2') },
  ]);
});

const BREAKDOWNS = {
  'a dropped request': { status: null, outcome: 'network-error', detail: 'ERR_CONNECTION_RESET' },
  'an answer that the page cannot parse': { status: 200, outcome: 'not-data', detail: 'a body that is not valid JSON' },
  'an answer that the page never looks at': { unread: true },
};

for (const [name, rest] of Object.entries(BREAKDOWNS)) {
  test(`${name} is a breakdown`, () => {
    expect(errorsOn({ '/': article('one', related(1, rest)) })).toEqual(['error broken-endpoint /api/related/1']);
  });
}

const NO_BREAKDOWNS = {
  'a refusal': article('one', related(1, { status: 403 })),
  'a prefetch': article('one', related(1, { prefetch: true })),
  'a retry that succeeded': article('one', related(1), related(1, { status: 200 })),
  'a request that was cut short': article('one', related(1, { status: null, outcome: 'cancelled' })),
  'a socket': article('one', related(1, { status: null, outcome: 'network-error', transport: 'websocket' })),
  'a third party': article('one', request('https://widgets.example/feed')),
  "the site's own tracker": article('one', request('/api/telemetry', { method: 'POST' })),
  'a failure of the first load alone': { ...article('one', related(1)), second: article('one') },
  'a failure of the second load alone': { ...article('one'), second: article('one', related(1)) },
  'a page that was loaded once': { ...article('one', related(1)), second: undefined },
};

for (const [name, facts] of Object.entries(NO_BREAKDOWNS)) {
  test(`${name} is no error`, () => expect(errorsOn({ '/': facts })).toEqual([]));
}

test("an endpoint that a page's error blames is not reported again", () => {
  const blank = showing([], { requests: [related(3)] });
  expect(errorsOn({ ...SITE, '/a/3': blank })).toEqual(['error failed-request /a/3']);
});

test('`rules` makes it a warning, and without the rule its pages have their warnings', () => {
  expect(verdictOn(SITE, {}, { rules: { 'broken-endpoint': 'warning' } })).toEqual([
    'warning broken-endpoint /api/related/1',
  ]);
  expect(verdictOn(SITE, {}, { rules: { 'broken-endpoint': 'off' } })).toEqual([
    'warning failed-request /a/1',
    'warning failed-request /a/2',
  ]);
});

test("an ignore entry or a baseline that knows its pages' warnings knows it too", () => {
  expect(errorsOn(SITE, { ignore: [{ rule: 'failed-request', url: '/a/*' }] })).toEqual([]);
  expect(errorsOn(SITE, { ignore: [{ url: '/a/1' }] })).toHaveLength(1);
  const { findings } = reportOn(SITE, {}, { rules: { 'broken-endpoint': 'off' } });
  const { report } = audit(savedCrawl(SITE), options(), { path: '', origins: [ORIGIN], rendered: true, findings });
  expect(report.baseline).toEqual({ new: 0, known: 1, fixed: [], notCompared: [] });
});

test('it is known on whichever page it fails next, and fixed only once its pages were seen without it', () => {
  const baseline = { path: '', origins: [ORIGIN], rendered: true, findings: reportOn(SITE).findings };
  const compared = (pages) => audit(savedCrawl(linked(pages)), options(), baseline).report.baseline;
  expect(compared({ '/a/9': article('nine', related(9)) })).toMatchObject({ new: 0, known: 1 });
  expect(compared({ '/a/1': article('one'), '/a/2': article('two') }).fixed).toHaveLength(1);
  expect(compared({ '/b': article('three') })).toMatchObject({ fixed: [], notCompared: [{ rule: 'broken-endpoint' }] });
});

test('a crawl that was cut short before any second load of it does not pass', () => {
  const once = (id) => ({ ...article(`n${id}`, related(id)), second: undefined });
  const doubtOf = (pages) => reportOn(linked(pages), { stopReason: 'max-time' }).summary.inconclusive;
  expect(doubtOf({ '/a/1': once(1) })).toContain('1 page may be broken');
  expect(doubtOf({ '/a/1': once(1), '/a/2': article('two', related(2)) })).toBeUndefined();
});
