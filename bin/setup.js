// Takes a fresh clone to a working state, and does nothing when all is current. It runs before any
// dependency is installed, so it uses none. Everything it prints goes to stderr.
//
//   node bin/setup.js           install, build, get a browser and the tests' redis-server
//   node bin/setup.js --build   install, and build even if nothing changed
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const BUILD_INPUTS = ['src', 'scripts', 'tsconfig.json', 'package-lock.json'];
const BUILD_STAMP = join(ROOT, 'dist', '.inputs');
const COULD_NOT_RUN = 3;

export function installAndBuild({ force = false } = {}) {
  requireNodeVersion();
  if (!dependenciesAreCurrent()) install();
  const inputs = hashOf(BUILD_INPUTS);
  if (!force && existsSync(BUILD_STAMP) && readFileSync(BUILD_STAMP, 'utf8') === inputs) return;
  step('Building', process.execPath, ['scripts/build.js']);
  writeFileSync(BUILD_STAMP, inputs);
}

export async function ensureBrowser() {
  const { findBrowser } = await import('../dist/visit/browser/setup/find.js');
  await findBrowser().catch(() => step('Getting a browser', process.execPath, ['bin/run.js', 'doctor', '--fix']));
}

/** Only the tests of workers need it. Without it they are skipped, except in CI, where they fail. */
async function ensureRedis() {
  if (spawnSync('redis-server', ['--version']).status === 0) return;
  console.error('Getting redis-server...');
  const { installPackage } = await import('../dist/visit/browser/setup/install.js');
  const names = { 'apt-get': 'redis-server', dnf: 'redis', apk: 'redis', pacman: 'redis', zypper: 'redis' };
  if (await installPackage(names, console.error)) return;
  console.error('redis-server could not be installed. The tests of workers need it on PATH.');
}

function requireNodeVersion() {
  const least = readJson('package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(least, 'en', { numeric: true }) >= 0) return;
  stop(`rendercrawl needs Node.js ${least} or later, and this is ${process.versions.node}. See https://nodejs.org.`);
}

/** npm records what it installed, as its last step, in a lock file of its own. */
function dependenciesAreCurrent() {
  const installed = readJson('node_modules/.package-lock.json')?.packages;
  const wanted = Object.entries(readJson('package-lock.json').packages).filter(([path]) => path !== '');
  return installed && wanted.every(([path, { version, optional }]) => optional || installed[path]?.version === version);
}

function install() {
  // The build needs the dev dependencies, whatever NODE_ENV says.
  const args = ['install', '--no-save', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  const npm = process.env.npm_execpath;
  if (npm?.endsWith('npm-cli.js')) step('Installing dependencies', process.execPath, [npm, ...args]);
  else step('Installing dependencies', 'npm', args, { shell: process.platform === 'win32' });
}

function hashOf(inputs) {
  const hash = createHash('sha256');
  const add = (path) => {
    const full = join(ROOT, path);
    if (statSync(full).isFile()) hash.update(`${path}\0`).update(readFileSync(full));
    else for (const name of readdirSync(full).sort()) if (!name.startsWith('.')) add(join(path, name));
  };
  for (const input of inputs) add(input);
  return hash.digest('hex');
}

function readJson(path) {
  const full = join(ROOT, path);
  return existsSync(full) ? JSON.parse(readFileSync(full, 'utf8')) : undefined;
}

function step(title, program, args, options) {
  console.error(`${title}...`);
  const { status, error } = spawnSync(program, args, { cwd: ROOT, stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) stop(`${title} failed${error ? `: ${error.message}` : '; the reason is above'}.`);
}

function stop(message) {
  console.error(message);
  process.exit(COULD_NOT_RUN);
}

if (realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  const buildOnly = process.argv.includes('--build');
  installAndBuild({ force: buildOnly });
  if (!buildOnly) {
    await ensureBrowser();
    await ensureRedis();
  }
}
