import { expect, test } from '@playwright/test';
import { linked, reportOn, verdictOn } from '../../../support/audit.js';
import { at, doc, redirected } from '../../../support/facts.js';

const words = (topic: string, count = 300) => Array.from({ length: count }, (_, n) => `${topic}${n}`).join(' ');
const text = words('lamp');
const saying = (text: string, rest = {}) => ({ doc: doc({ text, ...rest }) });

const KINDS = [
  ['same', '/copy', text],
  ['near', '/copy', `${text} Printed on Monday`],
  ['query', '/a?sort=name', text],
  ['language', '/fr/a', text],
];
for (const [kind, path, copy] of KINDS) {
  test(`a duplicate of the kind "${kind}" is found`, () => {
    const { findings } = reportOn(linked({ '/a': saying(text), [path]: saying(copy) }));
    expect(findings).toMatchObject([
      { rule: 'duplicate-content', url: at('/a'), evidence: { kind, duplicates: [{ url: at(path) }] } },
    ]);
  });
}

test('many copies make one finding', () => {
  const copies = Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`/p/${n}`, saying(`${text} copy ${n}`)]));
  const { findings } = reportOn(linked(copies));
  expect(findings.map(({ evidence }) => (evidence.duplicates as unknown[]).length)).toEqual([39]);
});

test('posts that share only their boilerplate differ', () => {
  const posts = Array.from({ length: 40 }, (_, n) => [`/blog/${n}`, saying(`${words('bio', 80)} ${words(`t${n}-`)}`)]);
  expect(verdictOn(linked(Object.fromEntries(posts)))).toEqual([]);
});

test('canonical, hreflang, noindex and redirects explain a copy; a few words are none', () => {
  const pages = linked({
    '/a': saying(text, { canonical: at('/a') }),
    '/a?print=1': saying(text, { canonical: at('/a') }),
    '/en-GB/a': saying(text, { alternates: [{ lang: 'en-US', url: at('/a') }] }),
    '/preview': saying(text, { noindex: true }),
    '/was': { ...saying(text), ...redirected('/was', '/a') },
    '/x': saying('Coming soon'),
    '/y': saying('Coming soon'),
  });
  expect(verdictOn(pages)).toEqual([]);
});
