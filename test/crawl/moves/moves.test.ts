import { article, prose } from '../../../fixtures/html.js';
import { reactSite } from '../../../fixtures/react-app/index.js';
import type { Routes, Site } from '../../../fixtures/server.js';
import { crawled, expect, pathOf, test } from '../support.js';

const AUTO = ['--navigate', 'auto', '--concurrency', '1', '--no-sitemap', '--timeout', '5'];
const ITEMS = Array.from({ length: 12 }, (_, n) => `/items/${n + 1}`);
const HISTORY = `addEventListener('popstate', () => show(true));`;
const LINKS = `document.addEventListener('click', (event) => {
  event.preventDefault(); history.pushState(null, '', event.target.href); show(true); });`;

/** `before` runs as each route is shown, and knows its `path` and whether it is reached `inApp`. */
function app({ router = HISTORY + LINKS, before = '' } = {}): Routes {
  const script = `const cache = {}; fetch('/api/boot');
    async function show(inApp) {
      const path = location.hash.slice(1) || location.pathname;
      out.innerHTML = '';
      ${before}
      const answer = cache[path] ?? await fetch('/api/page' + path);
      if (!answer.ok) return void (out.innerHTML = '<p>Something went wrong.</p>');
      const { title, text, links } = await answer.json();
      document.title = title;
      out.innerHTML = '<h1>' + title + '</h1><p>' + text + '</p>' + links.map((to) => '<a href="' + to + '">' + to + '</a>').join(' ');
    }
    ${router} show(false);`;
  return {
    '/robots.txt': { status: 404 },
    '/api/boot': { json: {} },
    '/api/page/*': ({ url = '' }) => {
      const path = url.slice('/api/page'.length);
      const json = { title: `Page ${path}`, text: prose(path).join(' '), links: path === '/' ? ITEMS : ['/'] };
      return path === '/' || ITEMS.includes(path) ? { json } : { status: 404, json: {} };
    },
    '/*': `<!doctype html><title>Shop</title><main id="out"></main><script>${script}</script>`,
  };
}

const ways = ({ pages }) => Object.fromEntries(pages.map(({ url, reachedBy }) => [pathOf(url), reachedBy]));
const problems = ({ findings }) =>
  findings.filter(({ severity }) => severity !== 'info').map(({ rule, url }) => `${rule} ${pathOf(url)}`);
const boots = ({ requests }: Site) => requests.filter(({ path }) => path === '/api/boot').length;

test('moves inside a React app, and finds the same pages and errors', async ({ serve, crawlCli }) => {
  const site = await serve(reactSite({ pages: 20, brokenPage: 15 }));
  const { report } = await crawlCli(site.origin, '--navigate', 'auto', '--concurrency', '2', '--screenshots', 'none');
  expect(report.pages.filter(({ kind }) => kind === 'page')).toHaveLength(20);
  expect(problems(report)).toEqual(['failed-request /items/15']);
  expect(ways(report)).toMatchObject({ '/': 'load', '/items/1': 'load', '/items/2': 'load', '/items/15': 'load' });
  expect(report.pages).toContainEqual(
    expect.objectContaining({ reachedBy: 'history', reachedFrom: expect.any(String) }),
  );
  expect(report.notices.join()).toMatch(/Of 20 pages, \d+ were reached inside the running app/);
});

test("loads a page whose status or document is not the shell's, or that meets what another left behind", async ({
  serve,
  crawlCli,
}) => {
  const routes = app({
    before: `if (window.leftOver) setTimeout(window.leftOver);
      window.leftOver = path === '/items/5' && (() => { throw new Error('of the page before'); });`,
  });
  const site = await serve({
    ...routes,
    '/items/8': { status: 404, body: routes['/*'] as string },
    '/items/11': article('Written by hand', '<a href="/gone">Gone</a>'),
    '/gone': { status: 404 },
  });
  const { report } = await crawlCli(site.origin, ...AUTO, '--screenshots', 'none');
  expect(problems(report).sort()).toEqual(['broken-link /gone', 'broken-link /items/8']);
  expect(ways(report)).toMatchObject({ '/items/5': 'history', '/items/6': 'load', '/items/11': 'load' });
  expect(boots(site)).toBeLessThan(ITEMS.length);
});

for (const [name, settings, way] of [
  ['clicks links where the history is ignored', { router: LINKS }, 'link'],
  ['loads where neither way works', { router: '' }, 'load'],
  [
    'loads where a move shows something else',
    { before: `if (inApp) document.body.insertAdjacentHTML('beforeend', '<a href="/#top">Top</a>');` },
    'load',
  ],
] as const) {
  test(name, async ({ serve, crawlCli }) => {
    const site = await serve(app(settings));
    const { report } = await crawlCli(site.origin, ...AUTO, '--screenshots', 'none');
    expect([problems(report), crawled(report).length, ways(report)['/items/12']]).toEqual([[], 13, way]);
    for (const { url, title } of report.pages) expect(title).toBe(`Page ${pathOf(url)}`);
  });
}

test('a cached answer hides no failure', async ({ serve, crawlCli }) => {
  const before = `if (inApp) cache['/items/12'] = Response.json({ title: 'Kept', text: 'From the list of pots.', links: [] });`;
  const site = await serve({ ...app({ before }), '/api/page/items/12': { status: 500, json: {} } });
  const { report } = await crawlCli(site.origin, ...AUTO, '--screenshots', 'none');
  expect(problems(report)).toEqual(['failed-request /items/12']);
});

test('reports a page that breaks only inside the app, with a page that links to it', async ({ serve, crawlCli }) => {
  const site = await serve(app({ before: `if (inApp && path === '/items/9') throw new Error('no such store');` }));
  const { code, report } = await crawlCli(site.origin, ...AUTO);
  expect([code, problems(report)]).toEqual([1, ['broken-in-app /items/9']]);
  expect(report.findings[0]).toMatchObject({
    message: expect.stringContaining('by its link on /:'),
    evidence: { rule: 'blank-page', from: site.url('/') },
    screenshot: expect.any(String),
  });
});

test('loads the pages that were only moved to, once a later check has failed @slow', async ({ serve, crawlCli }) => {
  const more = Array.from({ length: 18 }, (_, n) => `/items/${n + 1}`);
  const routes = app({
    before: `if (!inApp && path.split('/')[2] > 11) return void (out.textContent = 'Something went wrong.');`,
  });
  routes['/api/page/*'] = ({ url = '' }) =>
    /\/(\d+)?$/.test(url)
      ? { json: { title: url, text: prose(url).join(' '), links: more } }
      : { status: 404, json: {} };
  const { report } = await crawlCli((await serve(routes)).origin, ...AUTO, '--screenshots', 'none');
  expect(problems(report).sort()).toEqual(more.slice(11).map((path) => `error-page ${path}`));
});
