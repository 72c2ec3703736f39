import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createServer } from 'node:tls';
import { article, redirect } from '../../../fixtures/html.js';
import { freePort, REDIS_PASSWORD } from '../../../fixtures/redis.js';
import { linking, withoutTimes } from '../../crawl/support.js';
import { filesIn, readReport } from '../../support/process.js';
import { expect, expectNoKeys, test, walks } from './support.js';

test('a rendered crawl equals that of one machine, with screenshots and clicks @slow', async ({
  serve,
  redis,
  worker,
  crawlCli,
}) => {
  const site = await serve({
    '/': article('Home', `<a href="/fails">Prices</a><button onclick="location.href = '/clicked'">More</button>`),
    '/fails': `<title>Prices</title><main><h1>Something went wrong</h1></main><script>fetch('/api')</script>`,
    '/api': { status: 500, json: { error: 'down' } },
    '/clicked': article('Clicked', '<button onclick="window.chart.draw()">Chart</button>'),
  });
  const [alone] = await Promise.all([crawlCli(site.origin, '--click'), worker()]);
  const shared = await crawlCli(site.origin, '--click', '--redis', redis.url);

  expect(shared.code, shared.stderr).toBe(1);
  expect(withoutTimes(shared.report)).toEqual(withoutTimes(alone.report));
  expect(shared.report.pages.map(({ url }) => url)).toContain(site.url('/clicked'));
  expect(shared.report.findings.map(({ rule }) => rule)).toContain('broken-control');
  const { screenshot } = shared.report.findings.find(({ url }) => url === site.url('/fails'));
  expect(readFileSync(join(shared.out, screenshot)).equals(readFileSync(join(alone.out, screenshot)))).toBe(true);
  await expectNoKeys(redis);
});

test('two crawls share two workers, under robots.txt and the rate limit on every hop @slow', async ({
  serve,
  redis,
  worker,
  crawlCli,
}) => {
  const routes = {
    ...walks(8),
    '/robots.txt': { headers: { 'content-type': 'text/plain' }, body: 'User-agent: *\nDisallow: /private' },
    '/walks/0': redirect('/private'),
    '/walks/1': redirect('/moved'),
    '/moved': article('Moved'),
  };
  const [paced, other] = await Promise.all([serve(routes), serve(walks(5))]);
  const flags = ['--no-render', '--no-sitemap'];
  const [alone, ...workers] = await Promise.all([
    crawlCli(paced.origin, ...flags),
    worker('--concurrency', '2'),
    worker('--concurrency', '2'),
  ]);
  const requestsAlone = paced.requests.splice(0).map(({ path }) => path);
  const [first, second] = await Promise.all([
    crawlCli(paced.origin, ...flags, '--redis', redis.url, '--rate-limit', '8'),
    crawlCli(other.origin, ...flags, '--redis', redis.url),
  ]);

  expect(withoutTimes(first.report)).toEqual(withoutTimes(alone.report));
  expect(second.report.pages).toHaveLength(6);
  expect(paced.requests.map(({ path }) => path).sort()).toEqual(requestsAlone.sort());
  expect(requestsAlone).not.toContain('/private');
  // The first page is asked for after robots.txt has been answered, so a busy machine can only lengthen this.
  const [robots, ...pages] = paced.requests;
  for (const [nth, { atMs }] of pages.entries()) expect(atMs - robots.atMs).toBeGreaterThanOrEqual(nth * 124);
  expect(await Promise.all(workers.map(({ stop }) => stop('SIGTERM')))).toEqual([0, 0]);
  await expectNoKeys(redis);
});

test('no secret passes through Redis, and a worker without them is an error @slow', async ({
  serve,
  redis,
  worker,
  crawlCli,
  dir,
}) => {
  const guarded =
    (body) =>
    ({ headers }) =>
      headers['x-key'] === 'hush-header' && headers.cookie === 'id=hush-cookie' && headers.authorization
        ? body
        : { status: 401 };
  // The site repeats them: in a link, a redirect and a title.
  const site = await serve({
    '/': guarded(linking('Home', '/account?key=hush-header')),
    '/account?key=hush-header': guarded(redirect('/account/hush-cookie')),
    '/account/hush-cookie': guarded(article('Signed in with hush-login')),
  });
  const open = await serve(walks(1));
  const state = { cookies: [{ name: 'id', value: 'hush-cookie', domain: '127.0.0.1' }] };
  writeFileSync(join(dir, 'hush-state.json'), JSON.stringify(state));
  const secrets = ['-H', 'X-Key: hush-header', '--storage-state', 'hush-state.json'];
  const crawl = () =>
    crawlCli(site.origin.replace('//', '//ann:hush-login@'), '--no-render', '--redis', redis.url, ...secrets);
  const monitor = await redis.client.monitor();
  let traffic = '';
  monitor.on('monitor', (_time, args) => {
    traffic += `${args.join(' ')}\n`;
  });

  await worker();
  const refused = await crawl();
  expect(refused).toMatchObject({ code: 3, report: undefined });
  expect(refused.stderr).toMatch(/Error: No worker.*\n.*start it with .*x-key.*--basic-auth.*--storage-state/);

  const trusted = await worker(...secrets, '--basic-auth', 'ann:hush-login');
  const [done, unsigned] = await Promise.all([crawl(), crawlCli(open.origin, '--no-render', '--redis', redis.url)]);
  monitor.disconnect();
  expect(done.report.pages.map(({ status }) => status)).toEqual([200, 200]);
  expect(unsigned.code).toBe(0);
  expect(JSON.stringify(open.requests)).not.toContain('hush');
  expect(traffic).toContain('/account');
  const visible = [traffic, done.stdout, done.stderr, trusted.log(), ...Object.values(filesIn(done.out))].join();
  for (const secret of ['hush', btoa('ann:hush-login'), REDIS_PASSWORD])
    expect(visible.includes(secret), secret).toBe(false);
});

