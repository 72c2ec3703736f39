import { pageUrl } from '../model/url/url.js';
import type { Entry } from '../store/store.js';
import type { Limit } from './concurrency.js';
import type { Deferred, Examined, Subject } from './examiner.js';
import type { Frontier } from './frontier/frontier.js';
import { mayBeEndless } from './frontier/url-shapes.js';
import { Pool } from './pool.js';

/** Of prefetched pages, and of deferred ones. Until a page is saved, it is held in memory with its screenshot. */
const MAX_HELD = 200;
/** Links that are not followed yet may never be, so they are prefetched only behind a page that takes longer than this. */
const SLOW_PAGE_MS = 750;

interface Parts {
  limit: Limit;
  stop: AbortController;
  examine(page: Subject): Promise<Examined | Deferred>;
  save(page: Entry, examined: Examined): void;
  /** No more pages are to be started. */
  isHalted(): boolean;
  /** Whether a deferred page may give up its slot. */
  mayDefer: boolean;
  /** Its robots.txt has been read. */
  isPrepared(url: URL): boolean;
}

/** A page that has been started. It is saved once the frontier knows it and it has its result. */
interface Started {
  page?: Entry;
  examined?: Examined;
}

/**
 * Fills each free slot: with work that a page under way needs, else with the next page of the queue, else, while the
 * queue waits, with a page that is likely to come later. Its links wait for its turn, and it is dropped if
 * it gets none, so it changes no result.
 */
export class Scheduler {
  private readonly pool: Pool;
  private readonly prefetched = new Map<string, Started>();
  /** Pages that have been examined, and whose links have been neither followed nor prefetched. */
  private readonly unread = new Map<string, Pick<Subject, 'depth'> & Pick<Examined, 'links'>>();
  private likely: (Subject | Entry)[] = [];
  private queueState: 'moving' | 'waiting' | 'stalled' = 'moving';
  private deferred = 0;

  constructor(
    private readonly frontier: Frontier,
    private readonly parts: Parts,
  ) {
    this.pool = new Pool(parts.limit, () => this.nextJob(), parts.stop);
  }

  /** Call it whenever the queue may have grown. */
  fill(): void {
    this.pool.fill();
  }

  runNext<T>(work: () => Promise<T>): Promise<T> {
    return this.pool.runNext(work);
  }

  until(condition: () => boolean): Promise<void> {
    return this.pool.until(condition);
  }

  /** False if the crawl was halted first. */
  async awaitVisit(page: Entry): Promise<boolean> {
    const isVisited = () => this.frontier.visited.has(page.id);
    if (!isVisited()) await this.prefetchDuring(() => this.pool.until(() => isVisited() || this.parts.isHalted()));
    return isVisited();
  }

  /** For what holds up the queue. */
  async prefetchDuring<T>(wait: () => Promise<T>): Promise<T> {
    const enter = (state: typeof this.queueState): void => {
      this.queueState = state;
      this.fill();
    };
    const timer = setTimeout(enter, SLOW_PAGE_MS, 'stalled').unref();
    enter('waiting');
    try {
      return await wait();
    } finally {
      clearTimeout(timer);
      this.queueState = 'moving';
    }
  }

  noteFollowed({ url }: Entry): void {
    this.unread.delete(url);
    this.likely = [];
  }

  drain(): Promise<void> {
    return this.pool.until(() => this.pool.isIdle && this.deferred === 0);
  }

  private nextJob(): (() => Promise<void>) | undefined {
    if (this.parts.isHalted()) return undefined;
    const { schedule, visited } = this.frontier;
    for (let page = schedule.nextToVisit(); page; page = schedule.nextToVisit()) {
      const early = this.prefetched.get(page.url);
      this.prefetched.delete(page.url);
      if (visited.has(page.id)) continue;
      return early ? async () => this.update(early, { page }) : () => this.start(page, { page });
    }
    const subject = this.nextToPrefetch();
    if (!subject) return undefined;
    const started: Started = 'id' in subject ? { page: subject } : {};
    this.prefetched.set(subject.url, started);
    return () => this.start(subject, started);
  }

  private async start(subject: Subject, started: Started): Promise<void> {
    const finish = (examined: Examined): void => {
      this.unread.set(subject.url, { depth: subject.depth, links: examined.links });
      this.update(started, { examined });
    };
    const result = await this.parts.examine(subject);
    if (!('deferredUntil' in result)) return finish(result);
    if (!this.parts.mayDefer || this.deferred >= MAX_HELD) return finish(await result.resume());
    this.deferred++;
    void result.deferredUntil.then(() =>
      this.runNext(async () => {
        finish(await result.resume());
        this.deferred--;
      }),
    );
  }

  private update(started: Started, news: Started): void {
    const { page, examined } = Object.assign(started, news);
    // A limit may have turned a prefetched page down meanwhile, or a redirect have shown it.
    if (examined && page?.action === 'crawl' && !this.frontier.visited.has(page.id)) this.parts.save(page, examined);
  }

  private nextToPrefetch(): Subject | Entry | undefined {
    const { schedule } = this.frontier;
    const hasRoom = (room: number) => this.prefetched.size + 1 <= Math.min(MAX_HELD, room);
    if (this.queueState === 'moving' || !hasRoom(schedule.roomAhead.found)) return undefined;
    const isWanted = ({ url }: Subject) => !this.prefetched.has(url) && !mayBeEndless(new URL(url));
    const next = () => {
      while (this.likely[0] && !isWanted(this.likely[0])) this.likely.shift();
      return this.likely.shift();
    };
    let subject = next();
    if (!subject) this.likely = this.frontier.firstToLoad(MAX_HELD);
    subject ??= next();
    if (this.queueState !== 'stalled' || !hasRoom(schedule.roomAhead.unfound)) return subject;
    for (const [url, { depth, links }] of this.unread) {
      if (subject) break;
      this.unread.delete(url);
      const urls = this.frontier.unknownPagesAmong(links, depth + 1).filter(this.parts.isPrepared);
      this.likely = urls.map((url) => ({ url: pageUrl(url), depth: depth + 1, action: 'crawl' }));
      subject = next();
    }
    return subject;
  }
}
