import { heading, PROSE, problemsOf, request, showing, verdictOf } from '../../support/pages.js';
import { expect, test } from '../../support/test.js';

const TITLE = heading('Orders');
const full = (...requests) => showing([TITLE, PROSE], { requests });
const answering = (text, path, rest = {}) => showing([TITLE, text], { requests: [request(path, rest, text)] });

const WHOLE_PAGE = {
  blocks: [TITLE, { text: PROSE, area: 'main' }],
  drew: { chars: PROSE.length, parts: 2, text: PROSE.slice(0, 200) },
};

const NOTICE = PROSE.slice(0, 150);

const EMPTY_STATE = [TITLE, 'You have no orders yet. They appear here as soon as a customer has paid for one.'];
const UNNOTICED = { reaction: { blocks: [] } };

const NONE_YET = { chars: 41, parts: 3, text: 'No invoices' };
const RECORDS = { sections: [{ chars: 40, parts: 6, rows: 3, records: 3 }] };

const BROKEN = {
  'an empty state that names the request, drawn after later requests': showing([TITLE, 'You have no invoices yet.'], {
    requests: [
      request('/api/invoices', {
        reaction: {
          blocks: [{ text: 'You have no invoices yet.', area: 'main' }],
          drew: NONE_YET,
          drewInstead: NONE_YET,
        },
      }),
    ],
  }),
  '"not found" after HTML for data': answering('Job not found', '/api/jobs/2', { status: 200, outcome: 'not-data' }),
  'an empty state whose only request broke down unnoticed': showing(EMPTY_STATE, {
    requests: [request('/api/list', UNNOTICED)],
  }),
  'a long page that waited for its only request, whatever the name': full(
    request('/api/experiments', { reaction: { blocks: [], endedLoading: true } }),
  ),
  'an empty state that was there from the start': showing(EMPTY_STATE, {
    requests: [request('/api/list', { reaction: { blocks: [], endedLoading: true } })],
  }),
  'a notice in place of the page, after an answer that drew nothing': showing([TITLE, NOTICE], {
    requests: [
      request('/api/regions', { status: 200 }),
      request('/api/orders', {
        reaction: { blocks: [TITLE, { text: NOTICE, area: 'main' }], drew: { chars: 156, parts: 2, text: NOTICE } },
      }),
    ],
  }),
  'an error message': answering('Could not load your orders.', '/api/orders'),
  'a message in a language without phrases': answering('Imeshindikana kupakia.', '/api/orders'),
  'a misleading empty state': answering('No orders yet.', '/api/orders'),
  'a blank page': showing([], { requests: [request('/api/orders')] }),
  'HTML for data': showing([TITLE], { requests: [request('/api/orders', { status: 200, outcome: 'not-data' })] }),
  'an empty section': showing(
    [TITLE, PROSE, heading('Reviews')],
    { requests: [request('/api/reviews', { status: 404 })] },
    { holes: [{ label: 'ul', under: 'Reviews' }] },
  ),
  'data that nothing replaced': full(request('/api/prices', { status: null, outcome: 'cors' })),
  'a dashboard whose data is named like telemetry': answering('Failed to load.', '/api/analytics'),
  'a loader that ends and leaves its place empty': showing(
    [TITLE, PROSE],
    { requests: [request('/views/table.html', { status: 404, reaction: { blocks: [], endedLoading: true } })] },
    { holes: [{ label: 'div#outlet' }] },
  ),
  'HTML for data that was asked by POST': showing([TITLE], {
    requests: [
      request('/api/orders/filter', { method: 'POST', status: 200, outcome: 'not-data', reaction: { blocks: [] } }),
    ],
    consoleErrors: ['TypeError: orders.map is not a function'],
  }),
  'a long refusal': full(request('/api/tokens', { status: 403, reaction: WHOLE_PAGE })),
  'a long empty state': showing([TITLE, PROSE], { requests: [request('/api/orders', { reaction: WHOLE_PAGE })] }),
  'a refusal with no way to sign in': answering('Something went wrong.', '/api/orders', { status: 403 }),
};

for (const [name, facts] of Object.entries(BROKEN)) {
  test(`fires, and alone, on ${name}`, () => expect(verdictOf(facts)).toEqual(['failed-request']));
}

const FAILED_RUN = ['Failed', '2 tasks', '3 retries'].map((text) => ({ text, area: 'main', alarm: 'named' }));
const reactingWith = (block) => ({ blocks: [block], drew: { chars: block.text.length, parts: 1, text: block.text } });

