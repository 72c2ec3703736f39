import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { SITES } from './corpus.js';
import { filesIn } from './replies.js';

const BENCH = join(import.meta.dirname, '..');

/** For the frameworks' commands: they are on the path, and neither report usage nor look for updates. */
export const FRAMEWORK_ENV = {
  ...process.env,
  PATH: join(BENCH, 'node_modules', '.bin') + delimiter + process.env.PATH,
  CI: 'true',
  DO_NOT_TRACK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  NG_CLI_ANALYTICS: 'false',
  NG_DISABLE_VERSION_CHECK: '1',
  NO_UPDATE_NOTIFIER: '1',
  NUXT_TELEMETRY_DISABLED: '1',
};

export function buildFolder(name: string): string {
  return join(import.meta.dirname, 'builds', name);
}

/** Builds a copy of the site's app, so that what a framework generates stays out of the sources. */
export async function build(name: string, [command = '', ...args]: string[]): Promise<void> {
  const [app, folder] = [join(SITES, name, 'app'), buildFolder(name)];
  const hash = createHash('sha256').update(readFileSync(join(BENCH, 'package-lock.json')));
  hash.update(JSON.stringify([command, args]));
  for (const file of filesIn(app)) hash.update(file).update(readFileSync(join(app, file)));
  const [stamp, inputs] = [join(folder, '.built-from'), hash.digest('hex')];
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === inputs) return;

  console.error(`Building ${name}`);
  rmSync(folder, { recursive: true, force: true });
  cpSync(app, folder, { recursive: true });
  await promisify(execFile)(command, args, { cwd: folder, env: FRAMEWORK_ENV }).catch((error) => {
    throw new Error(`The build of ${name} failed.\n${error.stdout ?? ''}${error.message}`);
  });
  writeFileSync(stamp, inputs);
}
