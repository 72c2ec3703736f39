import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { audit, followUps } from '../../../src/audit/index.js';
import { failsGate } from '../../../src/model/gate.js';
import { readBaseline } from '../../../src/options/baseline-file.js';
import { audited, linked } from '../../support/audit.js';
import { at, doc, ORIGIN, options, savedCrawl } from '../../support/facts.js';
import { heading, PROSE, request, showing } from '../../support/pages.js';
import { test as base, expect } from '../../support/test.js';

const page = (facts = {}, view = {}) => showing([heading('Glazes'), PROSE, PROSE], facts, { sections: [], ...view });
const error = (message, script = '/app.js') => ({ message, stack: `    at f (${at(script)}:1:9)`, atMs: 5 });
const throwing = (message, script) => page({ exceptions: [error(message, script)] });
const refused = (path, status = 404) => request(path, { status, unread: true });
const value = (text, token = 'NaN') => page({}, { placeholders: [{ token, text }] });
const STYLED = { stylesheets: 1, classes: 12, boxes: 6, hasBase: true };

const test = base.extend({
  /** The baseline that a crawl of these pages leaves, after `change` has had its report. */
  baselineOf: async ({ dir }, use) => {
    await use(async (pages, facts = {}, change = (report) => report) => {
      const { report, links } = audited(linked(pages), { origin: 'https://live.test', ...facts });
      const file = join(dir, 'report.json');
      await writeFile(file, JSON.stringify(change({ ...report, links: [...links()] })));
      return readBaseline(file);
    });
  },
});

function reportOn(pages, baseline, settings = {}, facts = {}) {
  return audit(savedCrawl(linked(pages), { baseline, ...facts }), options(settings)).report;
}

function verdicts(...args) {
  const { findings } = reportOn(...args);
  const listed = findings.filter(({ severity, rule }) => severity !== 'info' && rule !== 'duplicate-content');
  return listed
    .map((one) => `${one.baseline ?? 'uncompared'} ${one.severity} ${one.rule} ${new URL(one.url).pathname}`)
    .sort();
}

test("each kind of the site's own fault is an error when it is new, and a warning without a baseline", async ({
  baselineOf,
}) => {
  const after = {
    '/thrown': throwing('TypeError: e.total is not a function'),
    '/logged': page({ loggedErrors: [error('RangeError: Invalid time value')] }),
    '/asked': page({ requests: [refused('/api/stock')] }),
    '/inline': page({ violations: [{ directive: 'script-src-elem' }] }),
    '/price': value('£NaN'),
    '/covered': page({}, { obstacles: [{ kind: 'covered', element: 'div.veil' }] }),
  };
  const baseline = await baselineOf(Object.fromEntries(Object.keys(after).map((path) => [path, page()])));
  const errors = verdicts(after, baseline);
  expect(errors).toEqual([
    'new error covered-page /covered',
    'new error failed-request /asked',
    'new error logged-error /logged',
    'new error placeholder-text /price',
    'new error policy-violation /inline',
    'new error uncaught-exception /thrown',
  ]);
  expect(verdicts(after, undefined)).toEqual(errors.map((one) => one.replace('new error', 'uncompared warning')));
  expect(verdicts(after, await baselineOf(after))).toEqual(
    errors.map((one) => one.replace('new error', 'known warning')),
  );
  expect(verdicts(after, baseline, { rules: { 'logged-error': 'warning' } })).toContain(
    'new warning logged-error /logged',
  );
});

test("a mismatch on hydration, another site's script, a tracker and a new session check fail nothing", async ({
  baselineOf,
}) => {
  const after = {
    '/hydrated': throwing('Error: Minified React error #418; visit the docs'),
    '/widget': throwing('TypeError: chat.open is not a function', 'https://chat.example.org/widget.js'),
    '/offline': page({
      exceptions: [error('ReferenceError: maps is not defined')],
      blocked: ['https://maps.example.org/api.js'],
    }),
    '/tracked': page({
      requests: [refused('/api/telemetry'), refused('/api/me', 401), refused('/api/favourites', 401)],
    }),
  };
  const report = reportOn(after, await baselineOf({ '/hydrated': page() }));
  expect(report.summary.errors).toBe(0);
  expect(report.findings.find(({ url }) => url === at('/hydrated')).message).toMatch(/mismatch on hydration/);
});

