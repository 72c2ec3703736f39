import { setImmediate as nextTurn } from 'node:timers/promises';
import { Pool } from '../../src/crawl/pool.js';
import { connect } from '../../src/run/connect.js';
import { createExaminer } from '../../src/run/examiner.js';
import { at, ORIGIN, options, visit } from '../support/facts.js';
import { PROSE, request, showing } from '../support/pages.js';
import { expect, test } from '../support/test.js';

const SLOTS = 3;
const PATHS = ['/a', '/b', '/c', '/d', '/e', '/f', '/g', '/h'];

/** Pages whose API is silent, in a browser whose full waits last until `endWaits` is called. Nothing is requested. */
async function duringOutage() {
  const state = { isUp: false, open: 0, mostOpen: 0, loads: {}, results: {} };
  let waits = Promise.resolve();
  const visitor = {
    async visit({ url, mode, knownFaults }) {
      const shortened = !state.isUp && knownFaults !== undefined;
      const { pathname } = new URL(url);
      state.loads[pathname] = [...(state.loads[pathname] ?? []), shortened ? 'short' : 'full'];
      state.mostOpen = Math.max(state.mostOpen, ++state.open);
      if (mode === 'thorough' && !shortened) await waits;
      await Promise.resolve();
      state.open--;
      const silent = request('/api/jugs', { outcome: 'pending', status: undefined });
      const { render } = state.isUp
        ? showing([PROSE], { requests: [request('/api/jugs', { status: 200 })] })
        : showing([], { requests: [silent], ended: 'deadline', shortened });
      return { visit: visit(url, { render }), links: [] };
    },
  };
  const stop = new AbortController();
  const settings = options({ urls: [ORIGIN] });
  const connection = await connect(settings, undefined, { signal: stop.signal, defer() {} });
  const examiner = createExaminer(visitor, connection, settings);
  const subject = (path) => ({ url: at(path), action: 'crawl', depth: 1 });
  await examiner.examine(subject('/'));

  let endWaits = () => {};
  waits = new Promise((resolve) => {
    endWaits = resolve;
  });
  const jobs = PATHS.map((path) => async () => {
    const result = await examiner.examineOrDefer(subject(path));
    const finish = async () => {
      state.results[path] = (await result.resume?.()) ?? result;
    };
    if (result.deferredUntil) result.deferredUntil.then(() => pool.runNext(finish));
    else await finish();
  }).values();
  const next = () => jobs.next().value;
  const pool = new Pool(() => SLOTS, next, stop);
  const drained = pool.until(() => PATHS.every((path) => state.results[path]));
  await nextTurn();
  return { state, endWaits, drained };
}

test('while two more pages wait a fault out, the others are loaded, and count once it is confirmed', async () => {
  const { state, endWaits, drained } = await duringOutage();
  const loads = [['full', 'full'], ...Array(2).fill(['short', 'full']), ...Array(6).fill(['short', 'short'])];
  expect(Object.values(state.loads)).toEqual(loads);
  expect(state.results).toEqual({});

  endWaits();
  await drained;
  expect(Object.values(state.loads)).toEqual(loads);
  expect(PATHS.filter((path) => state.results[path].isSuspect)).toEqual(PATHS);
});

test('if the API answers after all, the shorter waits are void and no page is taken for stuck', async () => {
  const { state, endWaits, drained } = await duringOutage();
  state.isUp = true;
  endWaits();
  await drained;
  expect(state.loads['/h']).toEqual(['short', 'short', 'full']);
  expect(PATHS.filter((path) => state.results[path].isSuspect)).toEqual([]);
  expect(state.mostOpen).toBe(SLOTS);
});
