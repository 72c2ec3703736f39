import { setMaxListeners } from 'node:events';
import type { Lifetime } from './connect.js';

/** Does the work, then closes what it has deferred. Rejects as soon as `outer` or `stop` aborts. */
export async function withLifetime<Result>(
  outer: AbortSignal | undefined,
  work: (life: Lifetime, stop: AbortController) => Promise<Result>,
): Promise<Result> {
  const stop = new AbortController();
  const { signal } = stop;
  setMaxListeners(0, signal);
  const closers: (() => unknown)[] = [];
  const defer = (close: () => unknown): void => void (signal.aborted ? close() : closers.push(close));
  try {
    outer?.throwIfAborted();
    outer?.addEventListener('abort', () => stop.abort(outer.reason), { signal });
    return await new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason));
      work({ signal, defer }, stop).then(resolve, reject);
    });
  } finally {
    stop.abort();
    await Promise.allSettled(closers.map(async (close) => close()));
  }
}
