import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { hasRedis, type RedisServer, startRedis } from '../../../fixtures/redis.js';
import type { Routes } from '../../../fixtures/server.js';
import { linking } from '../../crawl/support.js';
import { test as base, expect } from '../../support/process.js';
import { CLI, cleanEnv } from '../../support/test.js';

export { expect };

interface RunningWorker {
  log(): string;
  /** Resolves with its exit code. */
  stop(signal: NodeJS.Signals): Promise<number | null>;
  pause(): void;
}

export const test = base.extend<{ redis: RedisServer; worker(...flags: string[]): Promise<RunningWorker> }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern
  redis: async ({}, use) => {
    base.skip(!process.env.CI && !hasRedis(), 'redis-server is not installed');
    const redis = await startRedis();
    await use(redis);
    await redis.close();
  },

  worker: async ({ redis, dir }, use) => {
    const children: ChildProcess[] = [];
    await use(async (...flags) => {
      const env = cleanEnv({ RENDERCRAWL_REDIS: redis.url, TMPDIR: dir });
      const child = spawn(process.execPath, [CLI, 'worker', ...flags], { cwd: dir, env });
      children.push(child);
      let log = '';
      child.stderr.on('data', (chunk) => {
        log += chunk;
      });
      await expect.poll(() => log, { timeout: 60_000, intervals: [50] }).toContain('is waiting for crawls');
      return {
        log: () => log,
        stop: async (signal) => (child.kill(signal) ? (await once(child, 'exit'))[0] : child.exitCode),
        pause: () => void child.kill('SIGSTOP'),
      };
    });
    for (const child of children) child.kill('SIGKILL');
  },
});

/** A home page that links to `count` pages, each of which takes `delayMs`. */
export function walks(count: number, delayMs = 0): Routes {
  const paths = Array.from({ length: count }, (_, n) => `/walks/${n}`);
  return { '/': linking('Home', ...paths), '/walks/*': ({ url }) => ({ body: linking(`Walk ${url}`, '/'), delayMs }) };
}

export function expectNoKeys({ client }: RedisServer, timeout = 20_000): Promise<void> {
  return expect.poll(() => client.keys('*'), { timeout }).toEqual([]);
}
