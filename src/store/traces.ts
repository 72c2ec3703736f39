import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { guarded } from './database.js';

const TRACES = 'traces';
const OWN_NAME = /^trace-[\da-f]{12}\.zip$/;
const IGNORE_FILE = '.gitignore';

/** The path within `dir` for the trace of a page. A trace holds secrets, so its folder is private and kept out of git. */
export function prepareTrace(dir: string, url: string): string {
  guarded(join(dir, TRACES), () => {
    mkdirSync(join(dir, TRACES), { recursive: true, mode: 0o700 });
    if (!existsSync(join(dir, TRACES, IGNORE_FILE)))
      writeFileSync(join(dir, TRACES, IGNORE_FILE), 'trace-*.zip\n.gitignore\n');
  });
  return `${TRACES}/trace-${createHash('sha256').update(url).digest('hex').slice(0, 12)}.zip`;
}

/** Removes the traces of earlier runs, which would otherwise travel on with a report that does not mention them. */
export function removeTraces(dir: string, kept: string[]): void {
  const folder = join(dir, TRACES);
  const ours = existsSync(folder) ? readdirSync(folder).filter((name) => OWN_NAME.test(name)) : [];
  for (const name of ours) if (!kept.includes(`${TRACES}/${name}`)) rmSync(join(folder, name), { force: true });
  if (ours.length === 0 || readdirSync(folder).join() !== IGNORE_FILE) return;
  rmSync(join(folder, IGNORE_FILE));
  rmdirSync(folder);
}
