import type { Socket } from 'node:net';
import { Duplex, Transform } from 'node:stream';
import { codeOf } from '../../errors.js';
import { MAX_HEADER_BYTES } from '../../model/limits.js';

const END_OF_HEAD = /\r?\n\r?\n/;
const FIELD = /^([\w!#$%&'*+.^`|~-]+)[ \t]*:[ \t]*(.*?)[ \t]*$/s;

/** Whether the strict parser refused an answer that a browser might take. */
export function isMalformedAnswer(error: unknown): boolean {
  const code = codeOf(error) ?? '';
  return (error as Error).name === 'HTTPParserError' || code === 'UND_ERR_RES_CONTENT_LENGTH_MISMATCH';
}

/** The socket, for one request, with the head of its answer rewritten as a browser reads it. */
export function lenient(socket: Socket): Socket {
  let head: string | undefined = '';
  const repair = new Transform({
    transform(chunk: Buffer, _encoding, done) {
      if (head === undefined) return done(null, chunk);
      head += chunk.toString('latin1');
      const end = END_OF_HEAD.exec(head);
      if (!end && head.length <= MAX_HEADER_BYTES) return done();
      const text = end ? repaired(head.slice(0, end.index)) + head.slice(end.index + end[0].length) : head;
      head = undefined;
      done(null, Buffer.from(text, 'latin1'));
    },
  });
  const stream = Duplex.from({ writable: socket, readable: socket.pipe(repair) });
  socket.on('error', (error) => stream.destroy(error));
  stream.on('close', () => socket.destroy());
  return Object.assign(stream, { ref: () => socket.ref(), unref: () => socket.unref() }) as unknown as Socket;
}

function repaired(head: string): string {
  const [status = '', ...lines] = head
    .trimStart()
    .replace(/\r?\n[ \t]+/g, ' ')
    .split(/\r?\n/);
  const fields = lines.flatMap((line) => {
    const [, name, value = ''] = FIELD.exec(line) ?? [];
    return name ? [{ name: name.toLowerCase(), value: value.replace(/[^\t -~\x80-\xff]/g, ' ') }] : [];
  });
  const others = fields.filter(({ name }) => name !== 'content-length');
  const lengths = fields.filter(({ name }) => name === 'content-length').flatMap(({ value }) => value.split(/\s*,\s*/));
  // Lengths that differ stay, and are refused as a browser refuses them.
  const isChunked = others.some(({ name }) => name === 'transfer-encoding');
  const kept = isChunked ? [] : [...new Set(lengths)].filter((value) => /^\d+$/.test(value));
  const all = [...others, ...kept.map((value) => ({ name: 'content-length', value }))];
  return [status.replace(/ +/g, ' '), ...all.map(({ name, value }) => `${name}: ${value}`), '', ''].join('\r\n');
}
