import { madeUpSibling } from '../../../src/audit/page/follow-ups/probes.js';
import { pageProbes } from '../../../src/audit/page/index.js';
import { reportOn } from '../../support/audit.js';
import { at, savedCrawl } from '../../support/facts.js';
import { heading, PROSE, problemsOf, request, showing, verdictOf } from '../../support/pages.js';
import { expect, test } from '../../support/test.js';

const HOME = showing([heading('Welcome'), PROSE]);
const lost = (path) => showing([heading('Ukurasa haupo'), `Hatukupata ${path} hapa.`]);

/** The pages that get a finding, when the made-up sibling of `base` shows what `answer` gives for its path. */
function flagged(pages, base, answer) {
  const url = madeUpSibling(at(base));
  const { second: _, ...facts } = answer(url.replace(at('/'), '/'));
  const probes = [{ purpose: 'not-found' as const, url, base, ...facts }];
  return problemsOf({ '/': HOME, ...pages }, { probes }).map(({ rule, path }) => `${rule} ${path}`);
}

test('a page that looks like a made-up address, its own address aside, is flagged in any language', () => {
  expect(flagged({ '/old': lost('/old'), '/new': showing(['Short.']) }, '/old', lost)).toEqual(['soft-404 /old']);
  expect(flagged({ '/#/old': lost('/#/old') }, '/#/old', lost)).toEqual(['soft-404 /#/old']);
});

test('a catch-all that shows the home page condemns neither it nor its other names', () => {
  const pages = { '/index.html': HOME, '/fr/': HOME, '/old': HOME };
  expect(flagged(pages, '/old', () => HOME)).toEqual(['soft-404 /old']);
});

test('a route that adds a dialog or a panel to a real page is a page, unless it says that it is none', () => {
  const under = (text) => showing([heading('Welcome'), PROSE, { text, area: 'other', overlay: 'dialog' }]);
  const pages = { '/#/join': under('Join the club'), '/#/old': under('Page not found') };
  expect(flagged(pages, '/#/join', () => HOME)).toEqual(['soft-404 /#/old']);
  const panels = { '/#/tips': showing([heading('Welcome'), PROSE, heading('Tips')]), '/#/old': HOME };
  expect(flagged(panels, '/#/tips', () => HOME)).toEqual(['soft-404 /#/old']);
});

test('an entry of the menu that shows the home page may be its other name, and is only a warning', () => {
  const { second: _, ...facts } = HOME;
  const probes = [{ purpose: 'not-found' as const, url: madeUpSibling(at('/old')), base: '/old', ...facts }];
  const home = { ...HOME, links: [{ url: '/overview', inNavigation: true }, '/old'] };
  expect(problemsOf({ '/': home, '/overview': HOME, '/old': HOME }, { probes })).toMatchObject([
    { path: '/overview', severity: 'warning' },
    { path: '/old', severity: undefined },
  ]);
});

test('the page that unknown addresses are sent to may be sorted by a query', () => {
  const sentHome = { ...HOME, finalUrl: '/jobs/', redirects: [{ url: '/', status: 302 }] };
  const pages = { '/': sentHome, '/jobs/?sort=name': HOME, '/old': HOME };
  expect(flagged(pages, '/old', () => sentHome)).toEqual(['soft-404 /old']);
});

test('a route that draws the same for every id is not flagged', () => {
  const ticket = (path) => showing([heading(`Ticket ${path.split('/').at(-1)}`), 'Show this at the door.']);
  const pages = { '/tickets/1': ticket('/tickets/1'), '/tickets/2': ticket('/tickets/2') };
  expect(flagged(pages, '/tickets/1', ticket)).toEqual([]);
});

test('a table that ignores its address is a working page, though a request answers 404 at any address', () => {
  const cells = ['Name', 'Charts', 'Tides'].map((text) => ({ text, area: 'main', role: 'cell' }));
  const table = (path) =>
    showing([heading('Extensions'), ...cells], { requests: [request(path, { status: 404, unread: true })] });
  const beside = { '/setup/units': showing([heading('Units'), PROSE]) };
  const found = (page) => flagged({ ...beside, '/setup/all': page }, '/setup/all', () => table('/api/access'));
  expect(found(table('/api/access'))).not.toContain('soft-404 /setup/all');
  expect(found(table('/api/all'))).toContain('soft-404 /setup/all');
});

test('a real page that unknown addresses fall back to is known by its title, or by its length', () => {
  const beside = { '/jobs/all': showing([heading('All jobs'), PROSE]) };
  const found = (page) => flagged({ ...beside, '/jobs/status': page }, '/jobs/status', () => page);
  expect(found(showing(['Job Status', 'Nothing is running.']))).toEqual([]);
  expect(found(showing(['Log'], {}, { chars: 5000 }))).toEqual([]);
  expect(found(showing(['Ukurasa haupo']))).toEqual(['soft-404 /jobs/status']);
});

test("an index page goes by its folder's name", () => {
  const guide = showing([heading('Guide'), 'Start here.']);
  const pages = { '/guide/index.html': guide, '/guide/setup.html': showing([heading('Setup'), PROSE]) };
  expect(flagged(pages, '/guide/index.html', () => guide)).toEqual([]);
});

test('a sign-in wall is no not-found page', () => {
  const wall = showing([heading('Sign in')]);
  expect(flagged({ '/account': wall }, '/account', () => wall)).toEqual([]);
});

test("a not-found message needs no probe, unless the page is the site's own error page", () => {
  const page = showing([heading('Product not found')]);
  expect(verdictOf(page, '/products/7')).toEqual(['soft-404']);
  expect(verdictOf(page, '/404.html')).toEqual([]);
});

test('probes are few, and shaped like the addresses beside them', () => {
  const paths = Array.from({ length: 300 }, (_, index) => `/section-${'abcdefghijklmnopqrst'[index % 20]}/${index}`);
  const pages = Object.fromEntries(['/', ...paths].map((path) => [path, HOME]));
  const probes = pageProbes(savedCrawl(pages));
  expect(probes).toHaveLength(9);
  expect(probes[1]).toMatchObject({ kind: 'probe', url: expect.stringMatching(/\/section-a\/\d{9}$/) });
});

test('a not-found page that only a disabled link leads to is a warning, though it links to itself', () => {
  const findingsWith = (link) => {
    const missing = { ...showing([heading('Page not found')]), links: ['/view/false#main'] };
    const { findings } = reportOn({ '/': { ...HOME, links: [link] }, '/view/false': missing });
    return findings.filter(({ rule }) => rule === 'soft-404').map(({ severity }) => severity);
  };
  expect(findingsWith({ url: '/view/false', unseen: true })).toEqual(['warning']);
  expect(findingsWith({ url: '/view/false' })).toEqual(['error']);
});
