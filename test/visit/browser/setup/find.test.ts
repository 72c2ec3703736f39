import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findBrowser, installedBrowsers } from '../../../../src/visit/browser/setup/find.js';
import { test, writeScript } from '../../../support/machine.js';
import { expect } from '../../../support/test.js';

test.skip(process.platform !== 'linux', 'Other systems have browsers that a test cannot hide');

function playwrightShell(cache, revision, { complete = true } = {}) {
  const build = join(cache, `chromium_headless_shell-${revision}`);
  const path = writeScript(join(build, 'chrome-headless-shell-linux64', 'chrome-headless-shell'));
  if (complete) writeFileSync(join(build, 'INSTALLATION_COMPLETE'), '');
  return path;
}

test('prefers the newest finished download, then a headless shell, then full browsers', ({ machine }) => {
  playwrightShell(machine.cache, 1300, { complete: false });
  const expected = [
    playwrightShell(machine.cache, 1200),
    playwrightShell(machine.cache, 999),
    ...['chromium-headless-shell', 'chromium', 'google-chrome', 'chromium-browser', 'microsoft-edge'].map((name) =>
      writeScript(join(machine.bin, name)),
    ),
  ];
  expect([...installedBrowsers()]).toEqual(expected);
});

test('the flag beats the variable, which beats what is installed', async ({ machine, dir }) => {
  writeScript(join(machine.bin, 'chromium-headless-shell'));
  const edge = writeScript(join(machine.bin, 'msedge'));
  const own = writeScript(join(dir, 'my browser'));
  process.env.RENDERCRAWL_BROWSER = 'msedge';

  expect(await findBrowser()).toBe(edge);
  expect(await findBrowser(own)).toBe(own);
});

test('a named browser that cannot run is an error, never a silent fallback', async ({ machine, dir }) => {
  writeScript(join(machine.bin, 'chromium'));
  writeFileSync(join(dir, 'notes.txt'), '');

  await expect(findBrowser('firefox')).rejects.toThrow('is not on PATH');
  await expect(findBrowser(join(dir, 'chrome'))).rejects.toThrow('does not exist');
  await expect(findBrowser(join(dir, 'notes.txt'))).rejects.toThrow('is not an executable file');
});

test('with no browser, it points to doctor', async ({ machine }) => {
  writeScript(join(machine.bin, 'firefox'));
  await expect(findBrowser()).rejects.toThrow('doctor --fix');
});