test('a new fault asks for a second load, and without one leaves the run inconclusive', async ({ baselineOf }) => {
  const baseline = await baselineOf({ '/a': page(), '/old': throwing('Error: The old one') });
  const once = (facts) => ({ ...facts, second: undefined });
  const after = {
    '/a': once(throwing('TypeError: cart.sum is not a function')),
    '/old': once(throwing('Error: The old one')),
  };
  const probed = followUps(savedCrawl(linked(after)), options()).map(({ url }) => ({
    purpose: 'not-found',
    url,
    base: '/',
    status: 404,
  }));
  const crawl = savedCrawl(linked(after), { baseline, probes: probed });
  expect(followUps(crawl, options())).toMatchObject([{ kind: 'second-load', targetId: crawl.idOf('/a') }]);
  const { summary } = reportOn(after, baseline, {}, { stopReason: 'max-time' });
  expect(summary).toMatchObject({ errors: 0, inconclusive: expect.stringContaining('/a') });
});

test('an old fault stays old under other names and on a new page, and does not hide a new one', async ({
  baselineOf,
}) => {
  const baseline = await baselineOf({
    '/a': throwing('TypeError: e.record is not a function'),
    '/b': page({ requests: [refused('/api/banner')] }),
    '/c': page({ requests: [refused('/api/tips', 410)] }),
    '/d': page({ requests: [request('/api/stats', { unread: true })] }),
    '/stock/1': value('NaN left'),
    '/prices': page(),
  });
  const after = {
    '/a': throwing('TypeError: Zn.record is not a function'),
    '/b': page({ requests: [refused('/api/v2/announcement')] }),
    '/c': page({ requests: [refused('/api/tips', 410), refused('/api/stores', 410)] }),
    '/d': page({ requests: [request('/api/figures', { unread: true })] }),
    '/fresh': page({
      exceptions: [error('TypeError: q.record is not a function')],
      requests: [refused('/api/v2/announcement')],
    }),
    '/stock/1': page(),
    '/stock/2': value('NaN left'),
    '/prices': value('£NaN'),
  };
  expect(verdicts(after, baseline).filter((one) => !one.startsWith('known'))).toEqual([
    'new error failed-request /c',
    'new error placeholder-text /prices',
  ]);
  expect(reportOn(after, baseline).baseline.fixed.map(({ rule }) => rule)).toEqual(['placeholder-text']);
});

test('a refusal that every page meets is one error when it is new, and nothing when it is not', async ({
  baselineOf,
}) => {
  const paths = ['/a', '/b', '/c', '/d'];
  const all = (facts) =>
    Object.fromEntries(
      paths.map((path) => [path, showing([heading(path), PROSE + path, PROSE], facts, { sections: [] })]),
    );
  const after = all({ requests: [refused('/api/settings')] });
  expect(verdicts(after, await baselineOf(all({})))).toEqual(['new error failed-request /a']);
  expect(verdicts(after, await baselineOf(after))).toEqual([]);
  const merged = await baselineOf(after, { origin: ORIGIN, baseline: await baselineOf(all({})) });
  expect(verdicts(after, merged), 'it is not fixed by having been merged').toEqual(['known warning failed-request /a']);
});

test('a fault is not new on a page that the baseline left unopened, or could not have opened', async ({
  baselineOf,
}) => {
  const after = { '/late': throwing('TypeError: e.total is not a function') };
  const limited = await baselineOf({ '/late': { target: { action: 'skip', reason: 'max-pages' } } });
  expect(verdicts(after, limited)).toEqual(['new warning uncaught-exception /late']);
  expect(reportOn(after, limited).notices.join()).toMatch(/did not see .*\/late/);
  const [anonymous, signedIn] = [
    await baselineOf({ '/late': page() }),
    await baselineOf({ '/late': page() }, { signedIn: true }),
  ];
  expect(verdicts(after, signedIn)).toEqual(['new warning uncaught-exception /late']);
  expect(verdicts({ ...after, '/account': throwing('Error: No avatar') }, anonymous, {}, { signedIn: true })).toEqual([
    'new error uncaught-exception /late',
    'new warning uncaught-exception /account',
  ]);
});

