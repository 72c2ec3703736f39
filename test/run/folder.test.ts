import { spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import { article } from '../../fixtures/html.js';
import type { Site } from '../../fixtures/server.js';
import { screenshotName } from '../../src/store/screenshot-names.js';
import { linking } from '../crawl/support.js';
import { test as base, expect, filesIn, readReport } from '../support/process.js';

const IS_ROOT = process.getuid?.() === 0;
/** Root may write anywhere, unless it gives up that right. */
const UNPRIVILEGED = IS_ROOT ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-dac_override'] : [];
/** No file may grow beyond this. The shell counts in blocks of 512 bytes. */
const withRoom = (kib: number) => ['/bin/sh', '-c', `ulimit -f ${kib * 2} && exec "$@"`, 'sh'];

/** A folder with the report of an earlier crawl. */
const test = base.extend<{ earlier: { site: Site; out: string; args: string[] } }>({
  earlier: async ({ serve, start, dir }, use) => {
    const site = await serve({ '/': article('Home') });
    const out = join(dir, 'out');
    const args = ['crawl', site.origin, '--no-render', '--out', out];
    expect((await start(args).ended).code).toBe(0);
    await use({ site, out, args });
  },
});

function expectRefusal({ code, stderr }, wanted: number, message: RegExp) {
  expect(stderr.match(/^Error:.*|^\s+at .*/gm)).toEqual([expect.stringMatching(message)]);
  expect(code).toBe(wanted);
}

test('a second crawl on one folder is refused, and the first goes on', async ({ earlier, start }) => {
  const { site, out, args } = earlier;
  let second: Parameters<typeof expectRefusal>[0];
  site.routes['/'] = linking('Home', '/slow');
  site.routes['/slow'] = async () => {
    second = await start(args).ended;
    return article('Slow');
  };
  expect((await start([...args, '--timeout', '100']).ended).code).toBe(0);
  expectRefusal(second, 3, /Another crawl is running/);
  expect(readReport(out).pages).toHaveLength(2);
});

test('a disk that is full at the start costs nothing, and one that fills up only time @slow', async ({
  earlier,
  start,
}) => {
  const { site, out, args } = earlier;
  const shot = `screenshots/${screenshotName('/')}`;
  mkdirSync(join(out, 'screenshots'));
  writeFileSync(join(out, shot), 'a picture of the earlier crawl');
  const before = filesIn(out);
  expectRefusal(await start(args, { through: withRoom(16) }).ended, 3, /is full\. Make room, or/);
  expect(filesIn(out)).toEqual(before);

  const paths = Array.from({ length: 60 }, (_, n) => `/page-${n}`);
  const others = Array.from({ length: 100 }, (_, n) => `http://127.0.0.2:1/${'long/'.repeat(20)}${n}`);
  site.routes = { '/': linking('Home', ...paths), '/page-*': ({ url }) => linking(url, ...others) };
  const large = [...args, '--external', 'skip'];
  expectRefusal(await start(large, { through: withRoom(500) }).ended, 3, /is full\. .*--resume/);
  for (const name of ['report.json', 'index.html', shot]) expect(filesIn(out)[name]).toBe(before[name]);

  expect((await start([...large, '--resume']).ended).code).toBe(0);
  expect(readReport(out)).toMatchObject({ complete: true, summary: { pages: 61 } });
});

test('a read-only folder is refused by crawl, and read by report', async ({ earlier: { out, args }, start }) => {
  const [command, ...flags] = UNPRIVILEGED;
  test.skip(IS_ROOT && spawnSync(command, [...flags, 'true']).status !== 0, 'Root needs setpriv to be refused a write');
  const before = filesIn(out);
  const modes = (file: number, folder: number) => {
    for (const name of Object.keys(before)) chmodSync(join(out, name), file);
    chmodSync(out, folder);
  };
  modes(0o444, 0o555);
  const [crawled, reported] = await Promise.all(
    [args, ['report', out]].map((words) => start(words, { through: UNPRIVILEGED }).ended),
  );
  modes(0o644, 0o755);
  expectRefusal(crawled, 3, /Cannot use the folder .*permission denied.*--out/);
  expect(reported.code, reported.stderr).toBe(0);
  expect(filesIn(out)).toEqual(before);
});

test('a crawl.db that is damaged or newer is refused and kept', async ({ earlier: { out, args }, start }) => {
  const path = join(out, 'crawl.db');
  const good = readFileSync(path);
  const expectKept = async (words: string[], message: RegExp) => {
    const before = filesIn(out);
    expectRefusal(await start(words).ended, 2, message);
    expect(filesIn(out)).toEqual(before);
  };
  const db = new Database(path);
  db.exec('PRAGMA user_version = 999');
  db.close();
  await expectKept(args, /newer version of rendercrawl/);
  writeFileSync(path, good.subarray(0, 6000));
  await expectKept([...args, '--resume'], /is damaged/);
});

test('a new crawl removes what earlier runs left, and no file of anyone else', async ({ earlier, start }) => {
  const { out, args } = earlier;
  const shot = screenshotName('/../A b?c');
  expect(shot).toMatch(/^a-b-c\.\w+\.png$/);
  const ours = [`screenshots/${shot}`, 'report.json.123.tmp'];
  const theirs = ['notes.txt', 'report.json.bak', 'crawl.db.old', 'screenshots/old/a.png'].concat(
    ['mine.png', 'logo.0123456789abcdef.png', `keep-${shot}`].map((name) => `screenshots/${name}`),
  );
  mkdirSync(join(out, 'screenshots/old'), { recursive: true });
  for (const name of [...ours, ...theirs]) writeFileSync(join(out, name), name);

  expect((await start(args).ended).code).toBe(0);
  expect(Object.keys(filesIn(out))).toEqual([...theirs, 'crawl.db', 'index.html', 'report.json'].sort());
});

test("another tool's report.json is not replaced, but one of ours is", async ({ earlier, start, dir }) => {
  const args = ['crawl', earlier.site.origin, '--no-render', '--out', dir];
  writeFileSync(join(dir, 'report.json'), '{"numPassedTests": 12}');
  expectRefusal(await start(args).ended, 2, /report\.json is not a report/);
  expect(existsSync(join(dir, 'crawl.db'))).toBe(false);
  copyFileSync(join(earlier.out, 'report.json'), join(dir, 'report.json'));
  expect((await start(args).ended).code).toBe(0);
});
