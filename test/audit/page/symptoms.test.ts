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
  'a sample in a manual': [showing([heading('Errors'), 'You may see:', block(BUG, { role: 'code' })]), []],
  'a message that is explained': [
    showing([heading('Help'), 'An error occurred.', 'This appears when the timetable file has been damaged.']),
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

test('a load that hangs does not confirm what a hasty one saw', () => {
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
