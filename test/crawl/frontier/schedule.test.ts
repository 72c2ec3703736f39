import { article, redirect } from '../../../fixtures/html.js';
import type { Routes } from '../../../fixtures/server.js';
import { asked, crawled, expect, linking, pathOf, skipped, test, withoutTimes } from '../support.js';

const range = (length: number) => Array.from({ length }, (_, n) => n);
const word = (n: number) =>
  [...n.toString(26)].map((digit) => String.fromCharCode(97 + Number.parseInt(digit, 26))).join('');
const urlset = (urls: string[]) => `<urlset>${urls.map((url) => `<url><loc>${url}</loc></url>`).join('')}</urlset>`;
const anyPage = ({ url = '' }) => article(url);
const SECTIONS = ['/about', '/team', '/help', '/press', '/contact'];

const CROWDS: Record<string, string[]> = {
  'sort orders': range(40).map((n) => `/list?sort=${word(n)}`),
  'return addresses': range(40).map((n) => `/login?returnto=/${word(n)}`),
  'parameters in the path': range(40).map((n) => `/list;open=${n}`),
  filters: range(40).map((n) => `/list?colour=${word(n)}`),
  'numbered records': range(60).map((n) => `/items/item-${n}`),
  'named records': range(60).map((n) => `/people/${word(n)}`),
  'records in the query': range(60).map((n) => `/item.php?id=${n}`),
  'posts at the top level': range(60).map((n) => `/notes-on-${word(n)}`),
  'records of a hash router': range(60).map((n) => `/#/orders/${n}`),
};

for (const [name, crowd] of Object.entries(CROWDS)) {
  test(`opens every section, and what lies below it, before many ${name}`, async ({ serve, crawlHttp }) => {
    const site = await serve({
      '/': linking('Home', ...crowd, ...SECTIONS),
      '/help': linking('Help', '/help/returns'),
      '/help/returns': linking('Returns', '/help/returns/abroad'),
      '/*': anyPage,
    });
    const report = await crawlHttp(site.origin, { maxPages: 20, sitemap: false });
    expect(crawled(report)).toEqual(expect.arrayContaining([...SECTIONS, '/help/returns/abroad', crowd[0]]));
    expect(crawled(report)).toHaveLength(20);
    expect(site.requests).toHaveLength(21);
    expect(report.templates?.[0]).toMatchObject({ opened: 12, left: crowd.length - 12 });
    expect(report.notices.join()).toContain(`(12 opened, ${crowd.length - 12} left)`);
  });
}

test("opens a whole menu, and both ends of a directory's lists, before more records", async ({ serve, crawlCli }) => {
  const anchors = (paths: string[]) => paths.map((path) => `<li><a href="${path}">${path}</a>`).join('');
  const menu = range(12).map((n) => `/settings/${word(n)}`);
  const lists = range(3).map((list) => range(10).map((n) => `/tools/${word(list * 10 + n)}`));
  const records = ['items', 'orders'].flatMap((name) => range(20).map((n) => `/${name}/${n}`));
  const site = await serve({
    '/':
      linking('Home', ...records) +
      lists.map((list) => `<ul>${anchors(list)}</ul>`).join('') +
      `<nav>${anchors(menu)}</nav>`,
    '/*': anyPage,
  });
  for (const mode of ['--render', '--no-render']) {
    const { report } = await crawlCli(site.origin, mode, '--max-pages', '27', '--no-sitemap', '--screenshots', 'none');
    expect(crawled(report)).toEqual(expect.arrayContaining([...menu, ...lists.flatMap((list) => [list[0], list[9]])]));
  }
});

