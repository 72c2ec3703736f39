import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { findBrowser } from '../../src/visit/browser/setup/find.js';
import { bareMachine, writeScript } from '../support/machine.js';
import { expect, test } from '../support/test.js';

test('starts the browser, and reports on fonts and the sandbox', async ({ cli }) => {
  const { code, stdout } = await cli(['doctor']);
  expect(stdout).toContain(await findBrowser());
  expect(stdout).toMatch(/Browser +\d+\.\d+.*Fonts +text is drawn.*Sandbox +(works|off, because)/s);
  expect(code).toBe(0);
});

test('says why a browser does not start', async ({ cli, dir }) => {
  const browser = writeScript(join(dir, 'chrome'), 'echo "libnss3.so: cannot open shared object" >&2; exit 127');
  const { code, stdout } = await cli(['doctor', '--browser', browser]);
  expect(stdout).toContain('did not start: libnss3.so');
  expect(code).toBe(3);
});

test.describe('on Linux', () => {
  test.skip(process.platform !== 'linux', 'Other systems have browsers and fonts that a test cannot hide');

  test('notices that there are no fonts', async ({ cli, dir }) => {
    await writeFile(join(dir, 'fonts.conf'), '<fontconfig></fontconfig>');
    const { code, stdout } = await cli(['doctor'], { env: { FONTCONFIG_FILE: join(dir, 'fonts.conf') } });
    expect(stdout).toMatch(/Fonts +none/);
    expect(code).toBe(3);
  });

  test('without a browser it prints the command, and --fix runs it', async ({ cli, dir }) => {
    const { env, bin } = bareMachine(dir);
    const wrapper = writeScript(join(dir, 'wrapper'), `PATH='${process.env.PATH}' exec '${await findBrowser()}' "$@"`);
    writeScript(join(bin, 'apt-get'), `[ "$1" = update ] || /bin/cp '${wrapper}' '${bin}/chromium-headless-shell'`);
    writeScript(join(bin, 'sudo'), 'shift; PATH="$PATH:/usr/bin:/bin" exec "$@"');

    const before = await cli(['doctor'], { env });
    expect(before.stdout).toContain('apt-get install -y --no-install-recommends chromium fonts-liberation');
    expect(before.code).toBe(3);

    const after = await cli(['doctor', '--fix'], { env });
    expect(after.stdout).toContain(join(bin, 'chromium-headless-shell'));
    expect(after.code).toBe(0);
  });
});
