import { prose } from '../../../fixtures/html.js';
import { learnNorms } from '../../../src/audit/page/norms/index.js';
import { savedCrawl } from '../../support/facts.js';
import { heading, problemsOf, request, showing } from '../../support/pages.js';
import { expect, test } from '../../support/test.js';

const healthy = (title, facts = {}, seen = {}) => showing([heading(title), ...prose(title)], facts, seen);
const siteOf = (facts, seen = {}) =>
  Object.fromEntries(['walks', 'gardens', 'boats'].map((name) => [`/${name}`, healthy(name, facts, seen)]));
const errorsIn = (pages) =>
  problemsOf(pages).filter(({ rule, severity }) => !severity && rule !== 'uncaught-exception');

test('a list that is empty on untroubled pages is no damage', () => {
  const seen = { holes: [{ label: 'ul.notices', under: 'Notices' }] };
  const failing = { '/tides': healthy('Tides', { requests: [request('/api/likes', { status: 404 })] }, seen) };
  expect(errorsIn({ ...siteOf({}), ...failing })).toMatchObject([{ path: '/tides' }]);
  expect(errorsIn({ ...siteOf({}, seen), ...failing })).toEqual([]);
});

test('what is named like a loader on most finished pages is none', () => {
  const loader = { label: 'div.skeleton', sign: 'name', areaPx: 90_000, alone: true, endsFeed: false, inline: false };
  const seen = { loaders: [loader] };
  expect(errorsIn({ ...siteOf({}), '/tides': healthy('Tides', {}, seen) })).toMatchObject([{ rule: 'stuck-loading' }]);
  expect(errorsIn(siteOf({}, seen))).toEqual([]);
});

test('a refusal that every complete page meets is not worth a word', () => {
  expect(problemsOf(siteOf({ requests: [request('/api/licence', { status: 404 })] }))).toEqual([]);
});

test('spinners that stay on every page while its data fails are damage, and not normal', () => {
  const spinner = { label: 'i.spinner', sign: 'name', areaPx: 900, alone: false, endsFeed: false, inline: false };
  const failing = (status) => siteOf({ requests: [request('/api/tasks', { status })] }, { loaders: [spinner] });
  expect(errorsIn(failing(500))).toHaveLength(3);
  expect(errorsIn(failing(404))).toEqual([]);
});

test('a spinner that waits for a host which this machine cannot reach is a warning', () => {
  const spinner = { label: 'div.spinner', sign: 'name', areaPx: 90_000, alone: true, endsFeed: false, inline: false };
  const offline = {
    url: 'https://news.example/latest',
    status: null,
    outcome: 'network-error',
    detail: 'ERR_INTERNET_DISCONNECTED',
  };
  const facts = { requests: [request('/', offline)], exceptions: [{ message: 'TypeError: Failed to fetch' }] };
  expect(problemsOf({ '/': healthy('Home', facts, { loaders: [spinner] }) })[0]).toMatchObject({
    rule: 'stuck-loading',
    severity: 'warning',
  });
});

test('a request that all pages share is the data of a page that draws its empty state from it', () => {
  const notice = 'This project has no data sources yet. The guide says how to create one, and how to test it.';
  const reaction = { blocks: [{ text: notice, area: 'main' }], drew: { chars: notice.length, parts: 1, text: notice } };
  const site = siteOf({ requests: [request('/api/registry', { status: 200 })] });
  const sources = (rest) => showing([heading('Sources'), notice], { requests: [request('/api/registry', rest)] });
  expect(errorsIn({ ...site, '/sources': sources({ reaction }) })).toMatchObject([{ path: '/sources' }]);
  expect(errorsIn({ ...site, '/sources': sources({ reaction: { blocks: [] } }) })).toEqual([]);
});

test("a page's own request is blamed for its wreck before one that all pages share", () => {
  const shared = request('/api/terminals', { status: 503 });
  const short = (name) => [
    `/${name}`,
    showing([heading(name), `All about ${name}, in a line that is a little longer than a title is.`], {
      requests: [{ ...shared, reaction: { blocks: [] } }],
    }),
  ];
  const site = Object.fromEntries(['walks', 'gardens', 'boats'].map(short));
  const blank = showing([], { requests: [shared, request('/api/tides')] });
  expect(errorsIn({ ...site, '/tides': blank })).toMatchObject([{ cause: 'GET /api/tides answered 500' }]);
});

test('one page under several queries, with a clock that moves on, is not all layout', () => {
  const other = (text) => ({ text, area: 'other' });
  const board = (minute) => [
    `/?view=${minute}`,
    showing(
      [...prose('Board'), `Up for ${minute} minutes`, 'Tides'].map(other),
      {},
      { hasMain: false, holes: [{ label: 'div#rows' }] },
    ),
  ];
  const pages = Object.fromEntries([1, 2, 3, 4].map(board));
  expect(learnNorms(savedCrawl(pages)).layout.size).toBe(0);
});

test('pages that differ by their query alone teach the layout, unless they are one page with a panel more or less', () => {
  const other = (text) => ({ text, area: 'other' });
  const layoutOf = (own) => {
    const pages = ['a', 'b', 'c', 'd'].map((name) => [
      `/?p=${name}`,
      showing([...prose('Board'), ...own(name)].map(other)),
    ]);
    return learnNorms(savedCrawl(Object.fromEntries(pages))).layout;
  };
  expect(layoutOf((name) => [`Panel ${name}`]).size).toBe(0);
  expect(layoutOf((name) => prose(name.repeat(9))).size).toBeGreaterThan(0);
});

test('a table that is empty where its data has yet to come is not empty by nature', () => {
  const seen = { holes: [{ label: 'tbody' }] };
  const waiting = siteOf({ requests: [request('/api/jobs', { status: null, outcome: 'pending' })] }, seen);
  const answered = { '/jobs': healthy('Jobs', { requests: [request('/api/jobs', { status: 200 })] }) };
  expect(learnNorms(savedCrawl({ ...waiting, ...answered })).usualElements.size).toBe(0);
  expect(learnNorms(savedCrawl(waiting)).usualElements.size, 'beside a long poll').toBe(1);
});

test('an exception that short pages with records throw too blanks none', () => {
  const exceptions = [{ message: 'AxiosError: q', atMs: 5 }];
  const records = { sections: [{ chars: 40, parts: 6, rows: 3, records: 3 }] };
  const lists = ['/a', '/b', '/c'].map((path) => [path, showing([heading(path), 'North'], { exceptions }, records)]);
  const menu = showing([heading('Models')], { exceptions }, { holes: [{ label: 'div.list' }] });
  expect(errorsIn({ '/menu': menu })).toMatchObject([{ rule: 'blank-page' }]);
  expect(errorsIn({ ...Object.fromEntries(lists), '/menu': menu })).toEqual([]);
});

test('an Error that every short page logs, under changing numbers, has broken none of them', () => {
  const logging = (name, visit, ...more) =>
    showing([heading(name), `The ${name} is open all year.`, ...more], {
      loggedErrors: [{ message: `Error: No record for visit ${visit}`, atMs: 5 }],
    });
  const late = { text: 'A calm sea today.', area: 'main', afterError: true };
  const pages = { '/pier': logging('pier', 11, late), '/cafe': logging('cafe', 12), '/shop': logging('shop', 13) };
  expect(problemsOf(pages).map(({ rule }) => rule)).toEqual(['logged-error', 'logged-error', 'logged-error']);
  expect(problemsOf({ '/pier': pages['/pier'] }).map(({ rule }) => rule)).toEqual(['error-page']);
});
