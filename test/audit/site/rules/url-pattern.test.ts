import { expect, test } from '@playwright/test';
import { patternAudit } from '../../../../src/audit/index.js';
import { GONE, linked, reportOn, verdictOn } from '../../../support/audit.js';
import { at, doc, options, redirected, savedCrawl } from '../../../support/facts.js';

const siteOf = (...paths: string[]) => linked(Object.fromEntries(paths.map((path) => [path, {}])));
const causesFor = (...paths: string[]) => reportOn(siteOf(...paths)).causes.map(({ cause }) => cause);

const FAULTS: [string[], RegExp][] = [
  [['/About', '/about'], /differ only/],
  [['/team', '/team/'], /differ only/],
  [['/our-team/a', '/our_team/a'], /differ only/],
  [['/contact.php', '/contact'], /^Legacy/],
  [['/old/pricing', '/pricing'], /^Legacy/],
  [['/docs/first-steps', '/docs/next_steps'], /naming/],
];
for (const [paths, cause] of FAULTS) {
  test(`${paths.join(' beside ')} is reported`, () => {
    expect(causesFor(...paths)).toEqual([expect.stringMatching(cause)]);
  });
}

const NEAR_MISSES = [
  ['/about', '/contact-us'],
  ['/docs/first-steps', '/api/next_steps'],
  ['/lib/thread', '/lib/_thread'],
  ['/v/1-10', '/v/11-0'],
  ['/list?page=1', '/list?page=2'],
  ['/a.html', '/b.html', '/old'],
];
for (const paths of NEAR_MISSES) {
  test(`${paths.join(' beside ')} is fine`, () => expect(causesFor(...paths)).toEqual([]));
}

test('a twin that redirects, names the other as canonical or is dead is no twin', () => {
  const pages = linked({
    '/team/': {},
    '/team': redirected('/team', '/team/'),
    '/Team/': { doc: doc({ canonical: at('/team/') }) },
    '/TEAM/': GONE,
  });
  expect(verdictOn(pages)).toEqual(['error broken-link /TEAM/']);
});

test('pages are grouped by structure, across languages', () => {
  const posts = ['/blog/a', '/blog/b', '/blog/c', '/fr/blog/d'];
  const crawl = savedCrawl(siteOf('/blog', ...posts, '/items/1', '/items/2', '/#/users/7'));
  const groups = (filter?) =>
    patternAudit(crawl, options(), filter).patternGroups.map((g) => `${g.count} ${g.pattern}`);
  expect(groups()).toEqual(['4 /blog/:slug', '2 /items/:id', '1 /', '1 /#/users/:id', '1 /blog']);
  expect(groups('/items')).toEqual(['2 /items/:id']);
});
