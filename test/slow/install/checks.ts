// What a user does with an installed copy. Each check runs in a project outside the checkout.
import { type SpawnOptions, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { findBrowser } from '../../../src/visit/browser/setup/find.js';
import { test as base, cleanEnv, expect } from '../../support/test.js';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
export const MANIFEST = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

interface Project {
  dir: string;
  /** Expects the exit code, by default 0, and returns stdout. */
  run(command: string[], options?: { code?: number; env?: NodeJS.ProcessEnv }): Promise<string>;
  start(command: string[], env?: NodeJS.ProcessEnv): ReturnType<typeof spawn>;
}

export const test = base.extend<{ project: Project }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern
  launchOptions: [async ({}, use) => use({ executablePath: await findBrowser() }), { scope: 'worker' }],

  project: async ({ dir, launchOptions }, use) => {
    cpSync(new URL('./consumer', import.meta.url), dir, { recursive: true });
    writeFileSync(join(dir, 'package.json'), '{"private": true, "type": "module"}');
    const children: ReturnType<typeof spawn>[] = [];
    const start: Project['start'] = ([program, ...args], extra) => {
      const env = cleanEnv({ RENDERCRAWL_BROWSER: launchOptions.executablePath, ...QUIET_NPM, ...extra });
      const options: SpawnOptions = { cwd: dir, env, stdio: ['ignore', 'pipe', 'pipe'] };
      return children[children.push(spawn(program, args, options)) - 1];
    };
    const run: Project['run'] = async (command, { code = 0, env } = {}) => {
      const child = start(command, env);
      const [stdout, stderr, [ended]] = await Promise.all([
        text(child.stdout),
        text(child.stderr),
        once(child, 'close'),
      ]);
      expect(ended, `${command.join(' ')}\n${stdout}${stderr}`).toBe(code);
      return stdout;
    };
    await use({ dir, run, start });
    for (const child of children) child.kill('SIGKILL');
  },
});

const QUIET_NPM = { npm_config_prefer_offline: 'true', npm_config_audit: 'false', npm_config_fund: 'false' };

/** A rendered crawl, its HTML report, the help, and the server. */
export async function checkCommands(project: Project, page, program: string, env?: NodeJS.ProcessEnv): Promise<void> {
  await project.run([program, 'crawl', './site'], { code: 1, env });
  await page.goto(pathToFileURL(join(project.dir, 'rendercrawl-report', 'index.html')).href);
  await expect(page.locator('body')).toContainText(/gone\.html/, { useInnerText: true });
  await expect(page.locator('body')).toContainText(/The offers did not load/, { useInnerText: true });
  expect(await project.run([program, '--help'], { env })).toMatch(/crawl.*doctor.*report.*serve.*worker/s);
  await checkServer(project, page, program, env);
}

async function checkServer(project: Project, page, program: string, env?: NodeJS.ProcessEnv): Promise<void> {
  const server = project.start([program, 'serve', '--port', '0'], env);
  const ended = once(server, 'close');
  const [greeting] = await Promise.race([once(server.stdout, 'data'), text(server.stderr).then((said) => [said])]);
  expect(String(greeting)).toContain('rendercrawl is at');
  const url = /http:\S+/.exec(greeting)?.[0];
  await page.goto(url);
  await expect(page.getByRole('textbox').first()).toBeVisible();
  // A crawl runs in a process of its own, from a file that nothing imports.
  const data = { url: `${url}/`, options: { render: false } };
  await expect(await page.request.post(`${url}/api/crawl`, { data })).toBeOK();
  server.kill('SIGTERM');
  expect(await ended).toEqual([0, null]);
}
