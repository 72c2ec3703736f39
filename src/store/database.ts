import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import Database from 'libsql';
import { codeOf, InputError, messageOf, RunError } from '../errors.js';

export type Connection = Database.Database;

/** "rcrl", which marks the file as ours. */
const APPLICATION_ID = 0x7263726c;
const BUSY_TIMEOUT_MS = 2000;

/** Entry N takes a file from version N to N + 1. Add to the end; never edit one that was released. */
const MIGRATIONS = [
  ['state', 'targets', 'visits', 'links', 'unread_links', 'probes', 'referrer_shots']
    .map((table) => `CREATE TABLE ${table} (id INTEGER PRIMARY KEY, data TEXT NOT NULL);`)
    .join('\n'),
];

const SCHEMA_VERSION = MIGRATIONS.length;

/** Creates the file if need be. A commit survives the death of the process, and readers do not block it. */
export function openForWriting(path: string): Connection {
  return guarded(path, () => {
    const db = new Database(path, { timeout: BUSY_TIMEOUT_MS });
    const version = versionOf(db, path);
    startLog(db);
    if (version < SCHEMA_VERSION) {
      db.exec(`BEGIN; ${MIGRATIONS.slice(version).join('\n')}
        PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${SCHEMA_VERSION}; COMMIT`);
    }
    return db;
  });
}

export function startLog(db: Connection): void {
  // Each checkpoint waits for the disk, so the log may grow to 16 MB between two.
  db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA wal_autocheckpoint = 4000');
}

/** Undefined when there is no file, or one that a run created and never filled. */
export function openForReading(path: string, mayWrite: boolean): Connection | undefined {
  if (!existsSync(path)) return undefined;
  return guarded(path, () => {
    // A run that is killed as it opens or seals the file leaves a journal, which only a writer can roll back.
    const mode = mayWrite || existsSync(`${path}-journal`) ? 'rw' : 'ro';
    const db = new Database(`${pathToFileURL(path).href}?mode=${mode}`, { timeout: BUSY_TIMEOUT_MS });
    const version = versionOf(db, path);
    if (version === SCHEMA_VERSION) return db;
    db.close();
    return version === 0 ? undefined : openForWriting(path);
  });
}

/** Reads every page of the file, so that damage shows before anything is built on it. */
export function verify(db: Connection, path: string): void {
  if (guarded(path, () => scalar(db, 'PRAGMA quick_check(1)')) !== 'ok') throw damaged(path);
}

/** Turns SQLite's errors into ones that say what to do. */
export function guarded<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError || error instanceof RunError) throw error;
    if (error instanceof SyntaxError || /CORRUPT|NOTADB/.test(codeOf(error) ?? '')) throw damaged(path);
    throw unusable(dirname(path), error);
  }
}

export function isDiskFull(error: unknown): boolean {
  return /ENOSPC|EDQUOT|EFBIG|SQLITE_FULL/.test(codeOf(error) ?? '');
}

export function unusable(dir: string, error: unknown): RunError {
  // SQLite has no name for a quota or a limit on file size.
  const message =
    isDiskFull(error) || /IOERR_(WRITE|SHMSIZE)/.test(codeOf(error) ?? '')
      ? `The disk that holds ${dir} is full. Make room, then continue with --resume.`
      : `Cannot use the folder ${dir} (${messageOf(error)}). Check its permissions and free space, or choose another with --out.`;
  return new RunError(message, { cause: error });
}

function versionOf(db: Connection, path: string): number {
  if (scalar(db, 'SELECT count(*) FROM sqlite_schema') === 0) return 0;
  if (scalar(db, 'PRAGMA application_id') !== APPLICATION_ID) throw damaged(path);
  const version = scalar(db, 'PRAGMA user_version') as number;
  if (version > SCHEMA_VERSION) {
    throw new InputError(`${path} was written by a newer version of rendercrawl. Upgrade, or use another folder.`);
  }
  return version;
}

function damaged(path: string): InputError {
  return new InputError(
    `${path} is damaged or is not a saved crawl. Delete it and crawl again, or use another folder.`,
  );
}

function scalar(db: Connection, sql: string): unknown {
  return (db.prepare(sql).raw().all() as unknown[][])[0]?.[0];
}