test('loses no page when Redis loses its data and the workers change', async ({ serve, redis, worker, start, dir }) => {
  const site = await serve(walks(12, 50));
  const first = await worker('--concurrency', '2');
  async function upheaval() {
    await redis.kill();
    await redis.start();
    return (await Promise.all([first.stop('SIGTERM'), worker()]))[0];
  }
  let left: Promise<number | null> | undefined;
  site.routes['/walks/3'] = () => {
    left ??= upheaval();
    return { body: article('The walk with the outage'), delayMs: 300 };
  };
  const { code, stderr } = await start(['crawl', site.origin, '--no-render', '--redis', redis.url, '--out', 'out'])
    .ended;

  expect(code, stderr).toBe(0);
  expect(readReport(join(dir, 'out')).pages.map(({ status }) => status)).toEqual(Array(13).fill(200));
  expect(await left).toBe(0);
  await expectNoKeys(redis);
});

test('a Redis that evicts keys is named, and costs no page', async ({ serve, redis, worker, crawlCli }) => {
  await redis.client.config('SET', 'maxmemory', '64mb', 'maxmemory-policy', 'allkeys-lru');
  const site = await serve(walks(3));
  // As a worker finds a job whose data has gone.
  site.routes['/walks/0'] = async () => {
    const [brief] = await redis.client.keys('*:brief');
    await redis.client.lpush(brief.replace(/brief$/, 'wait'), 'visit-evicted');
    return article('The first walk');
  };
  const { log } = await worker('--concurrency', '1');
  const { code, stderr, report } = await crawlCli(site.origin, '--no-render', '--redis', redis.url);
  expect([code, report?.pages.length], stderr).toEqual([0, 4]);
  for (const said of [stderr, log()]) expect(said).toMatch(/evicts keys.*allkeys-lru/s);
  expect(log()).not.toContain('refused');
});

test('rediss:// in any case speaks TLS, and names the server', async ({ cli }) => {
  const names = new Set();
  const server = createServer({ SNICallback: (name, done) => done(new Error(`${names.add(name)}`)) });
  await once(server.listen(0, 'localhost'), 'listening');
  const { code } = await cli(['worker', '--redis', `REDISS://:${REDIS_PASSWORD}@localhost:${server.address().port}`]);
  server.close();
  expect([code, ...names]).toEqual([3, 'localhost']);
});

test('says what is missing or wrong, and leaves nothing behind', async ({ serve, redis, cli, dir }) => {
  const site = await serve(walks(1));
  const crawl = (out, url, ...flags) => cli(['crawl', site.origin, '--out', out, '--redis', url, ...flags]);
  const nowhere = `redis://:${REDIS_PASSWORD}@127.0.0.1:${await freePort()}`;
  const results = await Promise.all([
    crawl('a', redis.url, '--worker-timeout', '1'),
    crawl('b', nowhere),
    cli(['worker', '--redis', nowhere]),
    cli(['worker', '--redis', redis.url.replace('@', '-not@')]),
    cli(['worker', '--redis', nowhere.replace('redis:', 'http:')]),
    cli(['worker']),
  ]);
  expect(results.map(({ code, stderr }) => `${code} ${stderr.slice(stderr.indexOf('Error: ') + 7)}`)).toEqual([
    expect.stringMatching(/^3 No worker on Redis at .*\n.*rendercrawl worker --redis/),
    expect.stringMatching(/^3 Cannot reach Redis at 127.0.0.1:\d+ \(ECONNREFUSED\)/),
    expect.stringMatching(/^3 Cannot reach Redis/),
    expect.stringMatching(/^3 Redis at .* refused us: WRONGPASS/),
    expect.stringMatching(/^2 --redis must look like redis:/),
    expect.stringMatching(/^2 A worker needs --redis/),
  ]);
  expect(JSON.stringify(results)).not.toContain(REDIS_PASSWORD);
  expect(readdirSync(dir, { recursive: true }).join()).not.toContain('report.json');
  await expectNoKeys(redis);
});
