import { article } from '../../fixtures/html.js';
import type { Handler, Routes } from '../../fixtures/server.js';
import { crawled, expect, linking, skipped, test } from './support.js';

const SHELVES = ['/jugs', '/bowls', '/vases', '/tiles'];
const QUICK = { retries: 0, concurrency: 2 };
const dropping: Handler = (request) => void request.socket.destroy();

/** Once /bowls has been asked for, `absent` answers the next so many requests. */
function leavingFor(state: { requests: number }, absent: Handler): Routes {
  let hasLeft = false;
  return {
    '/robots.txt': { status: 404 },
    '/sitemap.xml': { status: 404 },
    '*': (request, ...rest) => {
      hasLeft ||= request.url === '/bowls';
      if (hasLeft && state.requests-- > 0) return absent(request, ...rest);
      return request.url === '/' ? linking('Home', ...SHELVES) : article(String(request.url));
    },
  };
}

test('a server that restarts behind its gateway is waited for', async ({ serve, crawlHttp }) => {
  const site = await serve(leavingFor({ requests: 12 }, () => ({ status: 502 })));
  const report = await crawlHttp(site.origin, QUICK);
  expect([crawled(report).length, report.findings]).toEqual([5, []]);
  expect(report.notices).toContainEqual(expect.stringContaining('stopped answering for a while'));
});

test('a server that stays away is one finding, and --resume finishes the crawl', async ({ serve, crawlHttp }) => {
  const state = { requests: Infinity };
  const site = await serve(leavingFor(state, dropping));
  const cut = await crawlHttp(site.origin, { ...QUICK, timeout: 1 });
  expect(cut).toMatchObject({ complete: false, stopReason: 'server-gone', findings: [{ rule: 'site-not-reached' }] });
  expect(skipped(cut)).toMatchObject({ '/bowls': 'server-gone', '/tiles': 'server-gone' });
  state.requests = 0;
  const whole = await crawlHttp(site.origin, { resume: true, timeout: 20 });
  expect([crawled(whole).length, whole.findings, whole.summary.inconclusive]).toEqual([5, [], undefined]);
});

test('a page that drops its connection on a server that answers is broken', async ({ serve, crawlHttp }) => {
  const site = await serve({ '/': linking('Home', '/jugs'), '/jugs': dropping });
  const report = await crawlHttp(site.origin, QUICK);
  expect(report).toMatchObject({ complete: true, findings: [{ rule: 'broken-link', severity: 'error' }] });
});
