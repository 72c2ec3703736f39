import { at } from '../../support/facts.js';
import { heading, PROSE, problemsOf, request, showing } from '../../support/pages.js';
import { expect, test } from '../../support/test.js';

const UNNOTICED = { reaction: { blocks: [] } };
const errorsIn = (pages) => problemsOf(pages).filter(({ severity }) => !severity);
const errorOn = (facts, site = {}) =>
  problemsOf({ ...site, '/page': facts }).find(
    ({ path, severity, row }) => path === '/page' && !severity && /observed|incomplete|inferred/.test(row),
  );

test('the fault whose status or words are on screen is blamed', () => {
  const requests = [request('/api/a'), request('/api/b', { status: 403 }), request('/api/c', { body: 'disk is full' })];
  expect(errorOn(showing([heading('Error 403')], { requests })).cause).toBe('GET /api/b answered 403');
  expect(errorOn(showing([heading('Error: disk is full')], { requests })).cause).toBe('GET /api/c answered 500');
});

test('then the one that the experiment tied to the damage', () => {
  const reaction = { blocks: [heading('Something went wrong')] };
  const requests = [request('/api/a', UNNOTICED), request('/api/b', { status: 400, reaction })];
  expect(errorOn(showing(reaction.blocks, { requests })).cause).toBe('GET /api/b answered 400');

  const open = { status: null, outcome: 'pending' };
  const waiting = [request('/api/changes', open), request('/api/config', { ...open, ...UNNOTICED })];
  expect(errorOn(showing([], { ended: 'deadline', requests: waiting })).cause).toBe('GET /api/config never answered');
});

test('a message is not blamed on a failure that was seen to draw nothing', () => {
  const requests = [request('/api/access', { status: 404, ...UNNOTICED })];
  expect(errorOn(showing(['Something went wrong.'], { requests })).message).toBe(
    'The page shows "Something went wrong." in place of its content.',
  );
});

test('a script that fails on every page is not the cause of a 500 on one, however short the pages are', () => {
  const failedAssets = [{ url: at('/custom.js'), kind: 'script', reason: 'HTTP 404' }];
  const holes = [{ label: 'section', under: 'For sale' }];
  const stock = (name) => [
    `/${name}`,
    showing(
      [heading(name), 'Top shelf'],
      { failedAssets, requests: [request(`/api/${name}`, { status: 200 }, 'Top shelf')] },
      { holes },
    ),
  ];
  const failing = showing([heading('Mugs')], { failedAssets, requests: [request('/api/mugs', UNNOTICED)] }, { holes });
  expect(errorsIn({ ...Object.fromEntries(['bowls', 'jugs', 'vases'].map(stock)), '/mugs': failing })).toMatchObject([
    { path: '/mugs', cause: 'GET /api/mugs answered 500' },
  ]);
});

test('an exception that every complete page has is not the cause of a blank one', () => {
  const usual = { requests: [request('/api/probe', { status: 404 })], exceptions: [{ message: 'Error: no widget' }] };
  const site = Object.fromEntries(['a', 'b', 'c'].map((name) => [`/${name}`, showing([heading(name), PROSE], usual)]));
  const blank = showing([], { ...usual, exceptions: [...usual.exceptions, { message: 'TypeError: rows is null' }] });
  expect(errorOn(blank, site)).toMatchObject({ rule: 'blank-page', cause: 'a script threw "TypeError: rows is null"' });
});

test('faults that are as likely as each other are counted, and not guessed between', () => {
  const error = errorOn(showing([], { requests: ['c', 'a', 'b'].map((name) => request(`/api/${name}`, UNNOTICED)) }));
  expect(error.message).toBe('GET /api/a answered 500, beside 2 other faults, and the page stayed blank.');
  expect(error.evidence.otherFaults).toEqual(['GET /api/b answered 500', 'GET /api/c answered 500']);
});

test('a style sheet that never answers is named as the cause of a blank page', () => {
  const blank = showing([], { ended: 'deadline', pendingAssets: [{ url: at('/site.css'), kind: 'style' }] });
  expect(errorOn(blank).message).toBe('The page is blank, after the file /site.css never answered.');
});

test("a host that this machine cannot reach does not excuse a page's own crash", () => {
  const offline = { status: null, outcome: 'network-error', detail: 'ERR_INTERNET_DISCONNECTED' };
  const requests = [request('https://news.example/latest', offline)];
  const exceptions = [{ message: 'TypeError: rows is null', atMs: 5 }];
  expect(errorOn(showing([], { requests, exceptions })).cause).toBe('a script threw "TypeError: rows is null"');
  expect(errorOn(showing([], { requests }))).toBeUndefined();
});
