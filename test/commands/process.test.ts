import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, openSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { article } from '../../fixtures/html.js';
import { CLI, cleanEnv, expect, test } from '../support/test.js';

const start = (cwd, ...args) => spawn(process.execPath, [CLI, 'crawl', ...args], { cwd, env: cleanEnv() });

test('Ctrl-C without a browser writes the partial report and exits with 130', async ({ serve, dir }) => {
  const site = await serve({ '/': article('Home', '<a href="/slow">Slow</a>') });
  const child = start(dir, site.origin, '--no-render', '--timeout', '600');
  site.routes['/slow'] = () => void child.kill('SIGINT');
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);

  expect(code, stderr).toBe(130);
  expect(stdout).toContain('--resume');
  const report = JSON.parse(await readFile(join(dir, 'rendercrawl-report/report.json'), 'utf8'));
  expect(report).toMatchObject({ complete: false, stopReason: 'interrupted', findings: [] });
  expect(report.pages).toContainEqual(expect.objectContaining({ url: site.url('/'), status: 200 }));
});

/** Its JSON report is far larger than a pipe's buffer. */
function siteWithManyLinks() {
  const links = Array.from({ length: 3000 }, (_, nth) => `<a href="http://127.0.0.2:1/${nth}">Link ${nth}</a>`);
  return { '/': article('Home', links.join(' ')) };
}
const LARGE_JSON = ['--no-render', '--external', 'skip', '--format', 'json'];

test('a large result arrives whole through a pipe', async ({ serve, crawlCli }) => {
  const site = await serve(siteWithManyLinks());
  const { stdout } = await crawlCli(site.origin, ...LARGE_JSON);
  expect(JSON.parse(stdout).links).toHaveLength(3000);
});

test('readers that go away change neither the verdict nor the report', async ({ serve, dir }) => {
  const site = await serve(siteWithManyLinks());
  const child = start(dir, site.origin, ...LARGE_JSON);
  child.stderr.destroy();
  child.stdout.once('data', () => child.stdout.destroy());

  expect((await once(child, 'close'))[0]).toBe(0);
  expect(JSON.parse(await readFile(join(dir, 'rendercrawl-report/report.json'), 'utf8')).complete).toBe(true);
});

test('a full disk behind stdout exits with 3 and one message', async ({ serve, dir }) => {
  test.skip(!existsSync('/dev/full'), 'Only Linux has a device that is always full');
  const site = await serve({ '/': article('Home') });
  const stdio = ['ignore', openSync('/dev/full', 'w'), 'pipe'];
  const child = spawn(process.execPath, [CLI, 'crawl', site.origin, '--no-render'], {
    cwd: dir,
    env: cleanEnv(),
    stdio,
  });
  const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, 'close')]);

  expect(stderr.match(/Error:.*/g)).toEqual([expect.stringContaining('Could not write the result')]);
  expect(code).toBe(3);
});

test('a second interrupt does not wait for the first to finish', async () => {
  const script = `
    import { abortOnInterrupt } from '${new URL('../../dist/cli/interrupt.js', import.meta.url)}';
    abortOnInterrupt().onabort = () => console.log('aborted');
    setInterval(() => process.kill(process.pid, 'SIGINT'), 50);`;
  const child = spawn(process.execPath, ['--input-type=module', '--eval', script]);
  const [stdout, [code]] = await Promise.all([text(child.stdout), once(child, 'close')]);
  expect({ stdout, code }).toEqual({ stdout: 'aborted\n', code: 130 });
});
