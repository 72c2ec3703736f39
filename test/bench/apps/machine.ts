import { execFile, execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdirSync, openSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { APP_PORT, type App, type Machine } from './app.js';

const INSTALLS = join(import.meta.dirname, 'installs');
const START_TIMEOUT_MS = 180_000;

export function install(name: string, { packages, npm }: App): void {
  const prefix = join(INSTALLS, name);
  if (existsSync(join(prefix, 'bin'))) return;
  console.error(`Installing ${packages.join(' ')}`);
  const args = ['create', '--yes', '--quiet', '--prefix', prefix, '--channel', 'conda-forge', ...packages];
  execFileSync('micromamba', args, { stdio: 'inherit' });
  if (!npm) return;
  const env = {
    ...process.env,
    PATH: pathOf(name),
    npm_config_nodedir: prefix,
    CPATH: join(prefix, 'include'),
    LIBRARY_PATH: join(prefix, 'lib'),
  };
  const run = (...args: string[]) => execFileSync('npm', [...args, '--prefix', prefix], { stdio: 'inherit', env });
  run('install', '--ignore-scripts', '--legacy-peer-deps', ...npm.packages);
  if (npm.compiled) run('rebuild', '--build-from-source', ...npm.compiled);
}

function pathOf(name: string): string {
  return [join(INSTALLS, name, 'bin'), join(INSTALLS, name, 'node_modules', '.bin'), process.env.PATH].join(delimiter);
}

export function machineFor(name: string, folder: string): Machine {
  const data = join(folder, 'data');
  mkdirSync(data, { recursive: true });
  const log = openSync(join(folder, 'app.log'), 'w');
  const settings = (env = {}) => ({ cwd: data, env: { PATH: pathOf(name), HOME: data, LANG: 'C.UTF-8', ...env } });
  return {
    data,
    modules: join(INSTALLS, name, 'node_modules'),
    async run([program, ...args], env) {
      return (await promisify(execFile)(program as string, args, settings(env))).stdout;
    },
    async serve([program, ...args], path, env) {
      const server = spawn(program as string, args, { ...settings(env), stdio: ['ignore', log, log] });
      const answers = () =>
        fetch(`http://127.0.0.1:${APP_PORT}${path}`).then(
          ({ ok }) => ok,
          () => false,
        );
      for (const startedAt = Date.now(); !(await answers()); await sleep(500)) {
        if (server.exitCode !== null || Date.now() - startedAt > START_TIMEOUT_MS)
          throw new Error(`${name} did not start. See ${folder}/app.log`);
      }
    },
  };
}
