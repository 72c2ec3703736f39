import { expect, test } from '@playwright/test';
import { followUps, suspicionOf } from '../../src/audit/index.js';
import { GONE, linked } from '../support/audit.js';
import { options, render, savedCrawl, view, visit } from '../support/facts.js';

test('what looks dead or empty gets a second load; what turns the crawler away does not', () => {
  const isSuspect = (facts) => suspicionOf(visit('/', facts), options()) !== undefined;
  const blank = { render: render({ view: view({ blocks: [] }) }) };
  const timeout = { failure: { kind: 'timeout', message: '' } };
  expect([{ status: 404 }, { status: 500 }, timeout, blank].map(isSuspect)).not.toContain(false);
  expect([{}, { status: 403 }, { status: 429 }, { status: 503, challenged: true }].map(isSuspect)).not.toContain(true);
});

test('a dead target that was seen once is asked for again', () => {
  const crawl = savedCrawl(linked({ '/once': { status: 404 }, '/twice': GONE }));
  expect(followUps(crawl, options())).toEqual([{ kind: 'second-load', targetId: crawl.idOf('/once') }]);
});

test('a broken target gets one picture of a referrer, once', () => {
  const pages = { '/': { links: ['/a', '/gone'] }, '/a': { links: ['/gone'] }, '/gone': GONE };
  const crawl = savedCrawl(pages);
  expect(followUps(crawl, options())).toEqual([{ kind: 'referrer', targetId: crawl.idOf('/gone'), referrerId: 1 }]);
  expect(followUps(crawl, options({ screenshots: 'none' }))).toEqual([]);
  expect(followUps(crawl, options({ render: false }))).toEqual([]);
  expect(followUps(savedCrawl(pages, { shots: [{ target: '/gone', referrer: '/' }] }), options())).toEqual([]);
});

test('pictures are bounded, also over several rounds', () => {
  const paths = Array.from({ length: 80 }, (_, n) => `/gone/${n + 10}`);
  const pages = linked(Object.fromEntries(paths.map((path) => [path, GONE])));
  expect(followUps(savedCrawl(pages), options())).toHaveLength(50);
  const shots = paths.slice(0, 50).map((target) => ({ target, referrer: '/' }));
  expect(followUps(savedCrawl(pages, { shots }), options())).toEqual([]);
});

test('an asset that failed in one load only is tried in another, even without screenshots', () => {
  const crawl = savedCrawl({
    '/': { links: [{ url: '/a.png', kind: 'image', loaded: 'not a valid image' }] },
    '/a.png': { contentType: 'image/png' },
  });
  expect(followUps(crawl, options({ screenshots: 'none' }))).toEqual([
    { kind: 'referrer', targetId: 2, referrerId: 1 },
  ]);
});

test('a placeholder gets one picture, which points at it', () => {
  const prices = { render: render({ view: view({ placeholders: [{ token: 'NaN', text: '£NaN' }] }) }) };
  const crawl = savedCrawl(linked({ '/pots': prices, '/vases': prices }));
  const probes = followUps(crawl, options())
    .filter(({ kind }) => kind === 'probe')
    .map((probe) => ({ ...probe, visit: visit(probe.url, { status: 404 }) }));
  const pictures = (settings) => followUps({ ...crawl, probes: () => probes }, options(settings));
  expect(pictures({})).toEqual([
    { kind: 'thumbnail', targetId: crawl.idOf('/pots'), pointer: { to: 'text', value: '£NaN' } },
  ]);
  expect(pictures({ screenshots: 'none' })).toEqual([]);
});
