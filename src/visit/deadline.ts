import { setTimeout as sleep } from 'node:timers/promises';

export const TIMED_OUT = Symbol('timed out');

/** Resolves with the promise's value, or with TIMED_OUT if that takes too long. */
export async function within<T>(ms: number, promise: Promise<T>): Promise<T | typeof TIMED_OUT> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise<typeof TIMED_OUT>((resolve) => {
    timer = setTimeout(resolve, Math.max(0, ms), TIMED_OUT);
  });
  try {
    return await Promise.race([promise, timeout]);
  } finally {
    clearTimeout(timer);
  }
}

/** A page's time. The clock stands still while the crawl itself holds the page back, as for Crawl-delay. */
export class Deadline {
  private endsAt: number;
  private heldSince = 0;
  private holds = 0;
  private extendedMs = 0;

  constructor(readonly totalMs: number) {
    this.endsAt = performance.now() + totalMs;
  }

  get leftMs(): number {
    return Math.max(0, this.endsAt - (this.holds > 0 ? this.heldSince : performance.now()));
  }

  get usedMs(): number {
    return Math.round(this.totalMs + this.extendedMs - this.leftMs);
  }

  /** A deadline that has passed stays passed, and one that is held loses no time anyway. */
  extend(ms: number): void {
    if (this.leftMs <= 0 || this.holds > 0) return;
    this.endsAt += ms;
    this.extendedMs += ms;
  }

  async hold<T>(waiting: Promise<T>): Promise<T> {
    if (this.holds++ === 0) this.heldSince = performance.now();
    try {
      return await waiting;
    } finally {
      if (--this.holds === 0) this.endsAt += performance.now() - this.heldSince;
    }
  }

  /** Waits for the promise until the deadline, and then for `graceMs` more. */
  async race<T>(promise: Promise<T>, graceMs = 0): Promise<T | typeof TIMED_OUT> {
    do {
      const result = await within(Math.max(this.leftMs, 1), promise);
      if (result !== TIMED_OUT) return result;
    } while (this.leftMs > 0);
    return graceMs > 0 ? within(graceMs, promise) : TIMED_OUT;
  }

  async sleep(ms: number): Promise<void> {
    await sleep(Math.min(ms, this.leftMs));
  }
}