test('opens each screen that a query chooses before a long list', async ({ serve, crawlHttp }) => {
  const routes = range(14).map((n) => `/?r=/${word(n)}`);
  const views = range(14).map((n) => `/admin.php?view=${word(n)}`);
  const site = await serve({
    '/*': ({ url = '' }) =>
      linking(url, ...range(60).map((n) => `/items/${n}`), ...routes) +
      `<ul class="side-menu">${views.map((view) => `<li><a href="${view}">View</a>`).join('')}</ul>`,
  });
  const report = await crawlHttp(site.origin, { maxPages: 33, sitemap: false });
  expect(crawled(report)).toEqual(expect.arrayContaining([...routes, ...views]));
  expect(report.templates).toContainEqual({ template: views[13], opened: 1, left: 0 });
});

test("opens a record's tabs before the tenth of its files", async ({ serve, crawlHttp }) => {
  const files = range(60).map((n) => `/ann/boat/src/main/${word(n % 6)}/${word(n % 5)}/${word(n)}`);
  const commits = range(30).map((n) => `/ann/boat/commit/${n}`);
  const tabs = range(14).map((n) => `/ann/boat/${word(n)}`);
  const site = await serve({
    '/': linking('Home', '/ann/boat'),
    '/ann/boat': linking('Boat', ...files, ...commits, ...tabs),
    '/*': anyPage,
  });
  const report = await crawlHttp(site.origin, { maxPages: 2 + 9 + 9 + tabs.length, sitemap: false });
  expect(crawled(report)).toEqual(expect.arrayContaining(tabs));
});

test('the screens of many records are not endless, though their forms look alike', async ({ serve, crawlHttp }) => {
  const screens = (id: unknown) => ['show', 'edit', 'history'].map((action) => `/app?action=${action}&id=${id}`);
  const site = await serve({
    '/': linking('Home', ...range(40).flatMap((id) => screens(id).slice(0, 2))),
    '/app': ({ url = '' }) => linking('Record', ...screens(url.split('id=')[1])),
  });
  const report = await crawlHttp(site.origin, { maxPages: 150, sitemap: false });
  expect([report.skipped, report.summary.pages]).toEqual([[], 121]);
});

test('a page limit leaves room for the kinds of page that only a sitemap lists', async ({ serve, crawlHttp }) => {
  const site = await serve({ '/': linking('Home', ...range(60).map((n) => `/items/${n}`)), '/*': anyPage });
  const maps = ['/items-1.xml', '/items-2.xml', '/pages.xml'].map(
    (map) => `<sitemap><loc>${site.url(map)}</loc></sitemap>`,
  );
  site.routes['/sitemap.xml'] = `<sitemapindex>${maps.join('')}</sitemapindex>`;
  site.routes['/items-1.xml'] = urlset(range(60).map((n) => site.url(`/items/${n}`)));
  site.routes['/pages.xml'] = urlset(SECTIONS.map((path) => site.url(path)));
  expect(crawled(await crawlHttp(site.origin, { maxPages: 10 }))).toEqual(expect.arrayContaining(SECTIONS));
  expect(asked(site, '/items-2.xml')).toEqual([]);
});

test('--sample opens so many pages of each template, and counts the others', async ({ serve, crawlHttp }) => {
  const site = await serve({
    '/': linking('Home', '/list', '/list?sort=a', '/list?sort=b', ...range(20).map((n) => `/people/${word(n)}`)),
    '/people/*': ({ url = '' }) => linking(url, ...(url.split('/').length > 3 ? [] : [`${url}/posts`, `${url}/likes`])),
    '/*': anyPage,
  });
  site.routes['/sitemap.xml'] = urlset(range(1000).map((n) => site.url(`/items/${n}`)));
  const report = await crawlHttp(site.origin, { sample: 2 });
  expect(report).toMatchObject({ complete: false, stopReason: 'sample' });
  expect(report.templates).toEqual([
    { template: '/items/:id', opened: 2, left: 998 },
    { template: '/people/:slug', opened: 2, left: 18 },
    { template: '/list', opened: 2, left: 1 },
    { template: '/people/:slug/likes', opened: 2, left: 0 },
    { template: '/people/:slug/posts', opened: 2, left: 0 },
    { template: '/', opened: 1, left: 0 },
  ]);
  expect(new Set(Object.values(skipped(report)))).toEqual(new Set(['sample']));
  expect(site.requests).toHaveLength(11 + 2);
});

