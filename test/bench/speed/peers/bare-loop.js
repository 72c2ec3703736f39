// Usage: node bare-loop.js BROWSER FLAGS_JSON PAGES_FILE ['NAME: VALUE']...
// Only loads the pages, each until its scripts and requests have come to rest: the least that any crawler must spend.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from '../../../../node_modules/playwright/index.mjs';

/** Enough to keep two cores busy while some tabs only wait. */
const TABS = 6;
/** React holds a lazy part back for 300 ms, and a loop that leaves sooner never draws it. */
const QUIET_MS = 400;
const POLL_MS = 50;
/** A request that is open for longer is taken for a long poll. */
const PATIENCE_MS = 1000;
const DEADLINE_MS = 10_000;

const [executablePath, flags, file, ...headers] = process.argv.slice(2);
const pages = JSON.parse(readFileSync(file, 'utf8'));
const { cookie = '', ...extraHTTPHeaders } = Object.fromEntries(headers.map((line) => line.split(/: (.*)/, 2)));
const url = new URL(pages[0]).origin;
const cookies = Array.from(cookie.matchAll(/([^=; ]+)=([^;]*)/g), ([, name, value]) => ({ name, value, url }));
const args = [...JSON.parse(flags), '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
const browser = await chromium.launch({ executablePath, args });
const queue = pages.values();
await Promise.all(Array.from({ length: TABS }, loadPages));
await browser.close();
console.log(JSON.stringify({ pages, faults: [] }));

async function loadPages() {
  const context = await browser.newContext({ extraHTTPHeaders, viewport: { width: 1280, height: 800 } });
  await context.addCookies(cookies);
  const page = await context.newPage();
  const open = new Map();
  let heardAt = 0;
  page.on('request', (request) => open.set(request, performance.now()));
  for (const event of ['requestfinished', 'requestfailed']) {
    page.on(event, (request) => {
      if (open.delete(request)) heardAt = performance.now();
    });
  }
  const isQuiet = () => performance.now() > Math.max(heardAt + QUIET_MS, Math.max(...open.values()) + PATIENCE_MS);
  const runQueuedTasks = () => page.evaluate(() => scheduler.postTask(() => {}, { priority: 'background' }));

  for (const address of queue) {
    // A change of hash alone would load nothing.
    if (address.includes('#')) await page.goto('about:blank');
    open.clear();
    await page.goto(address).catch(() => {});
    const endsAt = performance.now() + DEADLINE_MS;
    do await Promise.all([runQueuedTasks().catch(() => {}), sleep(POLL_MS)]);
    while (!isQuiet() && performance.now() < endsAt);
  }
}