const WARNED = {
  'a request that is named after a long page': full(request('/api/likes/page', UNNOTICED)),
  'the last of several requests, after which another is said to have found nothing': showing(
    [TITLE, 'No open orders yet.'],
    {
      requests: [
        request('/api/open-orders', { status: 200, shape: ['[]'] }),
        request('/api/devices', { reaction: reactingWith({ text: 'No open orders yet.', area: 'main' }) }),
      ],
    },
  ),
  'a request beside a table that a socket keeps filling': showing(
    [TITLE, PROSE, 'Depth'],
    {
      requests: [
        request('/feed', { status: null, outcome: 'ok', transport: 'websocket' }),
        request('/api/units', { reaction: reactingWith({ text: 'Depth', area: 'main' }) }),
      ],
    },
    RECORDS,
  ),
  'a side request of a page that has its records, beside some empty list': showing(
    [TITLE, PROSE],
    { requests: [request('/api/units', UNNOTICED)] },
    { holes: [{ label: 'ul' }], ...RECORDS },
  ),
  'the only request of a short page, which was refused and not waited for': showing(EMPTY_STATE, {
    requests: [request('/api/kernels', { status: 400, ...UNNOTICED })],
  }),
  'the only request of a long page that did not wait for it': full(request('/api/likes', UNNOTICED)),
  'a request beside the one that found the list empty': showing(EMPTY_STATE, {
    requests: [request('/api/list', { status: 200, shape: ['[]'] }), request('/api/couriers', UNNOTICED)],
  }),
  'a socket for updates behind a short list': showing([TITLE, 'No results'], {
    requests: [
      request('/api/updates', { status: null, outcome: 'network-error', transport: 'websocket' }),
      request('/api/orders', { status: 200 }),
    ],
  }),
  'a 404 beside a list of failed records': showing(
    [TITLE, PROSE, ...FAILED_RUN, { ...FAILED_RUN[0], text: '0 logs' }],
    {
      requests: [
        request('/api/searches', { status: 404, reaction: reactingWith({ ...FAILED_RUN[0], text: '0 logs' }) }),
      ],
    },
  ),
  'a list that stays empty though the endpoint has answered too': showing(
    [TITLE, PROSE],
    {
      requests: [
        request('/api/count?all', { status: 200 }),
        request('/api/count?failed', { reaction: { blocks: [] } }),
      ],
    },
    { holes: [{ label: 'tbody' }] },
  ),
  'the last of several requests, after which the others are drawn': full(
    request('/api/orders', { status: 200, shape: ['[].id'] }),
    request('/api/routes', { reaction: WHOLE_PAGE }),
  ),
  'a feature that the server lacks': answering('No deployments yet.', '/api/deployments', { status: 501 }),
  'a third party': full(request('https://widgets.example/feed')),
  'an extra': full(request('/api/feature-flags')),
  'a fallback': showing([TITLE, PROSE], { requests: [request('/api/orders', {}, PROSE)] }),
  'a 404 that means none': answering('Your basket is empty.', '/api/basket', { status: 404 }),
};

for (const [name, facts] of Object.entries(WARNED)) {
  test(`only warns of ${name}`, () => expect(verdictOf(facts)).toEqual(['failed-request warning']));
}

