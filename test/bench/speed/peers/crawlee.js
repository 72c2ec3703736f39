// Usage: node crawlee.js URL BROWSER [--selector CSS] [--cookie 'NAME=VALUE; ...'] [--max-pages N]
// Without a selector it waits for network idle, as a script must that knows nothing of the site.
// Prints the pages that it read and those on which a request failed.
import { parseArgs } from 'node:util';
import { Configuration, LogLevel, log, PlaywrightCrawler } from 'crawlee';

const CONCURRENCY = 8;
const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { selector: { type: 'string' }, cookie: { type: 'string' }, 'max-pages': { type: 'string' } },
});
const [start, executablePath] = positionals;
const { selector, cookie, 'max-pages': maxPages } = values;
const cookies = Array.from(cookie?.matchAll(/([^=; ]+)=([^;]*)/g) ?? [], ([, name, value]) => ({
  name,
  value,
  url: new URL(start).origin,
}));
const pages = [];
const faults = [];
const failures = new WeakMap();

log.setLevel(LogLevel.OFF);
const crawler = new PlaywrightCrawler(
  {
    // Crawlee would otherwise start with one page, and stay low on a machine that it keeps busy.
    minConcurrency: CONCURRENCY,
    maxConcurrency: CONCURRENCY,
    maxRequestsPerCrawl: maxPages && Number(maxPages),
    browserPoolOptions: { useFingerprints: !selector },
    launchContext: {
      // Unlike a route, this keeps the browser from other hosts at no cost and leaves its cache on.
      launchOptions: { executablePath, args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'] },
    },
    preNavigationHooks: [
      async ({ page, request }, gotoOptions) => {
        if (cookie) await page.context().addCookies(cookies);
        gotoOptions.waitUntil = selector ? 'domcontentloaded' : 'networkidle';
        const failure = new Promise((resolve) => {
          page.on('response', (response) => {
            if (response.status() >= 400) resolve(faults.push(request.url));
          });
        });
        failures.set(page, failure);
      },
    ],
    async requestHandler({ page, request, response, enqueueLinks }) {
      if (!response.ok()) return;
      if (selector) await page.waitForSelector(selector, { state: 'attached' });
      else if ((await page.locator('a').count()) === 0) {
        // On busy cores the network can go idle before the app has started. This costs nothing where it has not.
        await Promise.race([failures.get(page), page.waitForSelector('a', { state: 'attached' })]);
      }
      pages.push(request.url);
      // A download fails as a navigation, and would be tried four times.
      await enqueueLinks({ strategy: 'same-origin', exclude: [/\/_downloads\//] });
    },
  },
  new Configuration({ persistStorage: false }),
);
await crawler.run([start]);
console.log(JSON.stringify({ pages, faults }));
