import { readFileSync } from 'node:fs';
import { inChunks, writeAtomically } from '../../src/report/write.js';
import { expect, test } from '../support/input.js';

test('pieces of any size and script reach the file whole', async () => {
  const path = test.info().outputPath('text');
  const pieces = ['a', '語'.repeat(300_000), '😀'.repeat(200_000), 'é'.repeat(2_000_000), '語'.repeat(524_288), 'z'];
  await writeAtomically(path, inChunks(pieces));
  expect(readFileSync(path, 'utf8') === pieces.join('')).toBe(true);
});