test('what an older baseline could not have recorded is not compared, and the rest is', async ({ baselineOf }) => {
  const older = (report) => ({
    ...report,
    summary: { ...report.summary, factsVersion: undefined },
    pages: report.pages.map((one) => ({
      ...one,
      signature: one.signature && { ...one.signature, faultIds: undefined },
    })),
  });
  const baseline = await baselineOf(
    { '/a': throwing('TypeError: e.old is not a function'), '/b': page(), '/c': page() },
    {},
    older,
  );
  const after = {
    '/a': throwing('TypeError: n.old is not a function'),
    '/b': throwing('TypeError: n.young is not a function'),
    '/c': {
      ...page({ loggedErrors: [error('RangeError: Invalid time value')] }),
      links: [{ url: '/gone', kind: 'meta', text: 'canonical' }],
    },
    '/gone': { status: 404, second: true },
  };
  const pages = { '/': { links: ['/a', '/b', '/c'] }, ...after };
  expect(verdicts(pages, baseline)).toEqual([
    'known warning uncaught-exception /a',
    'new error uncaught-exception /b',
    'uncompared error broken-link /gone',
    'uncompared warning logged-error /c',
  ]);
  const report = reportOn(pages, baseline);
  expect(report.baseline.notCompared.map(({ rule }) => rule).sort()).toEqual(['broken-link', 'logged-error']);
  expect(report.findings.filter((one) => failsGate(one, 'warning')).map(({ url }) => url)).toEqual([at('/b')]);
});

test('content that has gone is an error with a new fault, never with an old one, and has its own cause', async ({
  baselineOf,
}) => {
  const section = (name, parts) => ({ heading: name, chars: parts * 40, parts, rows: parts / 2, records: parts / 2 });
  const holding = (name, parts, facts) => page(facts, { sections: [section('Glazes', 2), section(name, parts)] });
  const old = { exceptions: [error('Error: The old one')] };
  const baseline = await baselineOf({
    '/a': holding('Reviews', 8, old),
    '/b': holding('Offers', 8),
    '/c': holding('Stores', 8, old),
  });
  const young = { exceptions: [error('Error: The old one'), error('TypeError: e.list is not iterable')] };
  const { findings } = reportOn(
    { '/a': holding('Reviews', 0, old), '/b': holding('Offers', 0), '/c': holding('Stores', 0, young) },
    baseline,
  );
  expect(
    findings
      .filter(({ rule }) => rule === 'content-lost')
      .map(({ severity, cause }) => `${severity} ${cause}`)
      .sort(),
  ).toEqual([
    'error a script threw "TypeError: e.list is not iterable"',
    'warning what stood under "Offers" has gone',
    'warning what stood under "Reviews" has gone',
  ]);
});

test("errors that reach the browser in the same words are told apart by the server's output", async ({
  baselineOf,
}) => {
  const masked = (digest) =>
    page({ loggedErrors: [{ ...error('Error: The message is left out in production'), digest }] });
  const [after, baseline] = [
    { '/a': masked('1'), '/b': masked('2') },
    await baselineOf({ '/a': page(), '/b': page() }),
  ];
  const faults = (report) => report.findings.filter(({ severity }) => severity === 'error');
  const plain = faults(reportOn(after, baseline));
  const serverOutput = Object.fromEntries(
    plain.map(({ id, url }) => [id, { text: `⨯ Error: no ${url.at(-1)}\n at f`, hasDigest: true }]),
  );
  expect(faults(reportOn(after, baseline, {}, { serverOutput })).map(({ cause }) => cause)).toEqual([
    'the server threw "Error: no a"',
    'the server threw "Error: no b"',
  ]);
  expect(faults(reportOn(after, baseline, { ignore: [{ cause: plain[0].cause }] }, { serverOutput }))).toEqual([]);
});

