import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import { codeOf, RunError } from '../errors.js';
import type { SavedCrawl } from '../model/saved-crawl.js';
import { guarded, isDiskFull, unusable } from './database.js';
import { isScreenshotName, screenshotName } from './screenshot-names.js';
import { removeTraces } from './traces.js';

const LOCK = '.crawl.lock';
const DRAFT = '.crawl.tmp';
const SCREENSHOTS = 'screenshots';
/** What a run leaves behind if it is killed while it writes its report. */
const REPORT_DRAFT = /^(report\.json|index\.html)\.\d+\.tmp$/;
/** Less than the smallest crawl needs, and enough for a new crawl.db to get going. */
const MIN_ROOM_BYTES = 256 * 1024;

/** Each project after the first has a file of its own. */
export function databasePath(dir: string, projectIndex = 0): string {
  return join(dir, projectIndex === 0 ? 'crawl.db' : `crawl.project-${projectIndex + 1}.db`);
}

export function isProjectDatabase(name: string): boolean {
  return /^crawl\.project-\d+\.db$/.test(name);
}

/** The --out folder, held by one crawl at a time. */
export class Folder {
  readonly database: string;
  private readonly lock: Database.Database;
  private readonly isNew: boolean;
  private readonly savedScreenshots = new Set<string>();

  /** The lock is the operating system's, through SQLite, so it ends with the process however that ends. */
  constructor(readonly dir: string) {
    this.database = databasePath(dir);
    try {
      this.isNew = mkdirSync(dir, { recursive: true }) !== undefined;
      if (!existsSync(join(dir, LOCK))) writeFileSync(join(dir, LOCK), '');
      this.lock = new Database(join(dir, LOCK));
      this.lock.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
    } catch (error) {
      if (codeOf(error) !== 'SQLITE_BUSY') throw this.refusal(error);
      throw new RunError(
        `Another crawl is running in ${dir}. Wait for it to end, or choose another folder with --out.`,
      );
    }
  }

  /** Tries a write, so that a full or read-only disk shows before the previous crawl is given up. */
  requireRoom(): void {
    try {
      this.withDraft(Buffer.alloc(MIN_ROOM_BYTES), () => {});
      this.listScreenshots();
    } catch (error) {
      throw this.refusal(error);
    }
  }

  /** The file goes before its log: without its log, it would pass for an earlier state of the crawl. */
  removeDatabase(projectIndex: number): void {
    guarded(this.database, () => {
      // A new first crawl would take an earlier run's other projects for its own.
      const others = projectIndex === 0 ? readdirSync(this.dir).filter(isProjectDatabase) : [];
      for (const path of [...others.map((name) => join(this.dir, name)), databasePath(this.dir, projectIndex)]) {
        for (const suffix of ['', '-wal', '-shm', '-journal']) rmSync(path + suffix, { force: true });
      }
    });
  }

  /** Returns the file's path within the folder. */
  saveScreenshot(subject: string, base64: string): string {
    const path = `${SCREENSHOTS}/${screenshotName(subject)}`;
    guarded(this.database, () => {
      mkdirSync(join(this.dir, SCREENSHOTS), { recursive: true });
      this.withDraft(Buffer.from(base64, 'base64'), (draft) => renameSync(draft, join(this.dir, path)), SCREENSHOTS);
    });
    this.savedScreenshots.add(path);
    return path;
  }

  /** Removes what earlier runs left and `crawls` do not use. Until its report is written, the previous one needs that. */
  tidy(crawls: SavedCrawl[], alsoUsed: string[] = []): void {
    guarded(this.database, () => {
      const unused = new Set(this.listScreenshots().filter((path) => !this.savedScreenshots.has(path)));
      for (const path of alsoUsed) unused.delete(path);
      for (const users of unused.size > 0 ? crawls.flatMap((crawl) => [crawl.visits(), crawl.referrerShots()]) : []) {
        for (const { screenshot } of users) if (screenshot) unused.delete(screenshot);
      }
      const drafts = [join(SCREENSHOTS, DRAFT), ...readdirSync(this.dir).filter((name) => REPORT_DRAFT.test(name))];
      for (const path of [...unused, ...drafts]) rmSync(join(this.dir, path), { force: true });
      removeTraces(
        this.dir,
        crawls.flatMap((crawl) => Object.values(crawl.record().traces ?? {})),
      );
    });
  }

  /** Removes the screenshots of earlier runs. */
  tidyScreenshots(): void {
    guarded(this.database, () => {
      const unused = this.listScreenshots().filter((path) => !this.savedScreenshots.has(path));
      for (const path of unused) rmSync(join(this.dir, path), { force: true });
    });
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

  private listScreenshots(): string[] {
    const folder = join(this.dir, SCREENSHOTS);
    const names = existsSync(folder) ? readdirSync(folder) : [];
    return names.filter(isScreenshotName).map((name) => `${SCREENSHOTS}/${name}`);
  }

  private withDraft(bytes: Buffer, use: (draft: string) => void, subfolder = ''): void {
    const draft = join(this.dir, subfolder, DRAFT);
    try {
      writeFileSync(draft, bytes);
      use(draft);
    } finally {
      rmSync(draft, { force: true });
    }
  }

  private refusal(error: unknown): RunError {
    if (!isDiskFull(error)) return unusable(this.dir, error);
    return new RunError(`The disk that holds ${this.dir} is full. Make room, or choose another folder with --out.`);
  }
}
