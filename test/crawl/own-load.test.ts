import { setTimeout as sleep } from 'node:timers/promises';
import { Pool } from '../../src/crawl/pool.js';
import { connect } from '../../src/run/connect.js';
import { createExaminer } from '../../src/run/examiner.js';
import { at, ORIGIN, options, visit } from '../support/facts.js';
import { PROSE, request, showing } from '../support/pages.js';
import { expect, test } from '../support/test.js';

const PATHS = Array.from({ length: 16 }, (_, index) => `/kilns/${index + 1}`);

/** Examines the pages in a browser whose API answers with `statusOf`. Nothing is requested. */
async function examineAll(statusOf: (path: string, open: number) => number, slots = 8) {
  const state = { open: 0, loads: 0 };
  const visitor = {
    async visit({ url }) {
      const { pathname } = new URL(url);
      state.loads++;
      const status = statusOf(pathname, ++state.open);
      await sleep(5);
      state.open--;
      const requests = [request(`/api${pathname}`, { status })];
      const { render } = showing([status === 200 ? PROSE : 'Something went wrong'], { requests });
      return { visit: visit(url, { render }), links: [] };
    },
  };
  const stop = new AbortController();
  const settings = options({ urls: [ORIGIN] });
  const connection = await connect(settings, undefined, { signal: stop.signal, defer() {} });
  const examiner = createExaminer(visitor, connection, settings);
  const broken: string[] = [];
  const jobs = PATHS.map((path) => async () => {
    if ((await examiner.examine({ url: at(path), action: 'crawl', depth: 1 })).isSuspect) broken.push(path);
  }).values();
  await new Pool(
    () => slots,
    () => jobs.next().value,
    stop,
  ).drain();
  return { broken, loads: state.loads, notices: examiner.notices() };
}

test('what breaks down only under the load of the crawl is no error, and slows the crawl', async () => {
  const { broken, notices } = await examineAll((path, open) => (path === '/kilns/1' || open > 2 ? 500 : 200));
  expect(broken).toEqual(['/kilns/1']);
  expect(notices).toEqual([expect.stringContaining('slowed down')]);
});

test('an endpoint that is down is tried in quiet once, not for each page', async () => {
  const { broken, loads, notices } = await examineAll(() => 502);
  expect([broken.length, loads, notices]).toEqual([PATHS.length, PATHS.length * 2 + 1, []]);
});

test('a 503 is tried again after a rest, even if no other page was loading', async () => {
  let lastAt = -Infinity;
  const limited = (path: string) => {
    const gapMs = performance.now() - lastAt;
    lastAt = performance.now();
    return path === '/kilns/2' && gapMs < 500 ? 503 : 200;
  };
  expect((await examineAll(limited, 1)).broken).toEqual([]);
});
