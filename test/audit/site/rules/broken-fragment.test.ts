import { expect, test } from '@playwright/test';
import { GONE, reportOn, verdictOn } from '../../../support/audit.js';
import { at, doc, redirected } from '../../../support/facts.js';

const guide = { doc: doc({ ids: ['install', 'größe', 'a%20b', 'user-content-usage'] }) };

test('a missing id is a finding at the URL with its fragment, from the pages that use it', () => {
  const { findings, pages } = reportOn({
    '/': { links: ['/guide#install', '/faq'] },
    '/faq': { links: ['/guide#Install'] },
    '/guide': guide,
  });
  expect(findings).toMatchObject([
    { rule: 'broken-fragment', severity: 'warning', url: at('/guide#Install'), referrers: [at('/faq')] },
  ]);
  expect(pages.every(({ classification }) => classification === 'valid')).toBe(true);
});

test('fragments are followed within a page, through a redirect and after a hash route', () => {
  const pages = {
    '/': { links: ['#lost', '/old#lost', '/old#install', '/#/docs#lost', '/#/docs#install'] },
    '/old': { ...guide, ...redirected('/old', '/guide') },
    '/guide': guide,
    '/#/docs': guide,
  };
  expect(verdictOn(pages)).toEqual(
    ['/#/docs#lost', '/#lost', '/guide#lost'].map((url) => `warning broken-fragment ${url}`),
  );
});

test('what a browser or a script resolves is fine', () => {
  const fragments = [
    '',
    'top',
    'TOP',
    ':~:text=any',
    'install:~:text=any',
    'größe',
    'a%20b',
    'usage',
    'tab=2',
    '0',
    '!',
  ];
  const pages = { '/': { links: fragments.map((fragment) => `/guide#${fragment}`) }, '/guide': guide };
  expect(verdictOn(pages)).toEqual([]);
});

test('a page whose ids are not all known is not judged', () => {
  const pages = {
    '/': {
      links: ['/huge#a', '/file.pdf#a', 'https://a.test/#a', '/gone#a', { url: '/#icon', kind: 'image' as const }],
    },
    '/huge': { doc: doc({ truncated: ['ids'] }) },
    '/file.pdf': { target: { action: 'check' as const } },
    'https://a.test/': {},
    '/gone': GONE,
  };
  expect(verdictOn(pages)).toEqual(['error broken-link /gone']);
});
