import { audit } from '../../../src/audit/index.js';
import type { Block, Loader } from '../../../src/model/view.js';
import { at, options, savedCrawl } from '../../support/facts.js';
import { heading, PROSE, problemsOf, request, showing, verdictOf } from '../../support/pages.js';
import { expect, test } from '../../support/test.js';

const block = (text, rest: Partial<Block>): Block => ({ text, area: 'main', ...rest });
const BUG = "TypeError: Cannot read properties of undefined (reading 'map')";
const FRAME = [block('Field notes', { area: 'frame' }), block('Imprint', { area: 'frame', role: 'link' })];
const SPINNER: Loader = {
  label: 'div.spinner',
  sign: 'name',
  areaPx: 900,
  alone: true,
  endsFeed: false,
  inline: false,
};
const CAUGHT = { message: 'Error: no rating', atMs: 30 };
const LOGGED = { consoleErrors: [BUG] };

const MESSAGES = [
  'Something went wrong',
  '500 Internal Server Error',
  'Es ist ein Fehler aufgetreten.',
  "Une erreur s'est produite.",
  'Se ha producido un error.',
  'Algo deu errado',
  'Что-то пошло не так',
  'エラーが発生しました',
  '页面加载失败',
  '오류가 발생했습니다',
  'حدث خطأ ما',
  'システムエラー',
  'Det lyckades inte. Försök igen senare.',
  'SQLSTATE[HY000] [2002] Connection refused',
  'FATAL: Connection to the PostgreSQL database failed',
  'We are performing scheduled maintenance',
  'Wir führen Wartungsarbeiten durch',
];

for (const text of MESSAGES) {
  test(`"${text}" is an error in place of content, and none above an article`, () => {
    expect(verdictOf(showing([heading(text)]))).toEqual(['error-page']);
    expect(verdictOf(showing([heading(text), PROSE]))).toEqual([]);
  });
}

