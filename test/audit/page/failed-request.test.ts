import { heading, PROSE, problemsOf, request, showing, verdictOf } from '../../support/pages.js';
import { expect, test } from '../../support/test.js';

const TITLE = heading('Orders');
const block = (text, rest = {}) => ({ text, area: 'main', ...rest });
const full = (...requests) => showing([TITLE, PROSE], { requests });
const answering = (text, path, rest = {}) => showing([TITLE, text], { requests: [request(path, rest, text)] });
/** What the experiment saw the page draw when the request failed. */
const drawing = (...blocks) => {
  const text = blocks.map((one) => one.text).join(' ');
  return { reaction: { blocks, drew: { chars: text.length, parts: blocks.length, text: text.slice(0, 200) } } };
};

const EMPTY_STATE = [TITLE, 'You have no orders yet. They appear here as soon as a customer has paid for one.'];
const UNNOTICED = { reaction: { blocks: [] } };
const WHOLE_PAGE = drawing(TITLE, block(PROSE));
const RECORDS = { sections: [{ chars: 40, parts: 6, rows: 3, records: 3 }] };
const OPEN = { status: null, outcome: 'pending' };

/** By the row of the table that decides. */
const CASES = {
  observed: {
    'an error message': answering('Could not load your orders.', '/api/orders'),
    'a message in the middle of a long page': showing([TITLE, 'Failed to fetch', PROSE], {
      requests: [request('/api/stock', drawing(block('Failed to fetch')))],
    }),
    'the status, in any language': full(request('/api/stock', { status: 503, ...drawing(block('Hali 503')) })),
    "the server's own words": full(
      request('/api/stock', { body: '{"message":"ghala limefungwa"}', ...drawing(block('ghala limefungwa')) }),
    ),
    '"not found" after HTML for data': answering('Job not found', '/api/jobs/2', { status: 200, outcome: 'not-data' }),
    'a blank page': showing([], { requests: [request('/api/orders')] }),
    'a refusal with no way to sign in': answering('Something went wrong.', '/api/orders', { status: 403 }),
    'a dashboard whose data is named like telemetry': showing([TITLE, PROSE, 'Failed to load.'], {
      requests: [request('/api/events', { method: 'POST', ...drawing(block('Failed to load.')) })],
    }),
    'text that is all translation keys': showing(['home.title', 'home.intro', 'menu.shop', 'menu.about'], {
      requests: [request('/lang/de.json', { status: 200, outcome: 'not-data', ...UNNOTICED })],
    }),
  },
  'not-needed': {
    'a feature that the server lacks': answering('No deployments yet.', '/api/deployments', { status: 501 }),
    'a 404 that means none': answering('Your basket is empty.', '/api/basket', { status: 404 }),
    'a third party': full(request('https://widgets.example/feed')),
    "the site's own tracker": full(request('/api/events', { method: 'POST' })),
    'an answer that the page never looks at': showing([TITLE], { requests: [request('/api/warm', { unread: true })] }),
    'a 404 beside a list of failed records': showing(
      [TITLE, PROSE, block('2 retries', { alarm: 'named' }), block('0 logs', { alarm: 'named' })],
      { requests: [request('/api/searches', { status: 404, ...drawing(block('0 logs', { alarm: 'named' })) })] },
    ),
  },
  incomplete: {
    'errors in place of the data for a list, on a long page': showing(
      [TITLE, PROSE],
      { requests: [request('/graphql', { status: 200, outcome: 'error-body', ...UNNOTICED })] },
      { holes: [{ label: 'ul#list' }] },
    ),
    'an empty section': showing(
      [TITLE, PROSE, heading('Reviews')],
      { requests: [request('/api/reviews', { status: 404 })] },
      { holes: [{ label: 'ul', under: 'Reviews' }] },
    ),
    'a loader with a space in its text, beside other content': showing(
      [TITLE, PROSE],
      { requests: [request('/api/reviews', UNNOTICED)] },
      { loaders: [{ label: 'Inapakia ...', sign: 'name', areaPx: 900, alone: false, endsFeed: false, inline: false }] },
    ),
    'a loader that ends and leaves its place empty': showing(
      [TITLE, PROSE],
      { requests: [request('/views/table.html', { status: 404, reaction: { blocks: [], endedLoading: true } })] },
      { holes: [{ label: 'div#outlet' }] },
    ),
  },
  inferred: {
    'a toast in a language without phrases': full(
      request('/api/prices', drawing(block('Imeshindikana', { overlay: 'banner' }))),
    ),
    'a message in a language without phrases': answering('Imeshindikana kupakia.', '/api/orders'),
    'a misleading empty state': answering('No orders yet.', '/api/orders'),
    'a long empty state': full(request('/api/orders', WHOLE_PAGE)),
    'a long refusal': full(request('/api/tokens', { status: 403, ...WHOLE_PAGE })),
    'an empty state that was there from the start': showing(EMPTY_STATE, {
      requests: [request('/api/list', UNNOTICED)],
    }),
    'a long page that waited for its only request, whatever the name': full(
      request('/api/experiments', { reaction: { blocks: [], endedLoading: true } }),
    ),
  },
  'did-without': {
    'a side request of a page that has its records, beside some empty list': showing(
      [TITLE, PROSE],
      { requests: [request('/api/units', UNNOTICED)] },
      { holes: [{ label: 'ul' }], ...RECORDS },
    ),
    'a request beside the one that found the list empty': showing(EMPTY_STATE, {
      requests: [request('/api/list', { status: 200, shape: ['[]'] }), request('/api/couriers', UNNOTICED)],
    }),
    'the last of several requests, after which the others are drawn': showing(
      [TITLE, 'North pier'],
      {
        requests: [
          request('/api/orders', { status: 200, shape: ['[]', '[].id'] }),
          request('/api/routes', drawing(block('North pier'))),
        ],
      },
      RECORDS,
    ),
  },
  'no-sign': {
    'a widget at rest that is named like a loader': showing(
      [TITLE, PROSE],
      { requests: [request('/api/likes', UNNOTICED)] },
      {
        loaders: [
          { label: 'Nothing to report', sign: 'name', areaPx: 900, alone: false, endsFeed: false, inline: false },
        ],
      },
    ),
    'the only request of a long page that did not wait for it': full(request('/api/likes', UNNOTICED)),
  },
};

