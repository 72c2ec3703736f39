import { execFile, spawnSync } from 'node:child_process';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { article } from '../../fixtures/html.js';
import { flagsFor } from '../../src/visit/browser/setup/launch.js';
import { CLI, cleanEnv, expect, test } from '../support/test.js';

const WITH_LOOPBACK_ALONE = ['--net', 'sh', '-c', 'ip link set lo up && "$@"', 'sh'];

test('with loopback alone, a local site is online and other hosts are not retried', async ({ dir }) => {
  test.skip(spawnSync('unshare', [...WITH_LOOPBACK_ALONE, 'true']).status !== 0, 'It needs a network namespace');
  await mkdir(join(dir, 'site'));
  const body = '<a href="http://elsewhere.invalid/">Away</a><script>document.title = navigator.onLine</script>';
  await writeFile(join(dir, 'site/index.html'), article('Home', body));
  // The pauses between this many retries would outlast the test.
  const crawl = [process.execPath, CLI, 'crawl', 'site', '--out', 'out', '--retries', '10'];
  await promisify(execFile)('unshare', [...WITH_LOOPBACK_ALONE, ...crawl], { cwd: dir, env: cleanEnv() });
  const { pages, notices } = JSON.parse(await readFile(join(dir, 'out/report.json'), 'utf8'));
  expect(pages).toMatchObject([{ title: 'true' }, { classification: 'unverified' }]);
  expect(notices.join()).toContain('offline');
});

test('graphics run in the browser process only where there is no sandbox to leave', () => {
  expect([true, false].map((sandboxed) => flagsFor(sandboxed).includes('--in-process-gpu'))).toEqual([false, true]);
});