const CASES: Record<string, [ReturnType<typeof showing>, string[]]> = {
  "a framework's screen": [showing([PROSE], {}, { screen: { name: 'Blazor', text: 'Reload' } }), ['error-page']],
  'a boundary around one widget': [
    showing([heading('Sales'), PROSE, block('Something went wrong.', { afterError: true })], LOGGED),
    ['error-page'],
  ],
  'a caught crash in any language': [
    showing([block('Hitilafu imetokea', { afterError: true })], LOGGED),
    ['error-page'],
  ],
  'a logged error on a full page': [showing([heading('Sales'), block(PROSE, { afterError: true })], LOGGED), []],
  'a sample in a manual': [
    showing([heading('Errors'), 'You may see:', block(BUG, { role: 'code' })]),
    ['error-page warning'],
  ],
  'a message that is explained': [
    showing([heading('Help'), 'An error occurred.', 'This appears when the timetable file has been damaged.']),
    ['error-page warning'],
  ],
  'a line of a changelog': [
    showing([heading('Changelog'), heading('1.4'), 'Fixed: export failed to load']),
    ['error-page warning'],
  ],
  'a short post that cannot find something': [
    showing([heading('Changing my address'), 'By Ada, 3 May', 'I cannot find the button.']),
    ['error-page warning'],
  ],
  'a boundary in unusual words, after the Error was logged': [
    showing([heading('Well, that was not the plan', { afterError: true })], { loggedErrors: [CAUGHT] }, { media: 1 }),
    ['error-page'],
  ],
  'an Error that is logged behind a full page': [showing([PROSE], { loggedErrors: [CAUGHT] }), ['logged-error']],
  'a logged string': [showing([heading('Sales', { afterError: true })], { consoleErrors: ['Error: no theme'] }), []],
  'an Error that only repeats a refused request': [
    showing([PROSE], {
      requests: [request('/api/me', { status: 401 })],
      loggedErrors: [{ message: 'AxiosError: Request failed with status code 401', atMs: 9 }],
    }),
    [],
  ],
  'an error overlay on a complete page': [
    showing([heading('Sales'), PROSE, block('Something went wrong', { overlay: 'dialog' })], {}, { covered: true }),
    ['error-page'],
  ],
  'a router that never comes to rest': [showing([PROSE], { routeLoop: [at('/b'), at('/a')] }), ['route-loop']],
  'a request that never stops': [
    showing([PROSE], { refetchLoop: { url: at('/api/cart'), method: 'GET', count: 90 } }),
    ['refetch-loop'],
  ],
  "an embed that the site's policy refuses": [
    showing([PROSE], { violations: [{ directive: 'frame-src', url: 'https://maps.example/embed' }] }),
    ['policy-violation'],
  ],
  "a program's own error above its long trace": [
    showing(
      [heading('Returns'), block(BUG, { alarm: 'styled' }), block(PROSE.repeat(3), { role: 'code' })],
      {},
      { codeBlocks: 1 },
    ),
    ['error-page'],
  ],
  'the same in a manual, which explains it': [
    showing(
      [heading('Help'), block(BUG, { alarm: 'styled' }), block('rows.map(f)', { role: 'code' }), PROSE],
      {},
      { codeBlocks: 1 },
    ),
    [],
  ],
  'a bare stack trace': [showing([block(`${BUG} at render (/app/view.js:3:9)`, { role: 'code' })]), ['error-page']],
  'a frame around nothing': [showing(FRAME), ['blank-page']],
  'one short line': [showing([...FRAME, 'Closed today.']), []],
  'a picture alone': [showing(FRAME, {}, { media: 1 }), []],
  'a page that is only a menu': [showing([FRAME[1] as Block], {}, { hasMain: false }), []],
  'a title over a list that a crash left empty': [
    showing([heading('Orders')], { exceptions: [{ message: BUG, atMs: 40 }] }, { holes: [{ label: 'ul' }] }),
    ['blank-page'],
  ],
  'a blank page whose script was blocked': [
    showing([], { blocked: ['https://cdn.example/a.js'] }),
    ['blank-page warning'],
  ],
  'a spinner under a title': [showing([heading('Orders')], {}, { loaders: [SPINNER] }), ['stuck-loading']],
  'a spinner at the end of a feed': [showing([PROSE], {}, { loaders: [{ ...SPINNER, endsFeed: true }] }), []],
  'a value never filled in': [
    showing([PROSE], {}, { placeholders: [{ token: 'NaN', text: 'Total: NaN' }] }),
    ['placeholder-text'],
  ],
  'a frozen tab': [{ status: 200, failure: { kind: 'hung', message: '' }, second: true }, ['page-hung']],
  'a crashed tab': [{ status: 200, failure: { kind: 'crashed', message: '' }, second: true }, ['page-crashed']],
};

for (const [name, [facts, rules]] of Object.entries(CASES)) {
  test(`${name}: ${rules.join(', ') || 'fine'}`, () => expect(verdictOf(facts)).toEqual(rules));
}

test('the frame of a site without landmarks is learnt from its other pages', () => {
  const page = (...texts) =>
    showing(
      ['Town library', ...texts, 'Open daily'].map((text) => block(text, { area: 'other' })),
      {},
      { hasMain: false },
    );
  const problems = problemsOf({ '/': page('Welcome'), '/a': page('Loans'), '/b': page('Events'), '/c': page() });
  expect(problems).toMatchObject([{ path: '/c', rule: 'blank-page' }]);
});

test('a title is content even where the menu has the same word', () => {
  const menu = block('Contact', { area: 'frame', role: 'link' });
  const pages = ['Home', 'Walks', 'Contact'].map((title) => [`/${title}`, showing([menu, heading(title)])]);
  expect(problemsOf(Object.fromEntries(pages))).toEqual([]);
});

