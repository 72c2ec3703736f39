import type { Visits } from '../../model/saved-crawl.js';
import { creatorIn } from '../../model/unsafe/creation.js';
import { isSuccess, type Visit } from '../../model/visit.js';
import type { Entry, Store } from '../../store/store.js';
import { isNearer } from './depths.js';

/**
 * Sees to it that a page which redirects lead to has its rendering and its links stored once: under its own URL if
 * that is crawled, and otherwise under the first URL that led to it.
 */
export class Landings {
  private readonly holders = new Map<string, Entry>();

  constructor(
    private readonly store: Store,
    private readonly keyOf: (url: string) => string,
  ) {}

  restore(entry: Entry): void {
    if (entry.holds !== undefined) this.holders.set(entry.holds, entry);
  }

  isHeld(key: string): boolean {
    return this.holders.has(key);
  }

  /** The key of the page that a followed one redirects to. */
  destinationOf({ id, followed }: Entry): string | undefined {
    const visit = followed ? this.store.visitsOf(id)?.first : undefined;
    return visit && isPlainRedirect(visit) ? this.keyOf(visit.finalUrl) : undefined;
  }

  /** Returns true if the page's content belongs to another entry, and then keeps only its way there. */
  settle(page: Entry, isCrawled: (key: string) => boolean): boolean {
    const visits = this.store.visitsOf(page.id) as Visits;
    this.noteCreation(visits.first);
    if (!isPlainRedirect(visits.first)) return false;
    const key = this.keyOf(visits.first.finalUrl);
    if (key === page.key) return false;
    if (isCrawled(key) || this.holders.has(key)) {
      this.store.putVisits(mapVisits(visits, withoutRender));
      return true;
    }
    page.holds = key;
    this.holders.set(key, page);
    return false;
  }

  /** Gives a newly queued page what a redirect has already seen of it. Returns false if none has. */
  handOver(page: Entry): boolean {
    const holder = this.holders.get(page.key);
    if (!holder) return false;
    const { store } = this;
    const visits = store.visitsOf(holder.id) as Visits;
    const direct = mapVisits(visits, (visit) => ({ ...visit, url: page.url, redirects: [] }));
    store.putVisits({ ...direct, targetId: page.id });
    store.putVisits(mapVisits(visits, withoutRender));
    store.putLinks(page.id, store.linksOf(holder.id));
    store.putLinks(holder.id, []);
    store.deleteUnreadLinks(page.id);
    this.holders.delete(page.key);
    holder.holds = undefined;
    store.putEntry(holder);
    if (isNearer(holder, page)) Object.assign(page, { depth: holder.depth, unlinked: holder.unlinked });
    return true;
  }

  private noteCreation(visit: Visit): void {
    const creator = creatorIn(visit);
    if (!creator || !this.store.record().signedIn) return;
    this.store.addNotice(
      `Opening ${creator} seems to have created a record, ${visit.finalUrl}. Delete it, and --exclude such addresses.`,
    );
  }
}

/** A page that moves on by script has run code of its own, so its rendering is not the destination's. */
function isPlainRedirect({ redirects, status, doc }: Visit): boolean {
  return redirects.length > 0 && !redirects.some(({ byPage }) => byPage) && isSuccess(status) && doc !== undefined;
}

function withoutRender({ render, ...visit }: Visit): Visit {
  return visit;
}

function mapVisits(visits: Visits, change: (visit: Visit) => Visit): Visits {
  return { ...visits, first: change(visits.first), second: visits.second && change(visits.second) };
}
