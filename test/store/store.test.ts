import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import { Store } from '../../src/store/store.js';
import { expect, test } from '../support/test.js';

const URL = 'http://127.0.0.1/';
const RECORD = {
  startUrls: [URL],
  roots: [URL],
  options: {},
  startedAt: '2024-01-01T00:00:00Z',
  durationMs: 0,
  sitemapsRead: false,
  signedIn: false,
  notices: [],
};
const visit = (status: number) => ({ url: URL, finalUrl: URL, status, redirects: [], durationMs: 1 });

function saved(dir: string, fill = (_: Store) => {}): string {
  const path = join(dir, 'crawl #1?.db');
  const store = Store.write(path, RECORD);
  fill(store);
  store.seal();
  store.close();
  return path;
}

test('gives back what was stored, once and in the order of ids', ({ dir }) => {
  const ids = Array.from({ length: 45 }, (_, n) => n + 1);
  const links = [
    { to: 2, url: `${URL}#a`, kind: 'anchor', text: `'); DROP TABLE links; -- \0 \ud800 é` },
    { to: 3, url: URL, kind: 'image', text: '', href: '/', loaded: 404, inNavigation: true },
  ];
  const path = saved(dir, (store) => {
    store.putVisits({ targetId: 1, first: visit(500) });
    store.commit();
    for (const targetId of ids.toReversed()) store.putVisits({ targetId, first: visit(200) });
    store.putLinks(1, links);
  });
  expect(readdirSync(dir)).toHaveLength(1);
  const store = Store.read(path);
  expect([...store.visits()]).toEqual(ids.map((targetId) => ({ targetId, first: visit(200) })));
  expect([...store.links()]).toEqual([{ from: 1, links }]);
  expect([store.linksOf(2), store.visitsOf(99), store.record()]).toEqual([[], undefined, RECORD]);
});

test('refuses a damaged, foreign or newer file and leaves it as it is', ({ dir }) => {
  const path = saved(dir);
  const good = readFileSync(path);
  for (const bytes of [Buffer.from('not a database'), good.subarray(0, 6000), Buffer.from(good).fill(7, 8192, 9000)]) {
    writeFileSync(path, bytes);
    expect(() => Store.read(path)).toThrow(/is damaged/);
    expect(readFileSync(path).equals(bytes)).toBe(true);
  }
  writeFileSync(path, good);
  const db = new Database(path);
  db.exec('PRAGMA user_version = 999');
  expect(() => Store.read(path)).toThrow(/newer version/);
  db.exec('PRAGMA application_id = 1');
  expect(() => Store.read(path)).toThrow(/not a saved crawl/);
  db.close();
});

test('rolls back the journal of a run that was killed as it opened or sealed the file', ({ dir }) => {
  const path = saved(dir);
  const killed = join(dir, 'killed.db');
  const db = new Database(path);
  // With next to no cache, the unfinished change reaches the file.
  db.exec('PRAGMA cache_size = 1; BEGIN; DELETE FROM state; INSERT INTO visits VALUES (1, zeroblob(200000))');
  for (const suffix of ['', '-journal']) copyFileSync(path + suffix, killed + suffix);
  db.close();
  expect(Store.read(killed).record()).toEqual(RECORD);
});