for (const [row, cases] of Object.entries(CASES)) {
  const severity = ['observed', 'incomplete', 'inferred'].includes(row) ? undefined : 'warning';
  for (const [name, facts] of Object.entries(cases)) {
    test(`${row}: ${name}`, () => {
      expect(problemsOf({ '/page': facts })).toMatchObject([{ rule: 'failed-request', severity, row }]);
    });
  }
}

const FINE = {
  "another site's tracker": full(request('https://stats.example/collect', { method: 'POST' })),
  'a cancelled request': full(request('/api/orders', { status: null, outcome: 'cancelled' })),
  'a prefetch': full(request('/api/next', { prefetch: true })),
  'a retry that worked': full(request('/api/orders'), request('/api/orders', { status: 200 })),
  'a session check on a short page': showing([TITLE], { requests: [request('/api/me', { status: 401 })] }),
  'a session check before an article with an unlucky title': showing([heading('Lost and not found'), PROSE], {
    requests: [request('/api/me', { status: 401 }, `Lost and not found ${PROSE}`)],
  }),
  'a lack of credentials that the page explains at length': full(
    request('/api/tokens', { status: 401, ...WHOLE_PAGE }),
  ),
  'a prompt to sign in': answering('Please sign in to see your orders.', '/api/orders', { status: 401 }),
  'a refused probe whose fallback draws an article about errors': full(
    request('/docs/500/index.md', {
      status: 403,
      reaction: {
        ...drawing(heading('500 Internal Server Error'), block(PROSE)).reaction,
        drewInstead: WHOLE_PAGE.reaction.drew,
      },
    }),
    request('/docs/500.md', { status: 200 }, PROSE),
  ),
};

for (const [name, facts] of Object.entries(FINE)) {
  test(`says nothing of ${name}`, () => expect(verdictOf(facts)).toEqual([]));
}

