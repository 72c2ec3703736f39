import type { CrawlPolicy } from './politeness/policy.js';

/** A load is overdue after this long, and after so many times as long as the slowest of the latest healthy ones. */
const OVERDUE = { leastMs: 3000, factor: 2, latest: 20 };

/** Knows which pages would be left in doubt if the crawl ended now. */
export class UnderWay {
  private readonly firstLoads = new Map<string, number>();
  private readonly suspects = new Set<string>();
  private readonly healthyMs: number[] = [];

  constructor(private readonly policy: Pick<CrawlPolicy, 'lastHeldAt'>) {}

  async firstLoad<Result>(url: string, load: () => Promise<Result>): Promise<Result> {
    this.firstLoads.set(url, performance.now());
    const result = await load();
    this.firstLoads.delete(url);
    return result;
  }

  noteSuspect(url: string): void {
    this.suspects.add(url);
  }

  noteHealthy(url: string, durationMs: number): void {
    this.suspects.delete(url);
    if (this.healthyMs.push(durationMs) > OVERDUE.latest) this.healthyMs.shift();
  }

  /** The URLs that have looked broken and were not cleared, and those whose first load is overdue. */
  inDoubt(): Set<string> {
    const dueMs = Math.max(OVERDUE.leastMs, ...this.healthyMs.map((ms) => ms * OVERDUE.factor));
    // Time in line for the host's pace is the crawl's, not the page's.
    const isOverdue = ([url, startedAt]: [string, number]) =>
      performance.now() - Math.max(startedAt, this.policy.lastHeldAt(new URL(url))) > dueMs;
    return new Set([...this.suspects, ...[...this.firstLoads].filter(isOverdue).map(([url]) => url)]);
  }
}
