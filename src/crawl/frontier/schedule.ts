import type { Sampling } from '../../model/earlier.js';
import type { SkipReason } from '../../model/target.js';
import type { Entry, Store } from '../../store/store.js';
import type { Budget } from './budget.js';
import { Heap } from './heap.js';
import { byStanding, Ranking, type Standing } from './ranking.js';

/** How far the queue runs ahead of the links that were followed. It must not depend on the concurrency. */
const MAX_AHEAD = 32;
/**
 * The share of the unspent --max-pages that may go to pages without a turn, since others may yet come before them.
 * A small budget that the site would exceed has no page to waste.
 */
const PREFETCH = { share: 0.25, fromBudget: 200 };
/** Templates are learnt anew for every page of a small site, and later whenever the site has grown by a share. */
const RELEARNING = { alwaysUpTo: 300, growth: 1.5 };

interface Listener {
  /** The page will be opened. */
  admitted(page: Entry): void;
  refused(page: Entry, reason: SkipReason): void;
}

export function isAdmitted(page: Entry | undefined): boolean {
  return page?.turn !== undefined;
}

/**
 * Decides which of the pages that were found are opened, and in which order their links are followed: every kind of
 * page first. A page waits, and then gets its turn. All state can be rebuilt from the store.
 */
export class Schedule {
  readonly queue: Entry[] = [];
  private readonly ranking = new Ranking();
  private readonly waiting = new Heap(byStanding);
  /** The admitted pages of each template. */
  private readonly opened = new Map<string, number>();
  private admitted = 0;
  /** Those of them that an earlier project has covered. */
  private sampled = 0;
  private learntFrom: number;
  /** Pages that nobody has been handed yet. */
  private readonly unvisited = new Set<Entry>();

  constructor(
    private readonly store: Store,
    private readonly budget: Budget,
    private readonly limits: { sample?: number; sampling?: Sampling },
    private readonly listener: Listener,
  ) {
    this.learntFrom = store.record().templatesLearntFrom ?? 0;
  }

  /** How many more pages could be found before --max-pages has to leave one out. */
  private get spare(): number {
    return this.budget.left - this.waiting.size;
  }

  /** How many pages may be prefetched of those that wait, and of those that have not been found yet. */
  get roomAhead(): { found: number; unfound: number } {
    const { sample, sampling } = this.limits;
    // Under these limits, which pages are opened cannot be foreseen.
    if (sample !== undefined || sampling || this.budget.hasSections) return { found: 0, unfound: 0 };
    const { left } = this.budget;
    const found = left >= PREFETCH.fromBudget ? left : this.spare;
    return { found: found * PREFETCH.share, unfound: this.spare * PREFETCH.share };
  }

  get maxPages(): number {
    return this.budget.left + this.admitted;
  }

  get isOversubscribed(): boolean {
    return this.limits.sample === undefined && this.spare < 0;
  }

  /** As far as can be told now, counting those that are done. */
  get pagesToOpen(): number {
    return this.admitted + Math.min(this.budget.left, this.waiting.size);
  }

  /** Returns the pages in the order in which they were found. */
  restore(entries: Entry[]): Entry[] {
    // In a crawl that an earlier version saved, every page got its turn as it was found.
    for (const entry of entries) entry.place ??= entry.turn;
    const pages = entries.filter(({ place }) => place !== undefined);
    for (const page of pages.sort((a, b) => (a.place as number) - (b.place as number))) {
      this.ranking.add(page);
      if (page.turn !== undefined) this.queue[page.turn] = page;
    }
    for (const page of pages.filter(({ promised }) => promised)) this.giveTurn(page);
    for (const page of this.queue) {
      this.spend(page);
      this.unvisited.add(page);
    }
    this.learn(this.learntFrom);
    return pages;
  }

  /** A start URL gets its turn at once. */
  add(page: Entry): void {
    page.place ??= this.ranking.standings.length;
    this.store.putEntry(page);
    const standing = this.ranking.standings[page.place] ?? this.ranking.add(page);
    if (page.depth > 0) this.waiting.push(standing);
    else if (this.budget.left > 0) this.admit(standing);
    else this.listener.refused(page, 'max-pages');
  }