const FINE = {
  telemetry: full(request('/api/events', { method: 'POST' })),
  'a cancelled request': full(request('/api/orders', { status: null, outcome: 'cancelled' })),
  'a prefetch': full(request('/api/next', { prefetch: true })),
  'a retry that worked': full(request('/api/orders'), request('/api/orders', { status: 200 })),
  'a session check on a short page': showing([TITLE], { requests: [request('/api/me', { status: 401 })] }),
  'a session check before an article with an unlucky title': showing([heading('Lost and not found'), PROSE], {
    requests: [request('/api/me', { status: 401 }, `Lost and not found ${PROSE}`)],
  }),
  'a lack of credentials that the page explains at length': full(
    request('/api/tokens', { status: 401, reaction: WHOLE_PAGE }),
  ),
  'a prompt to sign in': answering('Please sign in to see your orders.', '/api/orders', { status: 401 }),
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

test('a call that fails behind every complete page is a warning', () => {
  const pages = ['/a', '/b', '/c'].map((path) => [
    path,
    showing([heading(path), PROSE], { requests: [request('/api/sync')] }),
  ]);
  expect(problemsOf(Object.fromEntries(pages)).map(({ severity }) => severity)).toEqual(Array(3).fill('warning'));
});

test('a call that fails behind every page is an error where it is what an empty table is about', () => {
  const requests = [request('/api/plugins', UNNOTICED)];
  const others = ['/a', '/b', '/c'].map((path) => [path, showing([heading(path), PROSE], { requests })]);
  const table = showing(EMPTY_STATE, { requests }, { holes: [{ label: 'tbody' }] });
  const errorsAt = (path) =>
    problemsOf({ ...Object.fromEntries(others), [path]: table }).filter(({ severity }) => !severity);
  expect(errorsAt('/plugins/-')).toMatchObject([{ path: '/plugins/-' }]);
  expect(errorsAt('/archive')).toEqual([]);
});

test('an exception that short pages with records throw too blanks none', () => {
  const exceptions = [{ message: 'AxiosError: q', atMs: 5 }];
  const lists = ['/a', '/b', '/c'].map((path) => [path, showing([heading(path), 'North'], { exceptions }, RECORDS)]);
  const menu = showing([heading('Models')], { exceptions }, { holes: [{ label: 'div.list' }] });
  const errorsIn = (pages) => problemsOf(pages).filter(({ rule }) => rule === 'blank-page');
  expect(errorsIn({ '/menu': menu })).toHaveLength(1);
  expect(errorsIn({ ...Object.fromEntries(lists), '/menu': menu })).toEqual([]);
});

test('a message is not blamed on a failure that was seen to draw nothing', () => {
  const requests = [request('/api/access', { status: 404, ...UNNOTICED })];
  const [error] = problemsOf({ '/store': showing([PROSE.slice(0, 62), 'Something went wrong.'], { requests }) }).filter(
    ({ rule }) => rule === 'error-page',
  );
  expect(error.message).toBe('The page shows "Something went wrong." in place of its content.');
});

test('with the rule off, the symptom speaks', () => {
  const rules = { 'failed-request': 'off' } as const;
  expect(verdictOf(BROKEN['a blank page'], '/page', { rules })).toEqual(['blank-page']);
});

test('a logo alone is a blank page only when something of its own has failed', () => {
  const splash = (facts, name = 'svg 2589') => showing([], facts, { media: 1, objects: [{ kind: 'media', name }] });
  const requests = [request('/api/leader', { reaction: { blocks: [] } })];
  expect(verdictOf(splash({ requests }))).toContain('blank-page');
  expect(verdictOf(splash({ exceptions: [{ message: 'TypeError: boot is not a function', atMs: 5 }] }))).toEqual([
    'blank-page',
  ]);
  expect(verdictOf(splash({}))).toEqual([]);
  expect(verdictOf(splash({ requests }, 'canvas#map'))).toEqual(['failed-request warning']);
  expect(
    verdictOf(splash({ requests: [request('https://widgets.example/feed', { reaction: { blocks: [] } })] })),
  ).toEqual(['failed-request warning']);
});

test('a list that looks empty while its own request stays open has failed, unlike one beside a long poll', () => {
  const waitingFor = (path) =>
    showing(EMPTY_STATE, {
      ended: 'deadline',
      requests: [request(path, { status: null, outcome: 'pending', reaction: { blocks: [] } })],
    });
  expect(verdictOf(waitingFor('/api/orders'), '/orders')).toEqual(['failed-request']);
  expect(verdictOf(waitingFor('/api/changes'), '/orders')).toEqual([]);
});

test('a loader under a logo, with nothing else, is stuck however small it is', () => {
  const loader = {
    label: 'Loading...',
    sign: 'name',
    areaPx: 100,
    alone: false,
    endsFeed: false,
    inline: false,
    isDot: true,
  };
  const under = (name) =>
    showing(
      [{ text: 'Loading...', area: 'other', role: 'loader' }],
      {},
      { media: 1, objects: [{ kind: 'media', name }], loaders: [loader] },
    );
  expect(verdictOf(under('div.logo 0'))).toEqual(['stuck-loading']);
  expect(verdictOf(under('canvas#map 0'))).toEqual([]);
});

test('a blank page is blamed on the request that it awaited, and not on a long poll beside it', () => {
  const open = { status: null, outcome: 'pending' };
  const requests = [request('/api/events', open), request('/api/config', { ...open, reaction: { blocks: [] } })];
  const problems = problemsOf({ '/': showing([], { ended: 'deadline', requests }) });
  expect(problems).toMatchObject([{ cause: 'GET /api/config never answered' }]);
});

test('a page with an empty table and no data of its own has failed, though all pages make the request', () => {
  const table = (rest, own = []) =>
    showing(
      EMPTY_STATE,
      { ended: 'deadline', requests: [request('/api/jobs', { method: 'POST', ...rest }), ...own] },
      { holes: [{ label: 'tbody' }] },
    );
  const others = Object.fromEntries(
    ['a', 'b', 'c', 'd'].map((name) => [
      `/${name}`,
      showing([heading(name), `${name} ${PROSE}`], {
        requests: [request('/api/jobs', { method: 'POST', status: 200 })],
      }),
    ]),
  );
  const errorsOn = (facts, site = others) =>
    problemsOf({ ...site, '/page': facts }).flatMap(({ severity, message }) => (severity ? [] : message));
  const hanging = table({ status: null, outcome: 'pending', ...UNNOTICED });
  expect(errorsOn(table(UNNOTICED))).toEqual(['POST /api/jobs answered 500, and the page left tbody empty.']);
  expect(errorsOn(hanging)).toEqual(['POST /api/jobs never answered, and the page left tbody empty.']);
  expect(errorsOn(hanging, {}), 'a long poll, which answers on no page').toEqual([]);
  expect(errorsOn(table(UNNOTICED, [request('/api/orders', { status: 200, shape: ['[]'] })]))).toEqual([]);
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
