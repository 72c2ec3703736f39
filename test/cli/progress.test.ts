import { PassThrough } from 'node:stream';
import { mock } from 'node:test';
import { describeProgress, showProgress } from '../../src/cli/progress.js';
import { expect, test } from '../support/test.js';

const COUNTS = { pagesDone: 1200, pagesLeft: 300, checksDone: 4, checksLeft: 6, suspects: 2, skipped: 0 };
const PROGRESS = { phase: 'crawling', ...COUNTS, elapsedMs: 61_000 } as const;

test('gives the counts that are not zero', () => {
  expect(describeProgress(PROGRESS)).toBe('Crawling: 1,200 of 1,500 pages, 4 of 10 link checks, 2 suspect (61 s)');
});

test('a terminal shows the latest URL, without its password or control characters', async () => {
  let written = '';
  const terminal = Object.assign(new PassThrough(), { isTTY: true, columns: 100, rows: 30 });
  terminal.on('data', (chunk) => {
    written += chunk;
  });
  const display = await showProgress(terminal, {});
  display.update({
    ...PROGRESS,
    latest: { url: 'http://ann:hunter2@localhost/shop\x07', status: 200, suspect: false },
  });
  await expect.poll(() => written).toContain('http://localhost/shop');
  display.stop();

  expect(written).toContain('1,200 of 1,500 pages');
  expect(written).not.toContain('\x07');
});

test('a log says once that the run is starting', async () => {
  const log = new PassThrough();
  mock.timers.enable({ apis: ['setInterval'] });
  try {
    const display = await showProgress(log, {});
    mock.timers.tick(60_000);
    display.stop();
  } finally {
    mock.timers.reset();
  }
  expect(String(log.read())).toBe('Starting\n');
});
