import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, stallingSite, test } from './support.js';

test('crawls wait their turn in a bounded queue, and can be watched and cancelled', async ({ startApi, serve }) => {
  const api = await startApi(['--max-running', '1', '--max-queued', '2']);
  const { routes, release, options } = stallingSite();
  const site = await serve(routes);
  const start = () => api.start(site.origin, options);
  const [first, second, third] = [await start(), await start(), await start()];
  expect(await api.call('POST', '/api/crawl/start', { json: { url: site.origin } })).toMatchObject({
    status: 429,
    headers: { 'retry-after': '10' },
    body: { code: 'QUEUE_FULL' },
  });

  const suspect = { url: site.url('/gone'), status: 404, message: 'It answers 404 Not Found.' };
  expect((await api.events(first, 'suspect')).at(-1).data).toEqual(suspect);
  const late = await api.events(first, 'suspect');
  expect(late).toMatchObject([{ name: 'job', data: { status: 'running' } }, { data: suspect }]);
  const progress = async () => (await api.get(`/api/crawl/${first}`)).progress;
  await expect.poll(progress).toMatchObject({ phase: 'crawling', pagesDone: 2, pagesLeft: 1, suspects: 1 });
  expect(await api.get(`/api/crawl/${second}`)).toMatchObject({ status: 'queued', progress: null, result: null });

  const cancel = async (id) => (await api.call('POST', `/api/crawl/${id}/cancel`)).body;
  expect(await cancel(second)).toMatchObject({ status: 'failed', cutOff: 'cancelled' });
  expect(await cancel(first)).toMatchObject({ status: 'completed', cutOff: 'cancelled', summary: { errors: 1 } });
  expect(await api.get(`/api/crawl/${first}/viewer`)).toMatchObject({ complete: false, stopReason: 'interrupted' });
  release();
  expect((await api.events(third)).at(-1).data).toMatchObject({ status: 'completed', summary: { pages: 3 } });
  expect((await cancel(third)).cutOff).toBeUndefined();
  expect((await api.events(third)).map(({ name }) => name)).toEqual(['job', 'suspect', 'progress', 'end']);
});

for (const [signal, code] of [
  ['SIGTERM', 0],
  ['SIGKILL', null],
] as const) {
  test(`after ${signal}, the history shows the crawls that were cut off @slow`, async ({ startApi, serve }) => {
    const api = await startApi(['--max-running', '1']);
    const { routes, options } = stallingSite();
    const site = await serve(routes);
    const [running, queued] = [await api.start(site.origin, options), await api.start(site.origin, options)];
    await api.events(running, 'suspect');
    expect((await api.stop(signal)).code).toBe(code);

    const again = await startApi();
    expect((await again.get('/api/crawls')).crawls).toMatchObject([
      { jobId: queued, status: 'failed', cutOff: 'restart', error: expect.stringContaining('server stopped') },
      { jobId: running, status: 'completed', cutOff: 'restart', stopReason: 'interrupted' },
    ]);
    expect((await again.get(`/api/crawl/${running}/viewer`)).findings).toMatchObject([{ url: site.url('/gone') }]);
    expect((await again.events(running))[1]).toMatchObject({ name: 'suspect', data: { status: 404 } });
  });
}

test('a crawl that does not stop is killed, and the next start writes its report @slow', async ({
  startApi,
  serve,
}) => {
  test.skip(process.platform !== 'linux', "It finds the crawl's process in /proc");
  const api = await startApi();
  const { routes, options } = stallingSite();
  const id = await api.start((await serve(routes)).origin, options);
  await api.events(id, 'suspect');
  process.kill(Number.parseInt(readFileSync(`/proc/${api.pid}/task/${api.pid}/children`, 'utf8'), 10), 'SIGSTOP');
  expect(await api.stop()).toMatchObject({ code: 0, stderr: expect.stringContaining('the next start writes') });
  expect(await (await startApi()).get(`/api/crawl/${id}`)).toMatchObject({ status: 'completed', cutOff: 'restart' });
});

test('a client that waits cancels by hanging up, and hears of a shutdown', async ({ startApi, serve }) => {
  const api = await startApi();
  const { routes, options } = stallingSite();
  const json = { url: (await serve(routes)).origin, options };
  const crawls = async () => (await api.get('/api/crawls')).crawls;
  const impatient = new AbortController();
  api.call('POST', '/api/crawl', { json, signal: impatient.signal }).catch(() => {});
  await expect.poll(crawls).toHaveLength(1);
  impatient.abort();
  expect((await api.events((await crawls())[0].jobId)).at(-1).data.cutOff).toBe('cancelled');

  const waiting = api.call('POST', '/api/crawl', { json });
  await expect.poll(crawls).toHaveLength(2);
  expect((await api.stop()).code).toBe(0);
  expect(await waiting).toMatchObject({ status: 503, body: { code: 'SHUTTING_DOWN' } });
});

test('a damaged entry is left out, and a port or a folder that is taken is named', async ({ startApi, cli, dir }) => {
  mkdirSync(join(dir, 'data', 'torn'), { recursive: true });
  writeFileSync(join(dir, 'data', 'torn', 'job.json'), '{"jobId":');
  const api = await startApi();
  expect(await api.get('/api/crawls')).toEqual({ crawls: [] });
  const { port } = new URL(api.origin);
  const [samePort, sameFolder] = await Promise.all([
    cli(['serve'], { env: { PORT: port } }),
    cli(['serve', '--data', 'data', '--port', '0']),
  ]);
  expect(samePort).toMatchObject({ code: 3, stderr: expect.stringContaining(`Port ${port} is in use`) });
  expect(sameFolder).toMatchObject({ code: 3, stderr: expect.stringContaining('Another server is using') });
  expect((await api.stop()).stderr).toContain(join('torn', 'job.json'));
});
