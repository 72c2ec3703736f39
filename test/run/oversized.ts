import { Readable } from 'node:stream';
import { article } from '../../fixtures/html.js';
import type { Handler, Routes } from '../../fixtures/server.js';

/** A heap that a limit which is not enforced would soon fill. */
export const MEMORY_CAP = { NODE_OPTIONS: '--max-old-space-size=384' };

export const repeat = (count: number, piece: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => piece(n)).join('');

/** Sends `start`, and then `filler` for as long as anyone listens. */
export function endless(start: string, filler: string): Handler {
  function* body() {
    const chunk = Buffer.from(filler.repeat(Math.ceil(2 ** 16 / filler.length)));
    yield start;
    for (;;) yield chunk;
  }
  return (_, response) => void Readable.from(body()).pipe(response.setHeader('content-type', 'text/html'));
}

/** /hops/N redirects N times. */
export const HOPS: Routes = {
  '/hops/*': ({ url = '' }) => {
    const [, , start, left = start] = url.split('/');
    if (!/^\d+$/.test(start)) return { status: 404 };
    return left === '0' ? article('Arrived') : { status: 302, headers: { location: `/hops/${start}/${+left - 1}` } };
  },
};