test('one endpoint is one cause, whatever the id or slug', () => {
  const failing = (path) => answering('Something went wrong.', path);
  const problems = problemsOf({
    '/items/1': failing('/api/items/1'),
    '/items/22': failing('/api/items/22?lang=en'),
    '/items/blue-jug': failing('/api/items/blue-jug'),
  });
  expect(problems.map(({ cause }) => cause)).toEqual(Array(3).fill('GET /api/items/:id answered 500'));
  expect(problems[0]?.message).toBe('GET /api/items/1 answered 500, and the page shows "Something went wrong.".');
});

test('a request is named with its query, and one script that serves every route has a cause for each', () => {
  const failing = (path) => answering('Something went wrong.', path);
  const problems = problemsOf({
    '/feed': failing('/api/feed?page=2'),
    '/cart': failing('/index.php?route=cart&nonce=b3f0a'),
  });
  expect(problems).toMatchObject([
    { cause: 'GET /api/feed answered 500', message: expect.stringContaining('/api/feed?page=2 ') },
    {
      cause: 'GET /index.php?route=cart answered 500',
      message: expect.stringContaining('/index.php?route=cart&nonce=b3f0a '),
    },
  ]);
});

test('a call that fails behind every page is an error only where it is what an empty table is about', () => {
  const requests = [request('/api/plugins', UNNOTICED)];
  const others = ['/a', '/b', '/c'].map((path) => [path, showing([heading(path), PROSE], { requests })]);
  const table = showing(EMPTY_STATE, { requests }, { holes: [{ label: 'tbody' }] });
  const errorsAt = (path) =>
    problemsOf({ ...Object.fromEntries(others), [path]: table }).filter(({ severity }) => !severity);
  expect(errorsAt('/plugins/-')).toMatchObject([{ path: '/plugins/-' }]);
  expect(errorsAt('/archive')).toEqual([]);
  expect(errorsAt('/settings/api'), 'named like a folder of the request').toEqual([]);
});

test('with the rule off, a page that failed as a whole still has its error', () => {
  const rules = { 'failed-request': 'off' } as const;
  expect(verdictOf(CASES.observed['a blank page'], '/page', { rules })).toEqual(['blank-page']);
  expect(verdictOf(CASES.incomplete['an empty section'], '/page', { rules })).toEqual([]);
});

test('a list that looks empty while its own request stays open has failed, unlike one beside a long poll', () => {
  const waitingFor = (path) =>
    showing(EMPTY_STATE, { ended: 'deadline', requests: [request(path, { ...OPEN, ...UNNOTICED })] });
  expect(verdictOf(waitingFor('/api/orders'), '/orders')).toEqual(['failed-request']);
  expect(verdictOf(waitingFor('/api/changes'), '/orders')).toEqual([]);
});

test('a request that stays open is no long poll if it answers on other pages', () => {
  const jobs = (rest) => [request('/api/jobs', { method: 'POST', ...rest })];
  const hanging = showing(
    EMPTY_STATE,
    { ended: 'deadline', requests: jobs({ ...OPEN, ...UNNOTICED }) },
    { holes: [{ label: 'tbody' }] },
  );
  const answered = showing([heading('Jobs'), PROSE], { requests: jobs({ status: 200 }) });
  expect(problemsOf({ '/': answered, '/page': hanging })).toMatchObject([
    { message: 'POST /api/jobs never answered, and the page left tbody empty.' },
  ]);
  expect(problemsOf({ '/page': hanging })).toEqual([]);
});

test('content that only the experiment has cost is not held against the page', () => {
  const listing = (rows, rest) =>
    showing(
      [TITLE, ...Array(rows).fill('Order')],
      { requests: [request('/api/kernels', { status: 404, ...rest })] },
      {
        holes: rows ? [] : [{ label: 'ul' }],
        sections: [{ heading: 'Orders', chars: rows * 5, parts: rows, rows, records: 0 }],
      },
    );
  const { second: _, ...tried } = listing(0, UNNOTICED);
  const drewInstead = { chars: 25, parts: 5, text: 'Order' };
  expect(verdictOf({ ...listing(5, { drewInstead }), second: tried })).toEqual(['failed-request warning']);
  expect(verdictOf({ ...listing(0, {}), second: tried })).toEqual(['failed-request']);
});
