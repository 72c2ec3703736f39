import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { codeOf, messageOf, RunError } from '../errors.js';

/** Handing on millions of short pieces one by one is slow, and so is joining them into strings much longer than this. */
const CHUNK_CHARS = 16 * 1024;
const WRITE_BYTES = 1024 * 1024;
/** Of UTF-8, for each UTF-16 code unit. */
const MAX_BYTES_PER_CHAR = 3;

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
export function writeAtomically(path: string, chunks: Iterable<string>): Promise<void> {
  return writeTogether({ [path]: chunks });
}

/** By their paths. None is replaced until all are written, so a disk that fills leaves no mix of old and new. */
export async function writeTogether(files: Record<string, Iterable<string>>): Promise<void> {
  const draftOf = (path: string): string => `${path}.${process.pid}.tmp`;
  let path = '';
  try {
    for (path of Object.keys(files)) {
      await mkdir(dirname(path), { recursive: true });
      await writeFile(draftOf(path), encoded(files[path] as Iterable<string>));
    }
    for (path of Object.keys(files)) await rename(draftOf(path), path);
  } catch (error) {
    await Promise.allSettled(Object.keys(files).map((one) => rm(draftOf(one), { force: true })));
    if (codeOf(error) === undefined) throw error;
    throw new RunError(`Could not write ${path} (${messageOf(error)}). Make room, or choose another place.`);
  }
}

/** Each buffer holds only until the next is asked for. `Buffer.from` would go through each text twice, to size it. */
function* encoded(chunks: Iterable<string>): Iterable<Buffer> {
  const room = Buffer.allocUnsafe(WRITE_BYTES);
  let used = 0;
  for (const chunk of chunks) {
    const mostBytes = chunk.length * MAX_BYTES_PER_CHAR;
    if (used + mostBytes > room.length) {
      yield room.subarray(0, used);
      used = 0;
    }
    if (mostBytes > room.length) yield Buffer.from(chunk);
    else used += room.write(chunk, used);
  }
  yield room.subarray(0, used);
}
