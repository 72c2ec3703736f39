import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test as base } from './test.js';

export function writeScript(path: string, body = ''): string {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  return path;
}

/** An environment with no browser, no package manager, and a download server that refuses connections. */
export function bareMachine(dir: string) {
  const [bin, cache] = [join(dir, 'bin'), join(dir, 'cache')];
  const env = {
    PATH: bin,
    PLAYWRIGHT_BROWSERS_PATH: cache,
    PLAYWRIGHT_CHROMIUM_DOWNLOAD_HOST: 'http://127.0.0.1:1',
    PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD: '',
    RENDERCRAWL_BROWSER: '',
    https_proxy: '',
    HTTPS_PROXY: '',
    npm_config_https_proxy: '',
    npm_config_proxy: '',
  };
  return { bin, cache, env };
}

/** `machine` puts the test's own process on a bare machine. */
export const test = base.extend<{ machine: ReturnType<typeof bareMachine> }>({
  machine: async ({ dir }, use) => {
    const machine = bareMachine(dir);
    const [env, getuid] = [process.env, process.getuid];
    process.env = { ...env, ...machine.env };
    await use(machine);
    Object.assign(process, { env, getuid });
  },
});
