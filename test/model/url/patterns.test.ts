import { urlMatcher } from '../../../src/model/url/patterns.js';
import { expect, test } from '../../support/test.js';

const CASES: [pattern: string, matches: string[], misses: string[]][] = [
  ['/blog', ['/blog', '/blog/', '/blog/a?b', '/#/blog/a'], ['/blog2', '/a/blog', '/Blog']],
  ['blog/', ['/blog', '/blog/a'], ['/blogs']],
  ['/', ['/', '/a'], []],
  ['/café', ['/caf%C3%A9/a'], ['/cafe']],
  ['/blog/*', ['/blog/a', '/blog/a/', '/blog/.a'], ['/blog/a/b', '/blog']],
  ['/blog/**', ['/blog/a/b', '/blog/'], ['/blogs/a']],
  ['**/edit', ['/edit', '/a/b/edit'], ['/a/editor']],
  ['*.{pdf,zip}', ['/a.pdf', '/a/b.zip?c'], ['/a.pdf/b', '/pdf']],
  ['/(shop)/[id]/*', ['/(shop)/[id]/a'], ['/shop/i/a']],
  ['/search?q=', ['/search?q=a'], ['/search', '/search?p=1']],
  ['/*?sort=*', ['/a?sort=up'], ['/a', '/axsort=up']],
  ['https://site.test/a', ['/a/b'], ['https://other.test/a', '/ab']],
  ['https://site.test', ['/', '/a'], ['https://site.test.other.test/']],
  ['https://*.other.test/**', ['https://cdn.other.test/a/b', 'https://cdn.other.test/'], ['/a.other.test/b']],
];

test('a pattern is a prefix on segment boundaries, or a glob', () => {
  for (const [pattern, matches, misses] of CASES) {
    const isMatch = urlMatcher([pattern]);
    expect
      .soft(
        [...matches, ...misses].filter((href) => isMatch(new URL(href, 'https://site.test'))),
        pattern,
      )
      .toEqual(matches);
  }
  expect(urlMatcher([])(new URL('https://site.test'))).toBe(false);
});

test('an accent matches whether or not it is stored apart from its letter', () => {
  expect(urlMatcher(['/cafe\u0301'])(new URL('http://127.0.0.1/caf\u00e9/menu'))).toBe(true);
  expect(urlMatcher(['/caf\u00e9'])(new URL('http://127.0.0.1/cafe\u0301/menu'))).toBe(true);
});
