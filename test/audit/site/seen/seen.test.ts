import { asBaseline } from '../../../../src/audit/findings/recheck.js';
import { audit } from '../../../../src/audit/index.js';
import { whyUnseen } from '../../../../src/audit/site/seen/seen.js';
import { audited, GONE, linked, reportOn } from '../../../support/audit.js';
import { at, doc, type Facts, options, redirected, render, savedCrawl, view, visit } from '../../../support/facts.js';
import { PROSE, request, showing } from '../../../support/pages.js';
import { expect, test } from '../../../support/test.js';

function brief(title: string, text: string): Facts {
  const blocks = [{ text: title, area: 'main', role: 'heading' } as const, { text, area: 'main' } as const];
  return { doc: doc({ title, text: `${title} ${text}` }), render: render({ view: view({ blocks }) }) };
}
const sentTo = (from: string, to: string, status = 302): Facts => ({
  redirects: [{ url: from, status }],
  finalUrl: to,
});
const each = (paths: string[], facts: (path: string) => Facts) =>
  Object.fromEntries(paths.map((path) => [path, facts(path)]));
const CRASHED: Facts = { ...showing([], { exceptions: [{ message: 'TypeError: no kiln' }] }), second: true };
const CLOSED = (ticket: number) =>
  brief('Heute geschlossen', `Wir räumen auf und öffnen bald wieder. Vorgang ${ticket}`);

function compare(before: Record<string, Facts>, now: Record<string, Facts>) {
  const { report } = audit(savedCrawl(now), options(), asBaseline(audited(before)));
  const fixed = report.baseline?.fixed.map(({ url }) => new URL(url).pathname);
  return { fixed, inconclusive: report.summary.inconclusive };
}

test('one visit shows its page unless something else came in its place', () => {
  const kinds = (...all: Facts[]) => all.map((facts) => whyUnseen(visit('/kilns/4', facts), visit('/kilns/4'))?.kind);
  const seen = [
    {},
    { status: 500 },
    brief('Kiln care', 'Brush the shelves and have the elements checked as part of its yearly maintenance.'),
    sentTo('/kilns/4', '/en/kilns/4/overview'),
    redirected('/kilns/4', '/ovens/large'),
  ];
  expect(kinds(...seen)).toEqual(seen.map(() => undefined));
  const withheld = [
    { status: 403 },
    { status: 429 },
    brief('Just a moment', 'This will not take long.'),
    brief('Sorry', 'Our workshop is closed for planned maintenance.'),
    sentTo('/kilns/4', '/waiting-room'),
    redirected('/kilns/4', '/kilns'),
  ];
  expect(kinds(...withheld)).toEqual(withheld.map(() => 'withheld'));
  expect(kinds({ status: 401 }, sentTo('/kilns/4', '/login'))).toEqual(['sign-in', 'sign-in']);
});

test('a broken page is fixed only if that page is seen, healthy', () => {
  const paths = ['/mended', '/private', '/diverted', '/moved'];
  const now = linked({
    '/mended': {},
    '/private': sentTo('/private', '/login?next=/private'),
    '/diverted': sentTo('/diverted', '/'),
    '/moved': redirected('/moved', '/new-home'),
  });
  expect(compare(linked(each(paths, () => CRASHED)), now).fixed?.sort()).toEqual(['/mended', '/moved']);
});

test('a notice in any words mends nothing, and the run is inconclusive', () => {
  const shelves = ['/jugs', '/bowls', '/vases'];
  const before = linked({ '/kilns': CRASHED, '/old': GONE, ...each(shelves, (path) => brief(path, PROSE)) });
  let ticket = 1000;
  const everywhere = linked(each(['/kilns', '/old', ...shelves], () => CLOSED(ticket++)));
  expect(compare(before, everywhere)).toEqual({ fixed: [], inconclusive: expect.stringContaining('5 of 6 pages') });
  const section = (facts: () => Facts) => linked(each(shelves, facts));
  expect(
    compare(
      section(() => CRASHED),
      section(() => CLOSED(ticket++)),
    ).fixed,
  ).toEqual([]);
  // It has no links, so the dead one is gone too.
  expect(compare(before, { '/': CLOSED(1) })).toEqual({ fixed: [], inconclusive: expect.stringContaining('1 of 1') });
});

test('what a signed-in crawl found is not compared with a crawl that is not', () => {
  const baseline = { ...asBaseline(audited(linked({ '/orders/old': GONE }))), signedIn: true };
  const comparisonIf = (signedIn: boolean) =>
    audit(savedCrawl(linked({ '/about': {} }), { signedIn }), options(), baseline).report.baseline;
  expect(comparisonIf(true)?.fixed).toHaveLength(1);
  expect(comparisonIf(false)).toMatchObject({ fixed: [], notCompared: [{ reason: 'this crawl was not signed in' }] });
});

test('a large share of unseen pages is no pass, unless they are ignored', () => {
  const site = (refused: number, facts: (path: string) => Facts) =>
    linked(each(['/a', '/b', '/c', '/d', '/e'], (path) => (refused-- > 0 ? facts(path) : {})));
  const doubt = (...given: Parameters<typeof reportOn>) => reportOn(...given).summary.inconclusive;
  const [forbidden, signIn] = [() => ({ status: 403 }), (path: string) => sentTo(path, '/login')];
  expect(doubt(site(2, forbidden))).toBeUndefined();
  expect(doubt(site(3, forbidden))).toMatch(/^3 of 6 pages .*\/a \(it refuses the crawler/);
  expect(doubt(site(3, forbidden), {}, { ignore: [{ rule: 'unverified-link' }] })).toBeUndefined();
  expect(doubt(site(4, signIn))).toBeUndefined();
  expect(doubt(site(5, signIn))).toMatch(/^5 of 6 pages/);
});

test('a limit passes, unless it leaves a suspect unjudged', () => {
  const left: Facts = { target: { action: 'skip', reason: 'max-time' } };
  const doubt = (page: Facts, cutOff?: string[]) =>
    reportOn(linked({ '/kilns': page }), { stopReason: 'max-time', cutOff }).summary.inconclusive;
  expect(doubt(left)).toBeUndefined();
  expect(doubt(left, [at('/kilns')])).toMatch(/^1 page may be broken.*--resume/);
  expect(doubt({ ...CRASHED, second: undefined })).toMatch(/^1 page may be broken.*not loaded again/);
});

test('a 429 breaks no page if the endpoint answered before', () => {
  const refused = (endpoint: string): Facts => ({
    ...showing(['Something went wrong'], { requests: [request(endpoint, { status: 429 })] }),
    second: true,
  });
  const served = showing([PROSE], { requests: [request('/api/kilns/1', { status: 200 })] });
  const usedUp = reportOn(linked({ '/one': served, '/two': refused('/api/kilns/2') }));
  expect(usedUp.summary).toMatchObject({ errors: 0, inconclusive: expect.stringMatching(/\/two .*429/) });
  expect(usedUp.pages.at(-1)?.classification).toBe('unverified');
  const neverOpen = reportOn(linked({ '/one': served, '/two': refused('/api/prices') }));
  expect(neverOpen.summary).toMatchObject({ errors: 1, inconclusive: undefined });
});
