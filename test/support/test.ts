import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdtemp, readFile, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { test as base } from '@playwright/test';
import { type Site, serve } from '../../fixtures/server.js';

export { expect } from '@playwright/test';

export const CLI = fileURLToPath(new URL('../../bin/run.js', import.meta.url));

// These change what the CLI does or prints, and the test runner sets FORCE_COLOR itself.
const AMBIENT_VARIABLE =
  /^(CI|FORCE_COLOR|NO_COLOR|GITHUB_.*|(HTTPS?|ALL|NO)_PROXY|(https?|all|no)_proxy|RENDERCRAWL_(?!BROWSER$).*)$/;

interface CliOptions {
  /** Added to the environment; `undefined` removes a variable. */
  env?: NodeJS.ProcessEnv;
  cwd?: string;
}

interface CliResult {
  code: number | null;
  stdout: string;
  stderr: string;
}

interface CrawlResult extends CliResult {
  out: string;
  // biome-ignore lint/suspicious/noExplicitAny: tests read the file as any other program would, without our types
  report: any;
}

interface Fixtures {
  serve: typeof serve;
  dir: string;
  cli(args: string[], options?: CliOptions): Promise<CliResult>;
  crawlCli(url: string, ...flags: string[]): Promise<CrawlResult>;
}

/** The environment for a child process that must behave the same on every machine. */
export function cleanEnv(extra: NodeJS.ProcessEnv = {}): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(([name]) => !AMBIENT_VARIABLE.test(name));
  return { ...Object.fromEntries(kept), ...extra };
}

/** Runs a Node.js script to its end. `signal` stops one that outlives its test. */
export async function runNode(
  args: string[],
  { env, cwd, signal }: CliOptions & { signal?: AbortSignal } = {},
): Promise<CliResult> {
  const child = spawn(process.execPath, args, { cwd, env: cleanEnv(env), stdio: ['ignore', 'pipe', 'pipe'] });
  signal?.addEventListener('abort', () => child.kill());
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { code, stdout, stderr };
}

export const test = base.extend<Fixtures>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern
  serve: async ({}, use) => {
    const sites: Site[] = [];
    await use(async (routes, options) => {
      const site = await serve(routes, options);
      sites.push(site);
      return site;
    });
    await Promise.all(sites.map((site) => site.close()));
  },

  // biome-ignore lint/correctness/noEmptyPattern: as above
  dir: async ({}, use) => {
    const dir = await realpath(await mkdtemp(join(tmpdir(), 'rendercrawl-test-')));
    await use(dir);
    await rm(dir, { recursive: true, force: true, maxRetries: 3 });
  },

  cli: async ({ dir }, use) => {
    const testEnded = new AbortController();
    await use((args, options) => runNode([CLI, ...args], { cwd: dir, ...options, signal: testEnded.signal }));
    testEnded.abort();
  },

  // Each crawl gets a folder of its own, unless the flags name one with --out.
  crawlCli: async ({ cli, dir }, use) => {
    let crawls = 0;
    await use(async (url, ...flags) => {
      const named = flags.includes('--out') ? flags[flags.indexOf('--out') + 1] : undefined;
      const out = resolve(dir, named ?? `report-${++crawls}`);
      const result = await cli(['crawl', url, ...flags, ...(named ? [] : ['--out', out])]);
      const file = join(out, 'report.json');
      return { ...result, out, report: existsSync(file) ? JSON.parse(await readFile(file, 'utf8')) : undefined };
    });
  },
});
