import type { Limit } from './concurrency.js';

/** The limit may rise while every job is still waiting. */
const REFILL_MS = 250;

type Job = () => Promise<void>;

/** Runs the jobs that `next` hands out, never more at once than `limit` says at that moment. */
export class Pool {
  private active = 0;
  private readonly urgent: Job[] = [];
  private refill?: NodeJS.Timeout;
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly limit: Limit,
    private readonly next: () => Job | undefined,
    private readonly stop: AbortController,
  ) {}

  get isIdle(): boolean {
    return this.active + this.urgent.length === 0;
  }

  /** Call it whenever `next` may have more to give. A job that throws stops the crawl with its error. */
  fill(): void {
    while (this.active < this.limit(this.active) && !this.stop.signal.aborted) {
      const job = this.urgent.shift() ?? this.next();
      if (!job) return;
      this.active++;
      job()
        .then(() => {
          this.active--;
          this.fill();
          for (const wake of this.waiting.splice(0)) wake();
        })
        .catch((error) => this.stop.abort(error));
    }
    if (this.refill || this.stop.signal.aborted) return;
    this.refill = setTimeout(() => {
      this.refill = undefined;
      this.fill();
    }, REFILL_MS).unref();
  }

  /** Runs `work` in the next free slot, before any job of `next`. Once the crawl has stopped, it may never settle. */
  runNext<T>(work: () => Promise<T>): Promise<T> {
    return new Promise((resolve) => {
      this.urgent.push(() => work().then(resolve));
      this.fill();
    });
  }

  /** Tests the condition after each job. Once the crawl has stopped, it may never settle. */
  async until(condition: () => boolean): Promise<void> {
    this.fill();
    while (!condition()) await new Promise<void>((wake) => this.waiting.push(wake));
    this.stop.signal.throwIfAborted();
  }

  drain(): Promise<void> {
    return this.until(() => this.isIdle);
  }
}
