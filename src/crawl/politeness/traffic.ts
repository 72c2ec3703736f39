import { setTimeout as sleep } from 'node:timers/promises';

/** After so many loads with no breakdown, a crawl that slowed down tries one more at a time. It doubles with each slowdown. */
const CALM_LOADS = 25;

/** What else the crawl asked of the site during one load. */
export interface Company {
  /** The most loads at once, itself included. */
  peak: number;
  /** How long before it began the crawl last had several loads going. */
  calmForMs: number;
}

type Rested = <Result>(load: () => Promise<Result>) => Promise<Result>;

/** The crawl's loads on the site's own hosts: how many run at once, and a turn alone for one that needs it. */
export class Traffic {
  private limit = Infinity;
  private calmLoads = { seen: 0, needed: CALM_LOADS / 2 };
  private readonly running = new Set<Company>();
  private readonly waiting = { shared: [] as (() => void)[], alone: [] as (() => void)[] };
  private isReserved = false;
  private crowdedAt = -Infinity;
  private busyAt = -Infinity;

  constructor(private readonly signal: AbortSignal) {}

  get hasSlowedDown(): boolean {
    return this.limit < Infinity;
  }

  async share<Result>(work: () => Promise<Result>): Promise<[Result, Company]> {
    const company = { peak: 1, calmForMs: 0 };
    await this.enter('shared', () => {
      company.calmForMs = performance.now() - this.crowdedAt;
      this.running.add(company);
      for (const one of this.running) one.peak = Math.max(one.peak, this.running.size);
    });
    try {
      return [await work(), company];
    } finally {
      this.busyAt = performance.now();
      if (this.running.size > 1) this.crowdedAt = this.busyAt;
      this.running.delete(company);
      this.admit();
    }
  }

  /** Waits for the running loads to end, and holds new ones back. `rested` gives the server `restMs` before a load. */
  async alone<Result>(restMs: number, work: (rested: Rested) => Promise<Result>): Promise<Result> {
    await this.enter('alone', () => {
      this.isReserved = true;
    });
    try {
      return await work(async (load) => {
        const leftMs = this.busyAt + restMs - performance.now();
        if (leftMs > 0) await sleep(leftMs, undefined, { signal: this.signal });
        const result = await load();
        this.busyAt = performance.now();
        return result;
      });
    } finally {
      this.isReserved = false;
      this.admit();
    }
  }

  /** The site broke down under `peak` loads at once, and not under one. */
  slowDown(peak: number): void {
    const limit = Math.max(1, Math.floor(peak / 2));
    if (limit >= this.limit) return;
    this.limit = limit;
    this.calmLoads = { seen: 0, needed: this.calmLoads.needed * 2 };
  }

  /** A fault that passed by chance must not slow a long crawl for good. */
  noteCalmLoad(): void {
    if (++this.calmLoads.seen % this.calmLoads.needed === 0) this.limit++;
  }

  private enter(line: 'shared' | 'alone', takePlace: () => void): Promise<void> {
    return new Promise((resolve) => {
      this.waiting[line].push(() => resolve(takePlace()));
      this.admit();
    });
  }

  private admit(): void {
    const { shared, alone } = this.waiting;
    if (this.isReserved) return;
    if (alone.length === 0) while (shared.length > 0 && this.running.size < this.limit) shared.shift()?.();
    else if (this.running.size === 0) alone.shift()?.();
  }
}
