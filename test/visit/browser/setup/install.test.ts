import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { manualCommand, repairBrowser } from '../../../../src/visit/browser/setup/install.js';
import { test, writeScript } from '../../../support/machine.js';
import { expect } from '../../../support/test.js';

test.skip(process.platform === 'win32', 'The package managers here are shell scripts');

const MISSING = { state: 'missing' } as const;
const WORKING = { state: 'working', path: '/chromium', version: '1', drawsText: true, sandbox: 'on' } as const;
const APT_INSTALL = 'apt-get install -y --no-install-recommends';
const APT_FONTS = 'fonts-liberation fonts-noto-color-emoji';

/** Fakes programs that record their calls, and repairs a browser that works once one call has been `cure`. */
async function repair({ bin }, { programs, uid = 0, health = MISSING, cure = undefined }) {
  const file = join(bin, 'calls');
  for (const [name, body] of Object.entries(programs)) {
    writeScript(join(bin, name), `echo "${name} $*" >> '${file}'\n${body}`);
  }
  process.getuid = () => uid;
  const calls = () => (existsSync(file) ? readFileSync(file, 'utf8').trim().split('\n') : []);
  const log = [];
  const check = async () => (calls().includes(cure) ? WORKING : health);
  return { health: await repairBrowser(check, (line) => log.push(line)), calls: calls(), log: log.join('\n') };
}

test('leaves a working browser alone', async ({ machine }) => {
  const result = await repair(machine, { programs: { 'apt-get': '' }, health: WORKING });
  expect(result).toEqual({ health: WORKING, calls: [], log: '' });
});

test('offline, goes straight to the package manager, fonts included', async ({ machine }) => {
  const cure = `${APT_INSTALL} chromium-headless-shell ${APT_FONTS}`;
  const { health, calls, log } = await repair(machine, { programs: { 'apt-get': '' }, cure });

  expect(log).toContain('cannot be reached');
  expect(calls).toEqual(['apt-get update', cure]);
  expect(health).toEqual(WORKING);
});

test('takes full Chromium where the headless shell is not packaged', async ({ machine }) => {
  const programs = { apk: 'case "$*" in *headless*) exit 1;; esac' };
  const { health } = await repair(machine, { programs, cure: 'apk add --no-cache chromium font-liberation' });
  expect(health).toEqual(WORKING);
});

test("tries Playwright's download first when its server answers", async ({ machine, serve }) => {
  const mirror = await serve({});
  process.env.PLAYWRIGHT_CHROMIUM_DOWNLOAD_HOST = mirror.origin;
  process.env.PLAYWRIGHT_DOWNLOAD_HOST = mirror.origin;
  const { log } = await repair(machine, { programs: { dnf: '' } });

  expect(mirror.requests[0].path).toMatch(/headless.shell.*\.zip$/);
  expect(log).toMatch(/^Downloading.*\nThe download failed.*\nRunning dnf install/);
});

test('installs only fonts when only fonts are missing', async ({ machine }) => {
  const { calls } = await repair(machine, { programs: { 'apt-get': '' }, health: { ...WORKING, drawsText: false } });
  expect(calls).toEqual(['apt-get update', `${APT_INSTALL} ${APT_FONTS}`]);
});

test('uses sudo if it needs no password', async ({ machine }) => {
  const { calls } = await repair(machine, { programs: { pacman: '', sudo: '' }, uid: 1000 });
  expect(calls).toEqual(['sudo -n true', 'sudo -n pacman -S --needed --noconfirm chromium ttf-liberation']);
});

test('without the rights, runs nothing and has the command to give', async ({ machine }) => {
  const { health, calls } = await repair(machine, { programs: { 'apt-get': '', sudo: 'exit 1' }, uid: 1000 });

  expect(calls).toEqual(['sudo -n true']);
  expect(manualCommand(health)).toBe(`sudo apt-get update && sudo ${APT_INSTALL} chromium ${APT_FONTS}`);
});

test('installs nothing in place of a browser that was named', async ({ machine }) => {
  const health = { state: 'broken', isChosen: true, reason: 'crashed' };
  expect(await repair(machine, { programs: { 'apt-get': '' }, health })).toEqual({ health, calls: [], log: '' });
});
