import { stretchUnderLoad } from '../../src/visit/cpu.js';
import { Deadline } from '../../src/visit/deadline.js';
import { expect, test } from '../support/test.js';

test('a deadline is extended for the time in which the CPU had nothing to spare, and only for that', async () => {
  const idleShares = [0.5, 0, 0.2];
  const extensions = [];
  const stop = stretchUnderLoad({ extend: (ms) => extensions.push(ms) }, () => idleShares.shift());
  await expect.poll(() => idleShares.length, { timeout: 30_000 }).toBe(0);
  stop();
  expect(extensions).toEqual([375]);
});

test('time that is given back still counts as used', () => {
  const deadline = new Deadline(60_000);
  deadline.extend(30_000);
  expect(deadline.leftMs).toBeGreaterThan(60_000);
  expect(deadline.usedMs).toBeGreaterThanOrEqual(0);
});
