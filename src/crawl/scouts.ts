import type { Link } from '../model/link.js';
import { pageUrl } from '../model/url/url.js';
import type { Options } from '../options/schema.js';
import type { Entry, Store } from '../store/store.js';
import type { Examined, Subject } from './examiner.js';
import type { Frontier } from './frontier/frontier.js';
import { calendarOf, choicesOf, repeatsSegments } from './frontier/url-shapes.js';

/** A page that takes longer than this is holding up the queue. */
const PATIENCE_MS = 750;
/** What scouts have seen is held in memory, and a killed process loses it. */
const MAX_HELD = 200;
/** Of the pages that --max-pages has to spare. The slow page may yet lead to many that come before the scouts' pages. */
const SHARE_OF_SPARE = 0.25;

interface Parts {
  options: Pick<Options, 'sample' | 'pathLimit'>;
  store: Store;
  examine(page: Subject): Promise<Examined>;
}

type Lead = Pick<Entry, 'url' | 'depth'>;
/** Links that are not followed yet, and the depth of the page that has them. */
type Trail = { depth: number; links(): Link[] };

/**
 * Keeps idle slots busy while the queue waits for a slow page, by opening the pages that are likely to come next. What
 * they show is kept aside until their turn, so it changes no decision and no result.
 */
export class Scouts {
  private readonly held = new Map<string, Promise<Examined>>();
  private readonly isAllowed: boolean;
  private timer?: NodeJS.Timeout;
  private mission?: { behind(): Entry[]; read: Set<number>; leads: Lead[] };
  /** Of the pages that scouts have opened, until those are taken. */
  private readonly trails = new Map<string, Trail>();
  private unread: Trail[] = [];

  constructor(
    private readonly parts: Parts,
    private readonly frontier: Frontier,
  ) {
    // Under these limits, which pages are opened cannot be foreseen.
    this.isAllowed = parts.options.sample === undefined && parts.options.pathLimit.length === 0;
  }

  /** The queue has begun to wait. `behind` names its visited pages, and `wake` is called once scouts may set out. */
  standBy(behind: () => Entry[], wake: () => void): void {
    if (!this.isAllowed) return;
    this.timer = setTimeout(() => {
      this.mission = { behind, read: new Set(), leads: this.frontier.schedule.firstWaiting(MAX_HELD) };
      this.unread = [...this.trails.values()];
      wake();
    }, PATIENCE_MS).unref();
  }

  standDown(): void {
    clearTimeout(this.timer);
    this.mission = undefined;
  }

  take(url: string): Promise<Examined> | undefined {
    const examined = this.held.get(url);
    this.held.delete(url);
    this.trails.delete(url);
    return examined;
  }

  nextVisit(): (() => Promise<void>) | undefined {
    const hasRoom = this.held.size + 1 <= Math.min(MAX_HELD, this.frontier.schedule.spare * SHARE_OF_SPARE);
    const lead = hasRoom ? this.nextLead() : undefined;
    return lead && (() => this.open(lead));
  }

  private async open({ url, depth }: Lead): Promise<void> {
    const examining = this.parts.examine({ url, depth, action: 'crawl' });
    this.held.set(url, examining);
    const { links } = await examining;
    if (!this.held.has(url)) return;
    const trail = { depth, links: () => links };
    this.trails.set(url, trail);
    this.unread.push(trail);
  }

  private nextLead(): Lead | undefined {
    if (!this.mission) return undefined;
    const { behind, read, leads } = this.mission;
    for (const { id, depth } of behind().filter(({ id }) => read.size < read.add(id).size)) {
      this.unread.push({ depth, links: () => this.parts.store.unreadLinksOf(id) });
    }
    for (;;) {
      const lead = leads.shift();
      if (lead && !this.held.has(lead.url)) return lead;
      const trail = lead ? undefined : this.unread.shift();
      if (!lead && !trail) return undefined;
      if (trail) for (const next of this.leadsOn(trail)) leads.push(next);
    }
  }

  private leadsOn({ depth, links }: Trail): Lead[] {
    // The robots.txt of another origin may not have been read yet.
    const origins = new Set(this.parts.store.record().roots.map((root) => new URL(root).origin));
    const mayBeEndless = (url: URL) => repeatsSegments(url) || calendarOf(url) || choicesOf(url).length > 1;
    return this.frontier
      .unknownPagesAmong(links(), depth + 1)
      .filter((url) => origins.has(url.origin) && !mayBeEndless(url))
      .map((url) => ({ url: pageUrl(url), depth: depth + 1 }));
  }
}
