import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { article } from '../../fixtures/html.js';
import { linking } from '../crawl/support.js';
import { expect, filesIn, readReport, test } from '../support/process.js';

/** Tells the server that it is about to hang, by a request that blocks until it is answered. */
const HANGS = article(
  'Hangs',
  `<script>const call = new XMLHttpRequest(); call.open('GET', '/hanging', false); call.send(); for (;;);</script>`,
);

for (const signal of ['SIGINT', 'SIGTERM', 'SIGKILL'] as const) {
  test(`${signal} ends a crawl at a hung page, and its browser`, async ({ serve, start, browsers, dir }) => {
    const site = await serve({ '/': linking('Home', '/hangs'), '/hangs': HANGS, '/hanging': { json: {} } });
    const run = start(['crawl', site.origin, '--timeout', '600', '--out', 'out']);
    await expect.poll(() => site.requests.map(({ path }) => path), { timeout: 60_000 }).toContain('/hanging');
    expect(await browsers()).not.toEqual([]);
    run.kill(signal);
    const { code, stdout, stderr } = await run.ended;

    await expect.poll(browsers, { timeout: 20_000 }).toEqual([]);
    if (signal === 'SIGKILL') return;
    expect(code, stderr).toBe(130);
    expect(stdout).toContain('--resume');
    const report = readReport(join(dir, 'out'));
    expect(report).toMatchObject({ complete: false, stopReason: 'interrupted', findings: [] });
    expect(report.pages).toMatchObject([{ url: site.url('/'), status: 200 }]);
    if (process.getuid?.() === 0) expect(stderr.match(/without its sandbox/g)).toHaveLength(1);
    expect(JSON.stringify(report) + stdout).not.toContain('sandbox');
  });
}

test('Ctrl-C before the first page keeps the previous report', async ({ serve, start, dir }) => {
  const site = await serve({ '/': article('Home') });
  const args = ['crawl', site.origin, '--no-render', '--timeout', '600', '--out', 'out'];
  await start(args).ended;
  const before = filesIn(join(dir, 'out'));
  const run = start(args);
  site.routes['/'] = () => void run.kill('SIGINT');

  expect(await run.ended).toMatchObject({ code: 130, stderr: expect.stringContaining('stays as it was') });
  expect(filesIn(join(dir, 'out'))).toEqual(before);
  expect((await start([...args, '--resume']).ended).stderr).toContain('are not visited again');
});

test('Ctrl-C does not wait to learn whether a silent host speaks https', async ({ start }) => {
  const server = createServer((socket) => socket.on('error', () => {}).unref()).unref();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const proxy = `http://127.0.0.1:${server.address().port}`;
  const run = start(['crawl', 'localhost:8443', '--no-render', '--timeout', '600', '--proxy', proxy]);
  await once(server, 'connection');
  run.kill('SIGINT');

  expect((await run.ended).code).toBe(130);
  server.close();
});
