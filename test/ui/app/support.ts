import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import axe from 'axe-core';
import { test as base, expect as baseExpect } from '../../support/browser.js';
import { CLI, cleanEnv } from '../../support/test.js';

/** Each step waits for a server and a browser, which share the cores with other tests' crawls. */
export const expect = baseExpect.configure({ timeout: 15_000 });

/** A crawl on a busy machine outlasts the usual wait. */
export const CRAWL = { timeout: 60_000 };

/** Runs `rendercrawl serve` on a free port, in a folder of its own unless it is given one to keep. */
export async function startServer(env = {}, kept?: string) {
  const cwd = kept ?? (await mkdtemp(join(tmpdir(), 'rendercrawl-ui-')));
  const child = spawn(process.execPath, [CLI, 'serve'], { cwd, env: cleanEnv({ PORT: '0', ...env }) });
  const ended = once(child, 'close');
  let printed = '';
  const origin = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        printed += chunk;
        const [address] = /http:\/\/127\.0\.0\.1:\d+/.exec(printed) ?? [];
        if (address) resolve(address);
      });
    }
    ended.then(() => reject(new Error(printed)));
  });
  const stop = async () => {
    child.kill();
    await ended;
    if (!kept) await rm(cwd, { recursive: true, force: true, maxRetries: 3 });
  };
  return { origin, stop };
}

/** `server` is the origin of a server that a worker's tests share. A test fails if its page throws. */
export const test = base.extend({
  server: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern
    async ({}, use) => {
      const { origin, stop } = await startServer();
      await use(origin);
      await stop();
    },
    { scope: 'worker' },
  ],
  page: async ({ page }, use) => {
    const thrown = [];
    page.on('pageerror', (error) => thrown.push(error.message));
    await page.emulateMedia({ reducedMotion: 'reduce' });
    await use(page);
    expect(thrown).toEqual([]);
  },
});

export async function download(page, button) {
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name: button }).click()]);
  return readFile(await file.path(), 'utf8');
}

/** Checks the screen as it is: wide in the light theme, then at a phone's width in the dark one. */
export async function expectAccessible(page) {
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source);
  for (const [colorScheme, width] of [
    ['light', 1280],
    ['dark', 360],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    const { violations } = await page.evaluate('axe.run({ preload: false, resultTypes: ["violations"] })');
    expect.soft(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    expect.soft(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(width);
  }
}
