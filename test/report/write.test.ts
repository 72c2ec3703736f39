import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inChunks, writeAtomically, writeTogether } from '../../src/report/write.js';
import { expect, test } from '../support/input.js';

test('pieces of any size and script reach the file whole', async () => {
  const path = test.info().outputPath('text');
  const pieces = ['a', '語'.repeat(300_000), '😀'.repeat(200_000), 'é'.repeat(2_000_000), '語'.repeat(524_288), 'z'];
  await writeAtomically(path, inChunks(pieces));
  expect(readFileSync(path, 'utf8') === pieces.join('')).toBe(true);
});

test('a disk that fills during the second file leaves both as they were', async () => {
  const dir = test.info().outputPath('report');
  mkdirSync(dir, { recursive: true });
  const [data, page] = [join(dir, 'report.json'), join(dir, 'index.html')];
  await writeTogether({ [data]: ['old'], [page]: ['old'] });
  function* filling() {
    yield 'new';
    throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
  }
  await expect(writeTogether({ [data]: ['new'], [page]: filling() })).rejects.toThrow(/index\.html \(no space/);
  expect(readdirSync(dir).map((name) => readFileSync(join(dir, name), 'utf8'))).toEqual(['old', 'old']);
});
