import { existsSync, lstatSync, statSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, relative, sep } from 'node:path';
import { messageOf, RunError } from '../errors.js';

/** Writes a file unless it exists, and says which. */
export async function create(path: string, content: () => string | Promise<Buffer>): Promise<string> {
  const name = relative(process.cwd(), path);
  if (isTaken(path)) return `${name} already exists, and stays as it is.`;
  const data = await content();
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, data, { flag: 'wx' });
  } catch (error) {
    throw new RunError(`Could not write ${name} (${messageOf(error)}). Check the folder's permissions.`);
  }
  return `Wrote ${name}.`;
}

export function isTaken(path: string): boolean {
  return (
    existsSync(dirname(path)) && statSync(dirname(path)).isDirectory() && !!lstatSync(path, { throwIfNoEntry: false })
  );
}

/** With forward slashes, and empty for the same folder. */
export function pathFrom(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, '/');
}
