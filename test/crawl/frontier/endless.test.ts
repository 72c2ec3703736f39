import { article, page } from '../../../fixtures/html.js';
import type { Routes } from '../../../fixtures/server.js';
import { crawled, expect, linking, test } from '../support.js';

const links = (...hrefs: string[]) => hrefs.map((href) => `<a href="${href}">More</a>`).join(' ');
const range = (length: number) => Array.from({ length }, (_, n) => n);
const numberIn = (url: string) => Number(/-?\d+$/.exec(url)?.[0]);
const month = (n: number) => new Date(Date.UTC(2024, n)).toISOString().slice(0, 7);
const monthIn = (url: string) => {
  const [year, nth] = url.match(/\d+/g).map(Number);
  return (year - 2024) * 12 + nth - 1;
};

const TRAPS: Record<string, [start: string, routes: Routes]> = {
  'a calendar': [
    '/cal/2024-01',
    {
      '/cal/*': ({ url }) => {
        const n = monthIn(url);
        const days = [1, 2, 3].map((day) => `/cal/${month(n)}-0${day}`);
        return page(`${url} ${links(`/cal/${month(n + 1)}`, `/cal/${month(n - 1)}`, ...days)}`);
      },
    },
  ],
  'a calendar in the query': [
    '/events?m=2024-01',
    { '/events': ({ url }) => linking(url, `?m=${month(monthIn(url) + 1)}`) },
  ],
  facets: [
    '/shop?all=1',
    {
      '/shop': ({ url }) =>
        linking(url, ...range(8).flatMap((n) => (url.includes(`f${n}=`) ? [] : [`${url}&f${n}=a`, `${url}&f${n}=b`]))),
    },
  ],
  'filters in the path': [
    '/shop',
    {
      '/shop*': ({ url }) =>
        linking(url, ...[...'abcde'].flatMap((f) => (url.includes(`/f${f}`) ? [] : `${url}/f${f}`))),
    },
  ],
  'relative links': ['/loop/', { '/loop/*': linking('Loop', 'one/', 'two/', 'three/') }],
  'a token in every link': [
    '/s/0',
    { '/s/*': ({ url }) => linking(url.split('?')[0], ...range(4).map((n) => `/s/${n}?sid=${crypto.randomUUID()}`)) },
  ],
  'paging past the end': ['/list?page=1', { '/list': ({ url }) => linking('Empty', `?page=${numberIn(url) + 1}`) }],
};

for (const [name, [start, routes]] of Object.entries(TRAPS)) {
  test(`cuts off ${name} and reaches the rest of the site`, async ({ serve, crawlHttp }) => {
    const site = await serve({
      '/': linking('Home', start, '/guide/1'),
      '/guide/*': ({ url }) => linking(url, `/guide/${Math.min(30, numberIn(url) + 1)}`),
      ...routes,
    });
    const report = await crawlHttp(site.origin, { maxPages: 150 });
    expect(crawled(report)).toContain('/guide/30');
    expect(new Set(report.skipped.map(({ reason }) => reason))).toEqual(new Set(['endless']));
  });
}

test('leaves large real sites whole', async ({ serve, crawlHttp }) => {
  const next = (url: string, last: number) => url.replace(/\d+$/, (n) => String(Math.min(last, Number(n) + 1)));
  const site = await serve({
    '/': linking('Home', '/list?sort=name&page=1', '/index.php?view=item&id=0', '/archive/2024-01', '/chapter/1'),
    '/list': ({ url }) => page(links(next(url, 150), `/product/${numberIn(url)}`)),
    '/product/*': article('The same words on every product'),
    '/index.php': ({ url }) =>
      page(`${url} ${links(...[1, 2].map((n) => `?view=item&id=${(numberIn(url) * 2 + n) % 150}`))}`),
    '/archive/*': ({ url }) =>
      page(links(`/archive/${month(Math.max(-149, monthIn(url) - 1))}`, `/posts/${url.slice(9)}/hello`)),
    '/posts/*': article('Post'),
    '/chapter/*': ({ url }) => page(`${url} ${links(next(url, 150))}`),
  });
  const report = await crawlHttp(site.origin, { maxPages: 1000 });
  expect(report.skipped).toEqual([]);
  expect(crawled(report)).toHaveLength(1 + 6 * 150);
});
