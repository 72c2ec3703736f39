import { join } from 'node:path';
import { article } from '../../fixtures/html.js';
import { Store } from '../../src/store/store.js';
import { crawled, expect, linking, test, withoutTimes } from './support.js';

const items = (count: number) => Array.from({ length: count }, (_, n) => `/items/${n}`);

test('a page that does not answer holds up neither other pages nor their links', async ({ serve, crawlHttp }) => {
  let release = (_: string) => {};
  const released = new Promise<string>((resolve) => {
    release = resolve;
  });
  const site = await serve({
    '/': linking('Home', '/slow', '/a'),
    '/slow': () => released,
    '/a': linking('A', '/b', '/logout'),
    '/b': linking('B', '/c'),
    '/c': () => {
      release(linking('Slow', '/c'));
      return article('C');
    },
  });
  const report = await crawlHttp(site.origin, { sitemap: false });
  expect(report.findings).toEqual([]);
  expect(site.requests.map(({ path }) => path).sort()).toEqual(['/', '/a', '/b', '/c', '/robots.txt', '/slow']);
  expect(report.pages.find(({ url }) => url.endsWith('/c'))?.depth).toBe(2);
});

test('behind a slow page, a large site is prefetched beyond the queue, and each page is asked for once', async ({
  serve,
  crawlHttp,
}) => {
  let release = (_: string) => {};
  const released = new Promise<string>((resolve) => {
    release = resolve;
  });
  const site = await serve({
    '/': linking('Home', '/slow', ...items(400)),
    '/slow': () => released,
    '/items/*': ({ url = '' }) => {
      if (site.requests.length > 60) release(article('Slow'));
      return article(url);
    },
  });
  const report = await crawlHttp(site.origin, { maxPages: 300, sitemap: false });
  const asked = site.requests.map(({ path }) => path).filter((path) => path !== '/robots.txt');
  expect(asked.sort()).toEqual(crawled(report).sort());
});

test('a prefetched page is saved before its turn, and dropped if it gets none', async ({ serve, crawlHttp }) => {
  const stop = new AbortController();
  const sections = Array.from(
    { length: 300 },
    (_, n) => `/part${n.toString(26).replace(/\d/g, (d) => 'qrstuvwxyz'[d])}/a/b`,
  );
  const site = await serve({
    '/': linking('Home', '/slow', ...items(400)),
    '/slow': () => (stop.signal.aborted ? linking('Slow', ...sections) : undefined),
    '/*': ({ url = '' }) => article(url),
  });
  const options = { maxPages: 250, sitemap: false };
  const onProgress = ({ pagesDone }) => pagesDone >= 50 && stop.abort();
  expect(crawled(await crawlHttp(site.origin, { ...options, signal: stop.signal, onProgress })).length).toBeGreaterThan(
    45,
  );
  const resumed = await crawlHttp(site.origin, { ...options, resume: true });
  expect(withoutTimes(resumed)).toEqual(withoutTimes(await crawlHttp(site.origin, { ...options, concurrency: 1 })));
});

test('a page that an earlier release admitted ahead of its turn is opened on a resume', async ({
  serve,
  crawlHttp,
  out,
}) => {
  const site = await serve({ '/': linking('Home', ...items(50)), '/items/*': ({ url = '' }) => article(url) });
  const stop = new AbortController();
  const onProgress = ({ pagesDone }) => pagesDone >= 2 && stop.abort();
  await crawlHttp(site.origin, { maxPages: 45, concurrency: 1, signal: stop.signal, onProgress });
  const store = Store.read(join(out, 'crawl.db'), { mayResume: true });
  store.resume(store.record());
  store.putEntry({ ...[...store.entries()].find(({ url }) => url.endsWith('/items/48')), promised: true });
  store.seal();
  store.close();

  const pages = crawled(await crawlHttp(site.origin, { maxPages: 45, resume: true }));
  expect(pages).toContain('/items/48');
  expect(pages).toHaveLength(45);
});
