import type { HeldRequest } from './relay.js';

/** The only type by which interception matches a `<link rel="prefetch">`. It matches what scripts fetch as well. */
export const PREFETCH_TYPE = 'Fetch';

const SCRIPT_HEADER = /^(next-router-prefetch|x-middleware-prefetch|next-router-segment-prefetch)$/i;
const PURPOSE_HEADER = /^(x-)?(sec-)?purpose$/i;

/** Who asks for a page that nobody has opened yet. Only the browser can set a header that begins with `Sec-`. */
export function prefetcherOf({ headers }: HeldRequest): 'browser' | 'script' | undefined {
  const names = Object.entries(headers).flatMap(([name, value]) =>
    SCRIPT_HEADER.test(name) || (PURPOSE_HEADER.test(name) && /prefetch/i.test(value)) ? name : [],
  );
  if (names.length === 0) return undefined;
  return names.some((name) => /^sec-/i.test(name)) ? 'browser' : 'script';
}
