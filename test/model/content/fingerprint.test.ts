import { createFingerprinter, similarity } from '../../../src/model/content/fingerprint.js';
import { expect, test } from '../../support/test.js';

function print(...pieces: string[]) {
  const printer = createFingerprinter();
  for (const piece of pieces) printer.add(piece);
  return printer.finish();
}

const words = (from: number, count: number) => Array.from({ length: count }, (_, n) => `word${from + n}`).join(' ');

test('depends on the words and their order, not on spacing or pieces', () => {
  expect(print(' one\u00a0t', 'wo\n\nthree')).toEqual(print('one two three'));
  expect(print('two one three').hash).not.toBe(print('one two three').hash);
  expect([print('one two').words, print('日本語').words, print(' ').words]).toEqual([2, 3, 0]);
});

test('estimates how much two texts share', () => {
  const text = print(words(0, 500));
  expect(similarity(text, text)).toBe(1);
  expect(similarity(text, print(words(5, 500)))).toBeGreaterThan(0.9);
  expect(similarity(text, print(words(1000, 500)))).toBeLessThan(0.1);
  expect(similarity(print(''), print(''))).toBe(0);
});
