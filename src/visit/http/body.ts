import { pipeline, Readable, type Transform } from 'node:stream';
import { constants, createBrotliDecompress, createInflateRaw, createUnzip } from 'node:zlib';
import type { Dispatcher } from 'undici';
import { headerOf } from '../response.js';

/** Reading this much to its end is cheaper than opening a new connection. */
const WORTH_DRAINING_BYTES = 32 * 1024;
const DRAIN_MS = 1000;

/** The body without its content encoding. Nothing is read until it is iterated. */
export function decodeBody({ body, headers }: Dispatcher.ResponseData): AsyncIterable<Uint8Array> {
  return {
    [Symbol.asyncIterator]() {
      const encoding = headerOf(headers, 'content-encoding')?.trim().toLowerCase();
      if (encoding === 'deflate') return inflated(body);
      const decoder = decoderFor(encoding);
      // The pipeline passes errors on to the decoder, whose reader then sees them.
      return (decoder ? pipeline(body, decoder, () => {}) : body)[Symbol.asyncIterator]();
    },
  };
}

/** Servers send "deflate" with zlib's header or without it, and only the first byte tells which. */
async function* inflated(body: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const iterator = body[Symbol.asyncIterator]();
  const { done, value: first } = await iterator.next();
  if (done) return;
  const [byte = 0] = first;
  const hasHeader = (byte & 0x8f) === 8 || byte === 0x1f;
  const decoder = (hasHeader ? createUnzip : createInflateRaw)({ finishFlush: constants.Z_SYNC_FLUSH });
  decoder.write(first);
  yield* pipeline(Readable.from({ [Symbol.asyncIterator]: () => iterator }), decoder, () => {});
}

function decoderFor(encoding: string | undefined): Transform | undefined {
  // Browsers accept a stream that ends early.
  if (encoding === 'br') return createBrotliDecompress({ finishFlush: constants.BROTLI_OPERATION_FLUSH });
  if (/^(x-)?gzip$/.test(encoding ?? '')) return createUnzip({ finishFlush: constants.Z_SYNC_FLUSH });
  return undefined;
}

export function discardBody({ body }: Dispatcher.ResponseData): void {
  if (body.readableEnded || body.destroyed) return;
  body.dump({ limit: WORTH_DRAINING_BYTES, signal: AbortSignal.timeout(DRAIN_MS) }).catch(() => {});
}

/** All of a body that ends within `maxBytes`. A longer one comes back as a stream, from its first byte. */
export async function wholeIfShort(
  body: AsyncIterable<Uint8Array>,
  maxBytes: number,
): Promise<Buffer | AsyncIterable<Uint8Array>> {
  const iterator = body[Symbol.asyncIterator]();
  const chunks: Uint8Array[] = [];
  for (let size = 0; size <= maxBytes; ) {
    const { done, value } = await iterator.next();
    if (done) return Buffer.concat(chunks, size);
    chunks.push(value);
    size += value.length;
  }
  async function* replay(): AsyncIterable<Uint8Array> {
    try {
      yield* chunks.splice(0);
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return replay();
}

/** The first `maxBytes` of a body. */
export async function readUpTo(body: AsyncIterable<Uint8Array>, maxBytes: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body) {
    chunks.push(chunk);
    size += chunk.length;
    if (size >= maxBytes) break;
  }
  return Buffer.concat(chunks, Math.min(size, maxBytes));
}

/** The first bytes of a body, as UTF-8. */
export async function startOf(body: AsyncIterable<Uint8Array>, maxBytes: number): Promise<string> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of body) {
    bytes = Buffer.concat([bytes, chunk.subarray(0, maxBytes)]);
    if (bytes.length >= maxBytes) break;
  }
  return bytes.toString();
}
