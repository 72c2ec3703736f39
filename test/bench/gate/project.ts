import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Replaces every occurrence of a text in a file. Without a text, it writes the whole file. */
export type Edit = [file: string, text: string | null, replacement: string];

export interface Bug {
  /** What a visitor meets. */
  seen: string;
  edits: Edit[];
  pages: RegExp;
  clue: RegExp;
  needsClick?: boolean;
}

export interface Project {
  /** Arguments for Node.js. */
  build?: string[];
  /** The bugs of one pull request are on different pages. */
  bad: Record<string, Bug[]>;
  harmless: Record<string, Edit[]>;
}

/** Returns the folder. It lies below this one, and so finds the packages. */
export function build(name: string, { build: command }: Project, variant: string, edits: Edit[]): string {
  const folder = join(import.meta.dirname, 'builds', name, variant);
  rmSync(folder, { recursive: true, force: true });
  cpSync(join(import.meta.dirname, 'projects', name, 'site'), folder, { recursive: true });
  for (const [file, text, replacement] of edits) {
    const path = join(folder, file);
    const before = text === null ? '' : readFileSync(path, 'utf8');
    if (text !== null && !before.includes(text)) throw new Error(`${name}, ${variant}: ${file} lacks ${text}`);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text === null ? replacement : before.replaceAll(text, () => replacement));
  }
  if (command) execFileSync(process.execPath, command, { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'] });
  return folder;
}
