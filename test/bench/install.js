// Installs what the benchmarks need, unless it is already there. An argument names a folder with its own packages.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const BENCH = join(import.meta.dirname, process.argv[2] ?? '.');
const ROOT = join(import.meta.dirname, '..', '..');
const STAMP = join(BENCH, 'node_modules', '.installed-from');

if (!existsSync(join(ROOT, 'node_modules'))) install(ROOT);

const lockHash = createHash('sha256')
  .update(readFileSync(join(BENCH, 'package-lock.json')))
  .digest('hex');
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== lockHash) {
  install(BENCH);
  writeFileSync(STAMP, lockHash);
}

function install(cwd) {
  console.error(`Installing the packages of ${cwd}`);
  const args = ['ci', '--ignore-scripts', '--no-audit', '--no-fund', '--no-update-notifier'];
  execFileSync('npm', args, { cwd, stdio: ['ignore', 2, 2], shell: process.platform === 'win32' });
}
