// Installs the package in each way that docs/install.md offers, and uses it. It needs the npm registry.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from '../support/test.js';
import { checkCommands, MANIFEST, ROOT, test } from './install/checks.js';

const TSC = join(ROOT, 'node_modules/typescript/bin/tsc');
const SHIPPED = /^(README\.md|LICENSE|package\.json|schema\.json|bin\/run\.js|dist\/[\w/-]+\.(js|css|d\.ts|txt))$/;

test.describe.configure({ mode: 'parallel' });

test('from a git URL, into a project', async ({ project, page }) => {
  await project.run(['npm', 'install', await gitUrl(project)]);
  await checkCommands(project, page, 'node_modules/.bin/rendercrawl');
  await checkApi(project);
});

test('from a git URL, globally', async ({ project, page }) => {
  const prefix = join(project.dir, 'global');
  await project.run(['npm', 'install', '-g', '--prefix', prefix, '--install-links', await gitUrl(project)]);
  await checkCommands(project, page, join(prefix, 'bin/rendercrawl'));
});

test('from the tarball, into a project', async ({ project, page }) => {
  await project.run(['npm', 'install', await tarball(project)]);
  checkContents(join(project.dir, 'node_modules'));
  await checkCommands(project, page, 'node_modules/.bin/rendercrawl');
  await checkApi(project);
  await checkMatcher(project);
});

test('from the tarball, globally', async ({ project, page }) => {
  const prefix = join(project.dir, 'global');
  await project.run(['npm', 'install', '-g', '--prefix', prefix, await tarball(project)]);
  await checkCommands(project, page, join(prefix, 'bin/rendercrawl'));
});

async function tarball({ run, dir }) {
  const [{ filename }] = JSON.parse(await run(['npm', 'pack', '--json', ROOT]));
  return join(dir, filename);
}

/** A repository of the files as they are now, committed or not. */
async function gitUrl({ run, dir }) {
  const repository = join(dir, 'rendercrawl.git');
  const git = ['git', '-C', ROOT, `--git-dir=${repository}`, `--work-tree=${ROOT}`];
  const settings = ['user.name=test', 'user.email=test@localhost', 'commit.gpgsign=false'].flatMap((set) => [
    '-c',
    set,
  ]);
  await run(['git', 'init', '--bare', repository]);
  await run([...git, 'add', '--all']);
  await run([...git, ...settings, 'commit', '--quiet', '--no-verify', '--message', 'Snapshot']);
  return `git+${pathToFileURL(repository)}`;
}

function checkContents(modules) {
  const folder = join(modules, 'rendercrawl');
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name).slice(folder.length + 1))
    .filter((path) => !path.startsWith('node_modules/'));
  expect(files.filter((path) => !SHIPPED.test(path))).toEqual([]);
  expect(files.filter((path) => /^dist\/(cli|commands|server)\/.*\.d\.ts$/.test(path))).toEqual([]);
  expect(readFileSync(join(folder, 'dist/third-party-notices.txt'), 'utf8')).toMatch(/^preact .*^vis-network /ms);
  for (const tool of ['@playwright', 'esbuild', 'preact', 'typescript'])
    expect(readdirSync(modules)).not.toContain(tool);
}

/** With no @types package, and with the declarations themselves checked. */
async function checkApi(project) {
  await compile(project, 'api.ts', []);
  expect(JSON.parse(await project.run([process.execPath, 'compiled/api.js']))).toEqual({
    rules: ['broken-link'],
    severities: ['error'],
    fails: true,
    refused: true,
  });
}

async function checkMatcher(project) {
  const peers = ['@playwright/test', '@types/node'].map((name) => `${name}@${MANIFEST.devDependencies[name]}`);
  await project.run(['npm', 'install', ...peers]);
  await compile(project, 'health.ts', ['node']);
  writeFileSync(join(project.dir, 'playwright.config.js'), "export default { testMatch: 'compiled/health.js' };");
  expect(await project.run(['node_modules/.bin/playwright', 'test'])).toContain('1 passed');
}

async function compile({ run, dir }, file, types) {
  const compilerOptions = { strict: true, module: 'nodenext', outDir: 'compiled', skipLibCheck: false, types };
  writeFileSync(join(dir, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: [file] }));
  await run([process.execPath, TSC]);
}
