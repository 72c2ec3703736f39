import { adaptiveLimit, concurrencyFor } from '../../src/crawl/concurrency.js';
import { expect, test } from '../support/test.js';

/** The limit after a run of samples, with every slot taken. */
function after(samples: number[]): number {
  const limit = adaptiveLimit(4, 12, () => samples.shift());
  while (samples.length > 0) limit(limit());
  return limit();
}

test('the limit grows while the CPU is idle, up to its bound, and falls back when the CPU stays exhausted', () => {
  expect(after([0.2, 0.2])).toBe(4);
  expect(after(Array(8).fill(0.2))).toBe(5);
  expect(after(Array(20).fill([0.6, 0.3, 0.05]).flat()), 'in bursts').toBe(4);
  expect(after(Array(100).fill(0.03))).toBe(4);
  expect(after([0.5, 0.5, 0.5])).toBe(6);
  expect(after([0.9, 0, 0, 0]), 'after a pause of the queue').toBe(4);
  expect(after(Array(10).fill(0.9))).toBe(12);
  expect(after([0.9, 0.9, 0.9, ...Array(500).fill(0)])).toBe(4);
});

test('the limit does not grow while slots are free, nor when the user has set it', () => {
  expect(adaptiveLimit(4, 12, () => 1)(3)).toBe(4);
  expect(concurrencyFor({ concurrency: 3, render: true }, [])(3)).toBe(3);
});

test('a machine with many cores gets no more tabs than its memory holds, and always one', () => {
  const tabsWith = (gib) => concurrencyFor({ render: true }, [], { cores: 8, memoryBytes: gib * 2 ** 30 })();
  expect([64, 2, 0.25].map(tabsWith)).toEqual([16, 5, 1]);
});
