import { createDecoder } from './decode.js';

export interface Peeked {
  head: Buffer;
  /** The whole stream, from its first byte. */
  stream: AsyncIterable<Buffer>;
}

/** Reads ahead until `isEnough` says so or the stream ends. */
export async function peek(source: AsyncIterable<Uint8Array>, isEnough: (head: Buffer) => boolean): Promise<Peeked> {
  const iterator = source[Symbol.asyncIterator]();
  let head: Buffer = Buffer.alloc(0);
  let next = await iterator.next();
  while (!next.done) {
    head = head.length === 0 ? asBuffer(next.value) : Buffer.concat([head, next.value]);
    if (isEnough(head)) break;
    next = await iterator.next();
  }
  async function* replay(): AsyncGenerator<Buffer> {
    try {
      yield head;
      while (!next.done) {
        next = await iterator.next();
        if (!next.done) yield asBuffer(next.value);
      }
    } finally {
      await iterator.return?.();
    }
  }
  return { head, stream: replay() };
}

/** Decodes a stream into `write` until that returns false. Resolves with false if it is longer than `maxBytes`. */
export async function pour(
  stream: AsyncIterable<Buffer>,
  { encoding, maxBytes }: { encoding: string; maxBytes: number },
  write: (text: string) => boolean,
): Promise<boolean> {
  const decoder = createDecoder(encoding);
  let left = maxBytes;
  for await (const chunk of stream) {
    if (!write(decoder.write(chunk.subarray(0, left)))) return true;
    left -= chunk.length;
    if (left < 0) return false;
  }
  write(decoder.end() ?? '');
  return true;
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