test('a fault of one load is flaky, with that load as evidence', () => {
  const broken = showing([], { requests: [request('/api/orders')] });
  expect(problemsOf({ '/': { ...broken, second: showing([PROSE]) } })).toMatchObject([
    { rule: 'flaky', evidence: { rule: 'failed-request', request: { status: 500 } } },
  ]);
});

test('a load that hangs does not confirm what one that was cut short saw', () => {
  const second = { render: undefined, failure: { kind: 'hung', message: 'it did not respond within 15 s' } };
  expect(verdictOf({ ...showing([], { hastened: true }), second })).toEqual(['flaky']);
  expect(verdictOf({ ...showing([]), second })).toEqual(['page-hung']);
});

test('a fault that only a fast-forwarded load showed is none, and one that was never confirmed is a warning', () => {
  const hastened = showing([heading('Something went wrong')], { hastened: true });
  expect(verdictOf({ ...hastened, second: showing([PROSE]) })).toEqual([]);
  expect(verdictOf({ ...showing([]), second: undefined })).toEqual(['blank-page warning']);
});

test('expected content is judged from what the crawl recorded, or else from the stored text', () => {
  const expecting = (entry) => ({ expect: [{ path: '/shop', ...entry }] });
  const page = showing([PROSE], {}, { expectations: [{ kind: 'selector', value: '.price', met: false }] });
  expect(verdictOf(page, '/shop/jug', expecting({ selector: '.price' }))).toEqual(['missing-content']);
  expect(verdictOf(page, '/shopping', expecting({ selector: '.price' }))).toEqual([]);
  expect(verdictOf(page, '/shop/jug', expecting({ text: 'Add to basket' }))).toEqual(['missing-content']);
  expect(verdictOf(page, '/shop/jug', expecting({ text: 'an apron' }))).toEqual([]);
});

test('a missing script and the pages that it leaves blank are one cause', () => {
  const failedAssets = [{ url: at('/app.js'), kind: 'script' as const, reason: 'HTTP 404' }];
  const page = { ...showing([], { failedAssets }), links: [{ url: '/app.js', kind: 'script' as const }] };
  const crawl = savedCrawl({ '/': page, '/a': page, '/app.js': { status: 404, second: true } });
  const { causes, findings } = audit(crawl, options()).report;
  expect(findings.map(({ rule }) => rule).sort()).toEqual(['blank-page', 'blank-page', 'broken-resource']);
  expect(causes).toHaveLength(1);
});

test('a title among siblings of the same outline may be what a post is about', () => {
  const post = (title, body) => showing([heading(title), 'By Ada', body]);
  const posts = {
    '/topics/1': post('Glazes', 'Which one stands frost?'),
    '/topics/2': post('Hours', 'Open on Sundays?'),
  };
  const asking = { '/topics/3': post('Something went wrong', 'My kiln stays cold.') };
  expect(problemsOf({ ...posts, ...asking })).toMatchObject([{ severity: 'warning', row: 'words-alone' }]);
  const brief = (title, line) => showing([heading(title), line]);
  const notices = { '/a': brief('Hours', 'Nine to five.'), '/b': brief('Prices', 'On request.') };
  expect(problemsOf({ ...notices, '/c': brief('Что-то пошло не так', 'Обновите страницу.') })).toMatchObject([
    { row: 'observed' },
  ]);
  expect(problemsOf(asking)).toMatchObject([{ severity: undefined, row: 'observed' }]);
});

test('an empty content area beside a sidebar that no other page has is only a warning, unless something failed', () => {
  const tree = ['bowls', 'jugs', 'mugs', 'plates', 'vases', 'tiles'].map((name) =>
    block(`Glazes for ${name}`, { area: 'frame' }),
  );
  const verdictWith = (home, facts = {}) =>
    problemsOf({ '/': showing([...home, PROSE]), '/files': showing(tree, facts) }).map(
      ({ severity }) => severity ?? 'error',
    );
  expect(verdictWith([])).toEqual(['warning']);
  expect(verdictWith(tree)).toEqual(['error']);
  expect(verdictWith([], { exceptions: [{ message: BUG, atMs: 5 }] })).toEqual(['error']);
});

