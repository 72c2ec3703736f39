import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { format } from '../../../src/report/index.js';
import { audited, GONE, linked } from '../../support/audit.js';
import { comparedShop, print as printAs, shop } from '../support.js';

const print = (result, colour = false) => printAs('terminal', result, colour);

test('a finding says what, where, linked from where, and shows its pictures', async () => {
  const result = audited(
    {
      '/': { links: [{ url: '/items/4', text: 'Lamp' }, '/private', 'https://a.test/'] },
      '/items/4': { ...GONE, screenshot: 'item.png' },
      '/private': { target: { action: 'skip', reason: 'robots' } },
      'https://a.test/': { status: 999 },
    },
    { shots: [{ target: '/items/4', referrer: '/', screenshot: 'home.png' }] },
  );
  expect((await print(result)).split('\n')).toEqual([
    'error /items/4 answers 404 Not Found. (broken-link, medium impact)',
    '  where        https://site.test/items/4',
    '  linked from  https://site.test/ ("Lamp")',
    `  screenshot   ${join('out', 'item.png')}`,
    `               ${join('out', 'home.png')}`,
    '',
    'info In the report: 1 unverified-link',
    '',
    '1 error, 1 info',
    'Checked 2 pages, 0 resources and 1 external link in 1.2 s; 1 unverified',
    'Skipped 1 URL: disallowed by robots.txt (--ignore-robots lifts this)',
    'To silence a finding, copy its "ignore" entry from the report into your config.',
    `Report: ${join('out', 'index.html')}`,
    '',
  ]);
});

test('400 pages with one cause stay short, and 400 causes bounded', async () => {
  const many = (path) => linked(Object.fromEntries(Array.from({ length: 400 }, (_, n) => [path(n), GONE])));
  const oneCause = await print(audited(many((n) => `/items/${n}`)));
  expect(oneCause).toMatch(/^error \/items\/:id answers 404 Not Found \(broken-link, high impact, 400 URLs\)/);
  expect(oneCause).toContain('and 397 more');
  expect(oneCause.split('\n').length).toBeLessThan(15);
  expect(await print(audited(many((n) => `/missing-${n}`)))).toContain('More in the report: 375 broken-link');
});

test('an incomplete crawl does not read as a pass', async () => {
  const text = await print(audited({ '/': {} }, { stopReason: 'max-time' }));
  expect(text).toContain('No errors (incomplete crawl)');
  expect(text).toContain('--resume');
});

test("a site's text cannot steer the terminal", async () => {
  const url = '/%1B%5B2J%0A::error::x';
  const result = audited(
    { '/': { links: [{ url, text: '\x1b]0;title\x07\r\n' }] }, [url]: GONE },
    { notices: ['\x1b[H'] },
  );
  expect(await print(result)).not.toMatch(/(?!\n)\p{Cc}|^::/mu);
  expect(await print(result, true)).toContain('\x1b[31m');
});

test('a warning that shares its cause with an error is shown as a warning', async () => {
  const text = await print(audited(linked({ '/items/1': GONE, '/items/2': { status: 404 } })));
  expect(text).toMatch(/^error \/items\/1 .*^warning \/items\/2 .*^1 error, 1 warning/ms);
});

test('several findings at one URL are counted, with each of their rules', async () => {
  const result = shop();
  const { findings, causes } = result.report;
  const [first] = findings;
  findings.push({ ...first, id: 'second', rule: 'blank-page' });
  causes[0].findingIds.push('second');
  expect(await print(result)).toContain(`(${first.rule}, blank-page, ${first.impact} impact, 2 findings)`);
});

test('errors that do not fail the run say why', async () => {
  expect(await print(comparedShop({}, () => true))).toContain('passed, as no error is new');
  expect(await print(shop({ failOn: 'never' }))).toContain('passed, as --fail-on is never');
  expect(await print(comparedShop())).not.toContain('passed');
});

test('a narrow terminal breaks lines between words, and keeps a URL whole', async () => {
  const url = `/${'long-'.repeat(20)}name`;
  const notices = ['漢字の 知らせ '.repeat(12).trim()];
  const result = audited({ '/': { links: [{ url, text: 'word '.repeat(30) }] }, [url]: GONE }, { notices });
  const wrapped = [...(await format('terminal', result, { out: 'out', colour: false, columns: 60 }))].join('');
  expect(wrapped.split(/\s+/)).toEqual((await print(result)).split(/\s+/));
  const tooWide = wrapped.split('\n').filter((line) => line.replace(/[^ -~]/g, '..').length > 60);
  expect(tooWide.filter((line) => !line.endsWith(url))).toEqual([]);
  expect(wrapped).toMatch(/^ {15}word/m);
});

test('pages whose status alone was checked do not count as rendered', async () => {
  const unopened = { target: { action: 'check', reason: 'out-of-scope' } } as const;
  const result = audited({ '/shipping': { links: ['/a', '/b'] }, '/a': unopened, '/b': unopened });
  expect(await print(result)).toMatch(/--scope host.*Rendered 1 page, and checked only the status of 2 other pages/s);
  expect(await printAs('junit', result)).toContain('name="pages, by status only" tests="2"');
  expect(await printAs('pages', result)).toContain('Path: /a\n  Status: 200, not opened');
});
