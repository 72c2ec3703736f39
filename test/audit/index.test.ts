import { expect, test } from '@playwright/test';
import fc from 'fast-check';
import { audited, GONE, linked, reportOn, verdictOn } from '../support/audit.js';
import { at, doc, type Facts, redirected, render, view } from '../support/facts.js';

const BLANK: Facts = { render: render({ view: view({ blocks: [] }) }), second: true };
const SITE: Record<string, Facts> = {
  '/': { links: ['/a', '/b', '/blank', '/old', { url: '/logo.png', kind: 'image' }, '/private'] },
  '/a': { links: ['/gone', '/b#lost', 'https://other.test/'] },
  '/b': { links: ['/gone', '/a'] },
  '/blank': BLANK,
  '/old': redirected('/old', '/older', '/a'),
  '/gone': GONE,
  '/logo.png': GONE,
  'https://other.test/': { status: 403 },
  '/private': { target: { action: 'skip', reason: 'robots' } },
};

test('the report counts, classifies and lists', () => {
  const { report, links } = audited(SITE);
  expect(report).toMatchObject({
    complete: true,
    summary: { pages: 6, resources: 1, external: 1, links: 11, skipped: 1, errors: 3, warnings: 2, infos: 1 },
    skipped: [{ url: at('/private'), reason: 'robots' }],
  });
  expect(report.pages.map(({ classification }) => classification)).toEqual(
    'valid valid valid soft_failure broken redirect_issue broken unverified'.split(' '),
  );
  expect(report.causes.map(({ severity }) => severity)).toEqual('error error error warning warning info'.split(' '));
  expect([...links()]).toHaveLength(11);
  expect([...links()]).toContainEqual({ from: at('/'), to: at('/logo.png'), text: '', kind: 'image' });
});

test('the order of discovery does not show', () => {
  const result = (pages) => {
    const { report, links } = audited(pages, { startUrls: [at('/')] });
    return { report, links: [...links()] };
  };
  const entries = Object.entries(SITE);
  fc.assert(
    fc.property(fc.shuffledSubarray(entries, { minLength: entries.length }), (shuffled) => {
      expect(result(Object.fromEntries(shuffled))).toEqual(result(SITE));
    }),
    { seed: 7, numRuns: 30 },
  );
});

test('ids and causes are the same on another host and port', () => {
  const named = (origin?) => reportOn(SITE, { origin }).findings.map(({ id, cause }) => [id, cause]);
  expect(named('http://localhost:4173')).toEqual(named());
});

test('one fault on two start hosts has two ids', () => {
  const startUrls = [at('/gone'), 'https://second.test/gone'];
  const { findings } = reportOn(Object.fromEntries(startUrls.map((url) => [url, GONE])), { startUrls });
  expect(new Set(findings.map(({ id }) => id)).size).toBe(2);
});

test('pages of one template that fail alike share a cause', () => {
  const items = Object.fromEntries(
    Array.from({ length: 12 }, (_, n) => [`/items/${n}`, { status: 500, second: true }]),
  );
  expect(reportOn(linked(items)).causes).toMatchObject([
    { cause: '/items/:id answers 500 Internal Server Error', impact: 'high', findingIds: { length: 12 } },
  ]);
});

test('the configuration changes severities and ignores findings', () => {
  const settings = {
    rules: { 'blank-page': 'warning', 'redirect-chain': 'off', 'broken-fragment': 'error' },
    ignore: [{ url: 'https://other.test' }, { request: '*.png' }, { rule: 'broken-form', url: '/gone' }],
  } as const;
  expect(verdictOn(SITE, {}, settings as never)).toEqual([
    'error broken-fragment /b#lost',
    'error broken-link /gone',
    'warning blank-page /blank',
  ]);
  expect(reportOn(SITE, {}, settings as never).summary.ignored).toBe(3);
});

test('a crawl that was cut short says so, and vouches for nothing that it did not finish', () => {
  const report = reportOn(linked({ '/blank': { ...BLANK, second: undefined } }), { stopReason: 'interrupted' });
  expect(report).toMatchObject({ complete: false, stopReason: 'interrupted', summary: { errors: 0 } });
  expect(report.pages[1].classification).toBe('unverified');
  expect(reportOn(linked({ '/a': { target: { action: 'skip', reason: 'max-depth' } } })).stopReason).toBe('max-depth');
});

test('a redirect that was not followed is unverified, and its end is listed as skipped', () => {
  const { pages, skipped } = reportOn(linked({ '/a': { stoppedBy: 'robots', ...redirected('/a', '/private') } }));
  expect(pages[1].classification).toBe('unverified');
  expect(skipped).toEqual([{ url: at('/private'), reason: 'robots' }]);
});

test('notices name the rules that need a browser, and the pages that were cut', () => {
  const { notices } = reportOn({ '/': { doc: doc({ truncated: ['links'] }) } }, { options: { render: false } });
  expect(notices).toEqual([expect.stringMatching(/Without a browser.*blank-page/), expect.stringContaining(at('/'))]);
  expect(notices[0]).not.toContain('broken-link');
});