test('a changed answer names the keys that went and came', async ({ baselineOf }) => {
  const answering = (shape, view) => page({ requests: [request('/api/deals', { status: 200, shape })] }, view);
  const baseline = await baselineOf({ '/deals': answering(['[]', '[].name', '[].price']) });
  const after = answering(['[]', '[].name', '[].cost'], { placeholders: [{ token: '£NaN', text: '£NaN' }] });
  expect(reportOn({ '/deals': after }, baseline).findings[0].changedAnswer).toEqual({
    endpoint: 'GET /api/deals',
    gone: ['price'],
    added: ['cost'],
  });
});

test('rows that lost a part are a loss together with a renamed key, and not with a removed one', async ({
  baselineOf,
}) => {
  const listing = (keys, parts) =>
    page(
      { requests: [request('/api/shops', { status: 200, shape: ['[]', ...keys.map((key) => `[].${key}`)] })] },
      { sections: [{ heading: 'Shops', chars: parts * 20, parts, rows: 4, records: 4 }] },
    );
  const baseline = await baselineOf({ '/shops': listing(['name', 'street', 'hours'], 13) });
  expect(verdicts({ '/shops': listing(['name', 'address', 'hours'], 9) }, baseline)).toEqual([
    'new error content-lost /shops',
  ]);
  expect(verdicts({ '/shops': listing(['name', 'address', 'hours'], 13) }, baseline)).toEqual([]);
  expect(verdicts({ '/shops': listing(['name', 'hours'], 9) }, baseline)).toEqual([]);
});

test('a page whose only error was a new fault still serves as a baseline', async ({ baselineOf }) => {
  const merged = await baselineOf({ '/a': value('£NaN') }, { baseline: await baselineOf({ '/a': page() }) });
  expect(verdicts({ '/a': { status: 403, second: true } }, merged)).toEqual(['new error broken-link /a']);
});

test('a page that has lost its styles is an error, and a new design or a plain page is nothing', async ({
  baselineOf,
}) => {
  const styled = (styles) => page({}, { styles: { ...STYLED, ...styles } });
  const bare = { stylesheets: 0, boxes: 0, hasBase: false };
  const paths = ['/lost', '/reset', '/redesigned', '/made-plain'];
  const baseline = await baselineOf(Object.fromEntries(paths.map((path) => [path, styled()])));
  const after = {
    '/lost': styled(bare),
    '/reset': styled({ boxes: 0 }),
    '/redesigned': styled({ boxes: 1, classes: 9 }),
    '/made-plain': styled({ ...bare, classes: 0 }),
    '/terms': styled({ ...bare, classes: 2 }),
  };
  expect(verdicts(after, baseline)).toEqual(['new error unstyled-page /lost', 'new error unstyled-page /reset']);
  expect(verdicts(after, undefined)).toEqual(['uncompared warning unstyled-page /lost']);
});

test('pages that nothing leads to any more, and a new noindex, are warnings', async ({ baselineOf }) => {
  const before = {
    '/': { links: ['/a', '/b', '/c', '/items/1'] },
    '/a': { links: ['/a/deep'] },
    '/a/deep': {},
    '/b': { links: ['/b/deep'] },
    '/b/deep': {},
    '/c': {},
    '/items/1': {},
  };
  const baseline = await baselineOf(before);
  const after = {
    '/': { links: ['/b', '/c', '/items/2'] },
    '/b': { status: 500, second: true },
    '/c': { doc: doc({ noindex: true }) },
    '/items/2': {},
  };
  expect(verdicts(after, baseline)).toEqual([
    'new error broken-link /b',
    'new warning missing-page /a',
    'new warning missing-page /a/deep',
    'new warning new-noindex /c',
  ]);
  expect(verdicts(after, baseline, {}, { stopReason: 'max-time' }).join()).not.toContain('missing-page');
});
