import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { codeOf, messageOf, RunError } from '../errors.js';

/** A write for each of millions of short pieces would take far longer than making them. */
const CHUNK_CHARS = 64 * 1024;

export function* inChunks(pieces: Iterable<string>): Iterable<string> {
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_CHARS) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk !== '') yield chunk;
}

/** A reader finds the old file or the whole new one, never a part. */
export async function writeAtomically(path: string, chunks: Iterable<string>): Promise<void> {
  const draft = `${path}.${process.pid}.tmp`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(draft, chunks);
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    if (codeOf(error) === undefined) throw error;
    throw new RunError(`Could not write ${path} (${messageOf(error)}). Make room, or choose another place.`);
  }
}
