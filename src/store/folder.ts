import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import { codeOf, RunError } from '../errors.js';
import { guarded, unusable } from './database.js';

const LOCK = '.crawl.lock';
const SCREENSHOTS = 'screenshots';
const OUR_SCREENSHOT = /^[a-z\d-]+\.[\da-f]{10}\.png$/;
const MAX_SLUG_LENGTH = 60;

export function databasePath(dir: string): string {
  return join(dir, 'crawl.db');
}

/** The --out folder, held by one crawl at a time. */
export class Folder {
  readonly database: string;
  private readonly lock: Database.Database;
  private readonly isNew: boolean;

  /** The lock is the operating system's, through SQLite, so it ends with the process however that ends. */
  constructor(readonly dir: string) {
    this.database = databasePath(dir);
    try {
      this.isNew = mkdirSync(dir, { recursive: true }) !== undefined;
      if (!existsSync(join(dir, LOCK))) writeFileSync(join(dir, LOCK), '');
      this.lock = new Database(join(dir, LOCK));
      this.lock.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
    } catch (error) {
      if (codeOf(error) !== 'SQLITE_BUSY') throw unusable(dir, error);
      throw new RunError(
        `Another crawl is running in ${dir}. Wait for it to end, or choose another folder with --out.`,
      );
    }
  }

  /** Removes the previous crawl and its screenshots, and nothing that someone else put here. */
  clear(): void {
    guarded(this.database, () => {
      for (const suffix of ['-wal', '-shm', '-journal', '']) rmSync(this.database + suffix, { force: true });
      const screenshots = join(this.dir, SCREENSHOTS);
      for (const name of existsSync(screenshots) ? readdirSync(screenshots) : []) {
        if (OUR_SCREENSHOT.test(name)) rmSync(join(screenshots, name));
      }
    });
  }

  /** Returns the file's path within the folder, which depends on `subject` alone. */
  saveScreenshot(subject: string, base64: string): string {
    const slug =
      subject
        .toLowerCase()
        .match(/[a-z\d]+/g)
        ?.join('-')
        .slice(0, MAX_SLUG_LENGTH) ?? 'index';
    const path = `${SCREENSHOTS}/${slug}.${createHash('sha256').update(subject).digest('hex').slice(0, 10)}.png`;
    guarded(this.database, () => {
      mkdirSync(join(this.dir, SCREENSHOTS), { recursive: true });
      writeFileSync(join(this.dir, path), base64, 'base64');
    });
    return path;
  }

  release(): void {
    this.lock.close();
    try {
      rmSync(join(this.dir, LOCK));
      if (this.isNew) rmdirSync(this.dir);
    } catch {
      // The folder holds a report, or another crawl has just taken it.
    }
  }
}