test('depth is the fewest clicks, though the long way is found first', async ({ serve, crawlHttp }) => {
  const site = await serve({
    '/': linking('Home', '/a', ...range(12).map((n) => `/items/${n}`)),
    '/a': linking('A', '/b'),
    '/b': linking('B', '/c'),
    '/c': linking('C', '/d'),
    '/d': linking('D', '/e'),
    '/items/11': linking('Last', '/c'),
    '/*': anyPage,
  });
  for (const [maxDepth, expected] of [
    [undefined, { '/c': 2, '/d': 3, '/e': 4 }],
    [3, { '/c': 2, '/d': 3 }],
  ] as const) {
    const { pages } = await crawlHttp(site.origin, { maxDepth });
    const deep = pages.filter(({ url }) => /\/[cde]$/.test(url)).map(({ url, depth }) => [pathOf(url), depth]);
    expect(Object.fromEntries(deep)).toEqual(expected);
  }
});

const TANGLE: Routes = {
  '/': linking('Home', ...range(5).map((n) => `/${word(n)}/${word(n)}`)),
  '/old/*': ({ url = '' }) => redirect(url.slice(4)),
  '/*': ({ url = '' }) => {
    const seed = [...url].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 9973, 7);
    const to = (n: number) => `/${word((seed + n) % 5)}/${word((seed * n) % 151)}`;
    return { body: linking(url, to(1), to(2), `${to(3)}?sort=${seed % 2}`, `/old${to(4)}`), delayMs: seed % 4 };
  },
};

for (const limits of [{ maxPages: 60 }, { maxPages: 330, maxDepth: 5 }, { sample: 4 }]) {
  test(`opens the same pages at any concurrency and after a resume, with ${JSON.stringify(limits)} @slow`, async ({
    serve,
    crawlHttp,
  }) => {
    const site = await serve(TANGLE);
    const whole = await crawlHttp(site.origin, { ...limits, concurrency: 2 });
    expect(whole.complete).toBe(false);
    for (const share of [0.2, 0.7]) {
      const stop = new AbortController();
      const onProgress = ({ pagesDone }) => pagesDone >= whole.summary.pages * share && stop.abort();
      await crawlHttp(site.origin, { ...limits, concurrency: 40, signal: stop.signal, onProgress });
      expect(withoutTimes(await crawlHttp(site.origin, { ...limits, resume: true }))).toEqual(withoutTimes(whole));
    }
  });
}

test('--max-errors stops at errors that count, and the crawl can be resumed', async ({ serve, crawlHttp }) => {
  const site = await serve({
    '/': linking('Home', ...range(60).map((n) => `/gone/${n}`), ...range(60).map((n) => `/gone/${n}.pdf`)),
  });
  const stopped = await crawlHttp(site.origin, { maxErrors: 3, concurrency: 1 });
  expect(stopped).toMatchObject({ complete: false, stopReason: 'max-errors' });
  expect(stopped.summary.errors).toBeGreaterThanOrEqual(3);
  expect(stopped.summary.errors).toBeLessThanOrEqual(5);
  expect(new Set(Object.values(skipped(stopped)))).toEqual(new Set(['max-errors']));
  expect(await crawlHttp(site.origin, { resume: true })).toMatchObject({ complete: true, summary: { errors: 120 } });

  // The requests that are under way are finished, and what they show is reported.
  const { errors } = (await crawlHttp(site.origin, { maxErrors: 3, concurrency: 16 })).summary;
  expect([errors >= 3, errors <= 3 + 2 * 16]).toEqual([true, true]);

  const excused = await crawlHttp(site.origin, { maxErrors: 3, ignore: [{ url: '/gone' }] });
  expect(excused).toMatchObject({ complete: true, summary: { errors: 0, ignored: 120 } });
});
