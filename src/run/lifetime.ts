import { setMaxListeners } from 'node:events';
import type { Lifetime } from './connect.js';

/** A lifetime, as the one who ends it holds it. */
export interface OwnedLifetime extends Lifetime {
  stop: AbortController;
  /** Aborts, and settles when all that was deferred is closed. What is deferred after that is closed at once. */
  end(): Promise<unknown>;
}

export function createLifetime(): OwnedLifetime {
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const closers: (() => unknown)[] = [];
  let hasEnded = false;
  return {
    stop,
    signal: stop.signal,
    defer: (close) => void (hasEnded ? close() : closers.push(close)),
    end() {
      stop.abort();
      hasEnded = true;
      return Promise.allSettled(closers.splice(0).map(async (close) => close()));
    },
  };
}

/** Does the work, then closes what it has deferred. Rejects as soon as `outer` or `stop` aborts. */
export async function withLifetime<Result>(
  outer: AbortSignal | undefined,
  work: (life: Lifetime, stop: AbortController) => Promise<Result>,
): Promise<Result> {
  const life = createLifetime();
  const { stop, signal } = life;
  try {
    outer?.throwIfAborted();
    outer?.addEventListener('abort', () => stop.abort(outer.reason), { signal });
    return await new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason));
      work(life, stop).then(resolve, reject);
    });
  } finally {
    await life.end();
  }
}
