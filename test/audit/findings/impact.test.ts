import { expect, test } from '@playwright/test';
import { GONE, reportOn } from '../../support/audit.js';
import { ORIGIN } from '../../support/facts.js';

const posts = Array.from({ length: 12 }, (_, n) => `/blog/${n}`);
const SITE = {
  '/': { links: [{ url: '/menu', inNavigation: true }, '/teaser', '/blog'] },
  '/blog': { links: [...posts, '/everywhere'] },
  ...Object.fromEntries(posts.map((post) => [post, { links: ['/', '/everywhere'] }])),
  '/blog/0': { links: ['/', '/footnote', '/fr/checkout', '/blog/tips/login'] },
  ...Object.fromEntries(
    ['/menu', '/teaser', '/everywhere', '/footnote', '/fr/checkout', '/blog/tips/login'].map((path) => [path, GONE]),
  ),
  '/listed': { ...GONE, target: { inSitemap: true } },
};
const impacts = (settings?) =>
  Object.fromEntries(reportOn(SITE, {}, settings).findings.map(({ url, impact }) => [url.replace(ORIGIN, ''), impact]));

test('impact follows core flows and reach, and the sitemap is neither', () => {
  expect(impacts()).toEqual({
    '/menu': 'high',
    '/fr/checkout': 'high',
    '/everywhere': 'high',
    '/teaser': 'medium',
    '/footnote': 'low',
    '/blog/tips/login': 'low',
    '/listed': 'low',
  });
});

test('configured core flows replace the built-in ones', () => {
  expect(impacts({ coreFlows: ['/footnote'] })).toMatchObject({ '/footnote': 'high', '/fr/checkout': 'low' });
});

test('impact gives its reasons', () => {
  const menu = reportOn(SITE).findings.find(({ url }) => url.endsWith('/menu'));
  expect(menu?.impactReasons).toEqual([
    'in the navigation',
    'linked from a start page',
    expect.stringMatching(/^1 referring page, with \d+% of the link weight$/),
  ]);
});

test('weights are PageRank with a mean of 1', () => {
  const { pages } = reportOn({
    '/': { links: ['/a', '/b'] },
    '/a': { links: ['/'] },
    '/b': { links: ['/', '/x'] },
    '/x': GONE,
  });
  // Solves home = 0.15 + 0.85 * 2 * leaf and leaf = 0.15 + 0.85 * home / 2.
  expect(pages.map(({ weight }) => weight)).toEqual([1.46, 0.77, 0.77, undefined]);
});
