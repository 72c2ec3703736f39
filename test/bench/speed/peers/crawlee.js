// Usage: node crawlee.js URL BROWSER [--selector CSS] [--concurrency N] [--pages FILE] [--header 'NAME: VALUE']...
// Without a selector it waits for network idle, as a script must that knows nothing of the site.
// With a list of pages it opens those in place of the links that it finds.
// Prints the pages that it read and those on which a request failed.
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { Configuration, LogLevel, log, PlaywrightCrawler } from 'crawlee';

/** A page that polls never goes idle. */
const IDLE_TIMEOUT_MS = 5000;

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: {
    selector: { type: 'string' },
    concurrency: { type: 'string', default: '8' },
    pages: { type: 'string' },
    header: { type: 'string', multiple: true },
  },
});
const [start, executablePath] = positionals;
const { selector, header = [] } = values;
const listed = values.pages && JSON.parse(readFileSync(values.pages, 'utf8'));
const { cookie, ...extraHTTPHeaders } = Object.fromEntries(header.map((line) => line.split(/: (.*)/, 2)));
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
    minConcurrency: Number(values.concurrency),
    maxConcurrency: Number(values.concurrency),
    maxRequestRetries: 0,
    useSessionPool: false,
    persistCookiesPerSession: false,
    browserPoolOptions: { useFingerprints: false },
    launchContext: {
      // Unlike a route, this keeps the browser from other hosts at no cost and leaves its cache on.
      launchOptions: {
        executablePath,
        extraHTTPHeaders,
        args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
      },
    },
    preNavigationHooks: [
      async ({ page, request }, gotoOptions) => {
        if (cookie) await page.context().addCookies(cookies);
        gotoOptions.waitUntil = 'domcontentloaded';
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
      else await awaitIdle(page);
      pages.push(request.url);
      // A download fails as a navigation.
      await enqueueLinks({ strategy: 'same-origin', exclude: [listed ? /./ : /\/_downloads\//] });
    },
  },
  new Configuration({ persistStorage: false }),
);
await crawler.run(listed ? listed.map((url) => ({ url, uniqueKey: url })) : [start]);
console.log(JSON.stringify({ pages, faults }));

async function awaitIdle(page) {
  const timeout = IDLE_TIMEOUT_MS;
  await page.waitForLoadState('networkidle', { timeout }).catch(() => {});
  if ((await page.locator('a').count()) > 0) return;
  // On busy cores the network can go idle before the app has started. This costs nothing where it has not.
  await Promise.race([failures.get(page), page.waitForSelector('a', { state: 'attached' }).catch(() => {})]);
}
