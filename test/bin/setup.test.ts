import { cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeScript } from '../support/machine.js';
import { expect, runNode, test } from '../support/test.js';

test.skip(process.platform === 'win32', 'npm is a shell script here');

/** A project with the real set-up script, and stand-ins for npm, the build and the CLI. */
function freshClone(dir) {
  const write = (path, content) => {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), typeof content === 'string' ? content : JSON.stringify(content));
  };
  const lock = (version) => write('package-lock.json', { packages: { 'node_modules/zod': { version } } });
  cpSync(new URL('../../bin/setup.js', import.meta.url), join(dir, 'bin/setup.js'));
  lock('1.0.0');
  write('package.json', { type: 'module', engines: { node: '>=20.20' } });
  write('tsconfig.json', {});
  write('scripts/build.js', `import fs from 'fs'; fs.cpSync('src', 'dist', { recursive: true }); console.log('built')`);
  write('bin/run.js', `import fs from 'fs'; fs.writeFileSync('browser', '')`);
  write(
    'src/visit/browser/setup/find.js',
    `import fs from 'fs/promises'; export const findBrowser = () => fs.stat('browser')`,
  );
  writeScript(join(dir, 'tools/npm'), 'mkdir -p node_modules && cp package-lock.json node_modules/.package-lock.json');
  writeScript(join(dir, 'tools/redis-server'));
  const env = { PATH: `${dir}/tools:/usr/bin:/bin`, npm_execpath: undefined };
  return { write, lock, setup: () => runNode(['bin/setup.js'], { cwd: dir, env }) };
}

test('does each step once, again only after a change, and keeps stdout clean', async ({ dir }) => {
  const { write, lock, setup } = freshClone(dir);
  const everything = 'Installing dependencies...\nBuilding...\nbuilt\nGetting a browser...\n';
  expect(await setup()).toEqual({ code: 0, stdout: '', stderr: everything });
  expect(await setup()).toEqual({ code: 0, stdout: '', stderr: '' });

  write('src/new.js', '');
  expect((await setup()).stderr).toBe('Building...\nbuilt\n');
  rmSync(join(dir, 'dist'), { recursive: true });
  expect((await setup()).stderr).toBe('Building...\nbuilt\n');
  lock('2.0.0');
  expect((await setup()).stderr).toContain('Installing');
});

test('tries to get redis-server, and goes on without it', async ({ dir }) => {
  const { write, setup } = freshClone(dir);
  writeScript(join(dir, 'tools/redis-server'), 'exit 1');
  write('src/visit/browser/setup/install.js', `export const installPackage = (names, log) => log(names['apt-get'])`);
  const { code, stderr } = await setup();
  expect(stderr).toContain('Getting redis-server...\nredis-server\nredis-server could not be installed');
  expect(code).toBe(0);
});

test('stops at a step that fails', async ({ dir }) => {
  const { setup } = freshClone(dir);
  writeScript(join(dir, 'tools/npm'), 'exit 1');
  expect(await setup()).toMatchObject({ code: 3, stderr: expect.stringContaining('Installing dependencies failed') });
  expect(existsSync(join(dir, 'dist'))).toBe(false);
});

test('refuses a Node.js that is too old', async ({ dir }) => {
  const { write, setup } = freshClone(dir);
  write('package.json', { type: 'module', engines: { node: '>=100.1' } });
  expect(await setup()).toMatchObject({ code: 3, stderr: expect.stringContaining('needs Node.js 100.1 or later') });
});
