import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { withoutTimes } from '../crawl/support.js';
import { writeScript } from '../support/machine.js';
import { readReport } from '../support/process.js';
import { test as base, expect, expectNoKeys, walks } from '../visit/queue/support.js';

const RECOVERY_MS = 30_000;
const PAGES = 10;

/** A rendered crawl that is part of the way through, and a check that it ends as an undisturbed one does. */
const test = base.extend({
  midway: async ({ serve, redis, worker, start, crawlCli, dir }, use, { title }) => {
    const site = await serve(walks(PAGES, 400));
    const [alone, first] = await Promise.all([crawlCli(site.origin), worker('--concurrency', '2')]);
    site.requests.length = 0;
    const args = ['crawl', site.origin, '--redis', redis.url, '--out', 'out'];
    const run = start(args);
    const seen = () => site.requests.filter(({ path }) => path.startsWith('/walks/')).length;
    await expect.poll(seen, { timeout: 60_000, intervals: [20] }).toBeGreaterThan(3);
    let sinceMs = performance.now();
    async function recovers({ ended } = run) {
      const { code, stderr } = await ended;
      const tookMs = performance.now() - sinceMs;
      console.log(
        `${title}: ended ${(tookMs / 1000).toFixed(1)} s later, with ${seen() - PAGES} pages requested twice`,
      );
      expect(code, stderr).toBe(alone.code);
      expect(withoutTimes(readReport(join(dir, 'out')))).toEqual(withoutTimes(alone.report));
      expect.soft(tookMs).toBeLessThan(RECOVERY_MS);
      await expectNoKeys(redis);
    }
    function resume() {
      sinceMs = performance.now();
      return start([...args, '--resume']);
    }
    await use({ first, run, recovers, resume });
  },
});

test('a worker is killed', async ({ midway, worker }) => {
  await midway.first.stop('SIGKILL');
  await worker();
  await midway.recovers();
});

test('a worker freezes', async ({ midway, worker }) => {
  midway.first.pause();
  await worker();
  await midway.recovers();
});

test('a worker joins whose browser does not start', async ({ midway, worker, dir }) => {
  midway.first.pause();
  const broken = await worker('--browser', writeScript(join(dir, 'browser'), 'exit 1'));
  await expect.poll(broken.log, { timeout: RECOVERY_MS }).toContain('cannot visit pages');
  await worker();
  await midway.recovers();
});

test('Redis restarts empty', async ({ midway, redis }) => {
  await redis.kill();
  await sleep(3000);
  await redis.start();
  await midway.recovers();
});

test('Redis restarts from an older snapshot', async ({ midway, redis }) => {
  await redis.client.save();
  await sleep(500);
  await redis.kill();
  await sleep(3000);
  await redis.start();
  await midway.recovers();
});

test('the coordinator is killed and resumed', async ({ midway }) => {
  midway.run.kill('SIGKILL');
  await midway.run.ended;
  await midway.recovers(midway.resume());
});

test('Redis stays away, and the crawl is resumed later', async ({ midway, redis }) => {
  await redis.kill();
  expect(await midway.run.ended).toMatchObject({ code: 3, stderr: expect.stringMatching(/is not working.*--resume/s) });
  await redis.start();
  await midway.recovers(midway.resume());
});

test('the keys expire when the coordinator and its workers have all died', async ({ midway, redis }) => {
  await midway.first.stop('SIGKILL');
  await sleep(2000);
  midway.run.kill('SIGKILL');
  await expect.poll(() => redis.client.keys('*'), { timeout: 70_000 }).toEqual(['rendercrawl:crawls']);
  expect(await redis.client.ttl('rendercrawl:crawls')).toBeGreaterThan(0);
});