test('a logo alone is a blank page only when something of its own has failed', () => {
  const splash = (facts, name = 'svg 2589') => showing([], facts, { media: 1, objects: [{ kind: 'media', name }] });
  const failing = (url) => ({ requests: [request(url, { reaction: { blocks: [] }, unread: true })] });
  expect(verdictOf(splash(failing('/api/leader')))).toEqual(['failed-request']);
  expect(verdictOf(splash({ exceptions: [{ message: BUG, atMs: 5 }] }))).toEqual(['blank-page']);
  expect(verdictOf(splash({}))).toEqual([]);
  expect(verdictOf(splash(failing('/api/leader'), 'canvas#map'))).toEqual(['failed-request warning']);
  expect(verdictOf(splash(failing('https://widgets.example/feed')))).toEqual(['failed-request warning']);
});

test('a loader under a logo, with nothing else, is stuck however small it is', () => {
  const loaders = [{ ...SPINNER, label: 'Loading...', areaPx: 100, alone: false, isDot: true }];
  const under = (name) =>
    showing(
      [block('Loading...', { area: 'other', role: 'loader' })],
      {},
      { media: 1, objects: [{ kind: 'media', name }], loaders },
    );
  expect(verdictOf(under('div.logo 0'))).toEqual(['stuck-loading']);
  expect(verdictOf(under('canvas#map 0'))).toEqual([]);
});

test("a notice is not the page that was asked for because a longer word begins like the page's address", () => {
  const links = [{ url: '/site.css', kind: 'style' }];
  const site = Object.fromEntries(
    ['a', 'b', 'c'].map((name) => [`/${name}`, { ...showing([name, PROSE], {}, { chars: 900 }), links }]),
  );
  const rulesAt = (path, text) => problemsOf({ ...site, [path]: showing([text]) }).map(({ rule }) => rule);
  expect(rulesAt('/data_sources', 'Hakuna muunganisho na database')).toEqual(['error-page']);
  expect(rulesAt('/pricing', 'Prices on request, by telephone')).toEqual([]);
});

test('a filter may leave nothing of a log but a line that is marked as an error', () => {
  const log = (...lines: (string | Block)[]) => showing([block('Follow', { role: 'button' }), ...lines]);
  const line = block('Kiln 2 stopped at 640 degrees', { alarm: 'named' });
  const rows = (path: string, shown: Block, whole = log(PROSE, PROSE)) =>
    problemsOf({ '/log': whole, [path]: log(shown) }).flatMap((one) => (one.path === path ? one.row : []));
  expect(rows('/log?kiln=2', line)).toEqual(['words-alone']);
  expect(rows('/log?level=error', block('Error: no flame', { alarm: 'named' }))).toEqual(['words-alone']);
  expect(rows('/log?kiln=2', heading('Something went wrong'))).toEqual(['observed']);
  expect(rows('/log?view=chart', line)).toEqual(['observed']);
  expect(rows('/log?kiln=2', line, log(line))).toEqual(['observed']);
});

test('a red box is a callout if its article goes on beneath it, and nothing has failed', () => {
  const box = (alarm) => block('Something went wrong', { alarm });
  const explanation = 'You see this when the timetable is damaged, so restore it from a backup.';
  const rowsOf = (...blocks) => problemsOf({ '/': showing([heading('Help'), ...blocks]) }).map(({ row }) => row);
  expect(rowsOf(box('styled'), explanation)).toEqual(['words-alone']);
  expect(rowsOf(explanation, box('styled'))).toEqual(['observed']);
  expect(rowsOf(box('styled'), 'Please try again later.')).toEqual(['observed']);
  expect(rowsOf(box('named'), explanation)).toEqual(['observed']);
});