  /** The page whose links are next, once those of all before `turn` have been followed. It gives out further turns. */
  pageAt(turn: number): Entry | undefined {
    const found = this.ranking.standings.length;
    const isDue = found <= RELEARNING.alwaysUpTo || found >= this.learntFrom * RELEARNING.growth;
    // A page that was found since may only seem to be over the sample.
    const mayFreePages = this.limits.sample !== undefined && turn === this.queue.length;
    if (found > this.learntFrom && (isDue || mayFreePages)) this.learn(found);
    while (this.queue.length - turn < MAX_AHEAD && this.extendQueue(turn));
    return this.queue[turn];
  }

  /** Hands out each page of the queue once. */
  nextToVisit(): Entry | undefined {
    const [page] = this.unvisited;
    if (page) this.unvisited.delete(page);
    return page;
  }

  templateOf({ place }: Entry): string {
    return (this.ranking.standings[place as number] as Standing).template;
  }

  /** Also of a page that has not been found yet. */
  templateOfUrl(url: string): string {
    return this.ranking.templateOf(url);
  }

  firstWaiting(count: number): Entry[] {
    const first = Array.from({ length: Math.min(count, this.waiting.size) }, () => this.waiting.pop() as Standing);
    for (const standing of first) this.waiting.push(standing);
    return first.map(({ page }) => page);
  }

  /** Ends the wait of the pages that will get no turn. */
  leaveTheRest(): void {
    for (const standing of this.ranking.standings.filter(({ page }) => isWaiting(page))) {
      this.listener.refused(standing.page, this.refusalOf(standing) ?? 'max-pages');
    }
    this.waiting.clear();
  }

  /** A page gets no turn while one of a lower level is ahead of it, since that may lead to more such pages. */
  private extendQueue(turn: number): boolean {
    const best = this.bestWaiting();
    const levelOf = ({ place }: Entry) => (this.ranking.standings[place as number] as Standing).level;
    if (!best || this.queue.slice(turn).some((page) => levelOf(page) < best.level)) return false;
    this.admit(this.waiting.pop() as Standing);
    return true;
  }

  /** The first waiting page that the limits allow. One that is over the sample waits for the templates to change. */
  private bestWaiting(): Standing | undefined {
    if (this.budget.left === 0) return undefined;
    for (let best = this.waiting.peek(); best; best = this.waiting.peek()) {
      const reason = this.refusalOf(best);
      if (!reason) return best;
      this.waiting.pop();
      if (reason !== 'sample') this.listener.refused(best.page, reason);
    }
    return undefined;
  }

  private refusalOf({ page, template }: Standing): SkipReason | undefined {
    const { sample = Infinity, sampling } = this.limits;
    const isFull = (this.opened.get(template) ?? 0) >= sample || this.sampled >= (sampling?.maxPages ?? Infinity);
    if (isFull && (sampling?.isCovered(page.url) ?? true)) return 'sample';
    return this.budget.refuse(new URL(page.url), page.depth);
  }

  private admit(standing: Standing): void {
    this.spend(standing.page);
    this.countOpened(standing);
    this.listener.admitted(standing.page);
    this.giveTurn(standing.page);
  }

  private giveTurn(page: Entry): void {
    this.unvisited.add(page);
    this.store.putEntry(Object.assign(page, { promised: undefined, turn: this.queue.push(page) - 1 }));
  }

  private spend(page: Entry): void {
    this.admitted++;
    if (this.limits.sampling?.isCovered(page.url)) this.sampled++;
    this.budget.spend(new URL(page.url));
  }

  private countOpened({ page, template }: Standing): void {
    if (this.limits.sampling?.isCovered(page.url) === false) return;
    this.opened.set(template, (this.opened.get(template) ?? 0) + 1);
  }

  private learn(count: number): void {
    if (count !== this.learntFrom) this.store.updateRecord({ templatesLearntFrom: count });
    this.learntFrom = count;
    this.ranking.learnFromFirst(count);
    for (const state of [this.waiting, this.opened]) state.clear();
    for (const standing of this.ranking.standings) {
      if (isAdmitted(standing.page)) this.countOpened(standing);
      else if (isWaiting(standing.page)) this.waiting.push(standing);
    }
  }
}

function isWaiting(page: Entry): boolean {
  return page.action === 'crawl' && !isAdmitted(page);
}
