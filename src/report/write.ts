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
export async function writeAtomically(path: string, chunks: Iterable<string>): Promise<void> {
  const draft = `${path}.${process.pid}.tmp`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(draft, encoded(chunks));
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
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
