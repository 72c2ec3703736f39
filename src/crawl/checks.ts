import type { Entry } from '../store/store.js';
import { Pool } from './pool.js';

/** Few enough not to look like an attack to a host that never asked for the crawl. */
const CHECKS_PER_HOST = 4;
/** Keeps a page that links thousands of hosts within the limit on open files. */
const MAX_OTHER_HOSTS = 24;

interface Lane {
  entries: Entry[];
  next: number;
  /** Set while it is being worked on or is waiting for that. */
  isBusy: boolean;
}

/** Status checks, in one lane for each host, so that a slow host holds up neither the pages nor other hosts. */
export class Checks {
  private readonly lanes = new Map<string, Lane>();
  private readonly own: Lane = { entries: [], next: 0, isBusy: true };
  private readonly ready: Lane[] = [];
  private readonly ownPool: Pool;
  private readonly hostPool: Pool;

  constructor(
    private readonly check: (entry: Entry) => Promise<void>,
    private readonly isOwn: (url: URL) => boolean,
    private readonly limit: () => number,
    private readonly stop: AbortController,
  ) {
    this.ownPool = this.poolFor(this.own, limit);
    const nextHost = () => {
      const lane = this.ready.shift();
      return lane && (() => this.work(lane));
    };
    this.hostPool = new Pool(() => MAX_OTHER_HOSTS, nextHost, stop);
  }

  add(entries: Entry[]): void {
    for (const entry of entries) {
      const url = new URL(entry.url);
      const lane = this.isOwn(url) ? this.own : this.laneOf(url.host);
      lane.entries.push(entry);
      if (!lane.isBusy) this.ready.push(lane);
      lane.isBusy = true;
    }
    this.ownPool.fill();
    this.hostPool.fill();
  }

  drainOwn(): Promise<void> {
    return this.ownPool.drain();
  }

  async drain(): Promise<void> {
    await this.ownPool.drain();
    await this.hostPool.drain();
  }

  private async work(lane: Lane): Promise<void> {
    const pool = this.poolFor(lane, () => Math.min(CHECKS_PER_HOST, this.limit()));
    while (lane.next < lane.entries.length) await pool.drain();
    lane.isBusy = false;
  }

  private poolFor(lane: Lane, limit: () => number): Pool {
    const next = () => {
      const entry = lane.entries[lane.next];
      if (!entry) return undefined;
      lane.next++;
      return () => this.check(entry);
    };
    return new Pool(limit, next, this.stop);
  }

  private laneOf(host: string): Lane {
    const lane = this.lanes.get(host) ?? { entries: [], next: 0, isBusy: false };
    this.lanes.set(host, lane);
    return lane;
  }
}
