import { Pacer } from '../../../src/crawl/politeness/pacer.js';
import { expect, test } from '../../support/test.js';

const [SLOW, OTHER] = [new URL('http://127.0.0.1/'), new URL('http://127.0.0.2/')];

test('a pause holds only its own host, and ends with the crawl', async () => {
  const stop = new AbortController();
  const pacer = new Pacer(stop.signal);
  pacer.pause(SLOW, 60_000, 60_001);
  const held = pacer.wait(SLOW, 0);
  expect(await Promise.race([held.then(() => 'slow'), pacer.wait(OTHER, 0).then(() => 'other')])).toBe('other');
  stop.abort();
  await expect(held).rejects.toThrow();
});

test('overlapping pauses count once against the patience', () => {
  const pacer = new Pacer(new AbortController().signal);
  const accepted = [60_000, 60_000, 200_000].map((ms) => pacer.pause(SLOW, ms, 100_000));
  expect(accepted).toEqual([true, true, false]);
});
