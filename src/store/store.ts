import type { Link, LinkKind } from '../model/link.js';
import type { CrawlRecord, Probe, ReferrerShot, SavedCrawl, SavedLink, Visits } from '../model/saved-crawl.js';
import type { Target } from '../model/target.js';
import { type Connection, guarded, openForReading, openForWriting, startLog, verify } from './database.js';
import { KeptLinks } from './kept-links.js';
import { Table } from './table.js';

/** A target, with what the frontier needs to carry on after an interruption. */
export interface Entry extends Target {
  /** A page's place among those that were found, from 0. */
  place?: number;
  /** Its path is that of the page on which it was found, and one more word. */
  isTab?: boolean;
  /** The path of the folder in whose tree it lies. */
  tree?: string;
  /** Links of other pages to its fragments, until its own links are followed. */
  noted?: Link[];
  /** What the fragments among its links turned out to be. */
  fragments?: { template: string; learnt: [url: string, kind: 'route' | 'shared' | 'plain'][] };
  /** It was found as the first or last of a list, on a page that sorts its links into several. */
  endsList?: boolean;
  /** Its depth counts from a page that only a sitemap names. */
  unlinked?: boolean;
  /** Only in files of earlier releases: it was admitted ahead of its turn, which it gets when the crawl is resumed. */
  promised?: boolean;
  /** A page's place in the queue, from 0. */
  turn?: number;
  /** The page on which it was found. */
  parentId?: number;
  /** What --click tried on it, and the hash of where each control led. */
  tried?: {
    template: string;
    controls: [key: string, shape: number, yielded: number][];
    familiar?: string[];
    allowance?: number;
  };
  /** Its links have been followed. */
  followed?: boolean;
  /** The key of the page that it redirects to, while it holds that page's content. */
  holds?: string;
  /** It is linked as a page would be, but named like a file. */
  mayBePage?: boolean;
}

/** A site has millions of links, so their field names are not stored. */
type PackedLink = [to: number, url: string, kind: LinkKind, text: string, href?: string | null, rest?: Partial<Link>];

const RECORD_ID = 1;

/**
 * The facts of one crawl, in one SQLite file. Storing a fact again replaces it. Writes reach the file together at
 * `commit`, so whatever is written within one turn of the event loop is kept or lost as a whole.
 */
export class Store implements SavedCrawl {
  private readonly tables;
  private isOpen = true;
  private kept?: KeptLinks;
  private lastExtraId: number | undefined;

  private constructor(
    private readonly db: Connection,
    private readonly path: string,
  ) {
    this.tables = {
      state: new Table<CrawlRecord>(db, path, 'state', 1),
      targets: new Table<Entry>(db, path, 'targets', 500),
      visits: new Table<Visits>(db, path, 'visits', 20),
      links: new Table<[from: number, links: PackedLink[]]>(db, path, 'links', 10),
      unreadLinks: new Table<Link[]>(db, path, 'unread_links', 1),
      probes: new Table<Probe>(db, path, 'probes', 20),
      referrerShots: new Table<ReferrerShot>(db, path, 'referrer_shots', 500),
    };
  }

  /** Starts a crawl in a new file. */
  static write(path: string, record: CrawlRecord): Store {
    const store = new Store(openForWriting(path), path);
    store.kept = new KeptLinks();
    store.tables.state.put(RECORD_ID, record);
    store.commit();
    return store;
  }

  /** Undefined when no crawl is saved there. Throws if the file is damaged or too new. */
  static read(path: string, { mayResume = false } = {}): Store | undefined {
    const db = openForReading(path, mayResume);
    if (!db) return undefined;
    verify(db, path);
    const store = new Store(db, path);
    if (store.tables.state.get(RECORD_ID)) return store;
    store.close();
    return undefined;
  }

  /**
   * Goes on writing through the connection that has read. The driver keeps a closed one open until its statements are
   * collected, and that would keep `seal` from folding the log in.
   */
  resume(record: CrawlRecord): void {
    guarded(this.path, () => startLog(this.db));
    this.tables.state.put(RECORD_ID, record);
    this.commit();
  }

  record(): CrawlRecord {
    return this.tables.state.get(RECORD_ID) as CrawlRecord;
  }

  /** In a crawl that was cut short, what was still waiting counts as skipped. */
  *targets(): Iterable<Target> {
    const { stopReason } = this.record();
    const visited = stopReason && this.visitedIds();
    for (const { place, isTab, tree, endsList, unlinked, promised, turn, tried, ...rest } of this.entries()) {
      const { parentId, followed, holds, mayBePage, noted, fragments, ...target } = rest;
      const wasWaiting = visited && target.action !== 'skip' && !visited.has(target.id);
      yield wasWaiting ? { ...target, action: 'skip', reason: stopReason } : target;
    }
  }

  entries(): Iterable<Entry> {
    return this.rowsOf(this.tables.targets);
  }

  visits(): Iterable<Visits> {
    return this.rowsOf(this.tables.visits);
  }

  visitsOf(targetId: number): Visits | undefined {
    return this.tables.visits.get(targetId);
  }

  visitedIds(): Set<number> {
    this.commit();
    return new Set(this.tables.visits.ids());
  }

  *links(): Iterable<{ from: number; links: SavedLink[] }> {
    const kept = this.kept?.byPage;
    if (kept) for (const [from, links] of [...kept].sort(([a], [b]) => a - b)) yield { from, links };
    else for (const [from, links] of this.rowsOf(this.tables.links)) yield { from, links: links.map(unpack) };
  }

  linksOf(targetId: number): SavedLink[] {
    return this.kept?.byPage?.get(targetId) ?? this.tables.links.get(targetId)?.[1].map(unpack) ?? [];
  }

  probes(): Probe[] {
    return [...this.rowsOf(this.tables.probes)].sort((a, b) => a.baseId - b.baseId || (a.url < b.url ? -1 : 1));
  }

  referrerShots(): ReferrerShot[] {
    const shots = [...this.rowsOf(this.tables.referrerShots)];
    return shots.sort((a, b) => a.targetId - b.targetId || a.referrerId - b.referrerId);
  }

  updateRecord(changes: Partial<CrawlRecord>): void {
    this.tables.state.put(RECORD_ID, { ...this.record(), ...changes });
  }

  addNotice(text: string): void {
    this.updateRecord({ notices: [...new Set([...this.record().notices, text])] });
  }

  putEntry(entry: Entry): void {
    this.tables.targets.put(entry.id, entry);
  }

  putVisits(visits: Visits): void {
    this.tables.visits.put(visits.targetId, visits);
  }

  deleteVisits(targetId: number): void {
    this.tables.visits.delete(targetId);
  }

  putLinks(from: number, links: SavedLink[]): void {
    this.kept?.put(from, links);
    if (links.length === 0) this.tables.links.delete(from);
    else this.tables.links.put(from, [from, links.map(pack)]);
  }

  /** Keeps a page's links until it is that page's turn to have them followed. */
  putUnreadLinks(from: number, links: Link[]): void {
    this.tables.unreadLinks.put(from, links);
  }

  unreadLinksOf(from: number): Link[] {
    return this.tables.unreadLinks.get(from) ?? [];
  }

  deleteUnreadLinks(from: number): void {
    this.tables.unreadLinks.delete(from);
  }

  addProbe(probe: Probe): void {
    this.tables.probes.put(this.nextExtraId(), probe);
  }

  addReferrerShot(shot: ReferrerShot): void {
    this.tables.referrerShots.put(this.nextExtraId(), shot);
  }

  commit(): void {
    const dirty = Object.values(this.tables).filter((table) => table.isDirty);
    if (dirty.length === 0) return;
    guarded(this.path, () => {
      this.db.exec('BEGIN');
      try {
        for (const table of dirty) table.flush();
        this.db.exec('COMMIT');
      } finally {
        if (this.db.inTransaction) this.db.exec('ROLLBACK');
      }
    });
  }

  /** Ends writing, and folds the log into the file, so that the file alone can be copied or read from a read-only disk. */
  seal(): void {
    this.commit();
    try {
      this.db.exec('PRAGMA wal_checkpoint(TRUNCATE); PRAGMA journal_mode = DELETE');
    } catch {
      // Another process is reading. The log then stays beside the file, and nothing is lost.
    }
  }

  /** Drops what was not committed. */
  close(): void {
    if (this.isOpen) this.db.close();
    this.isOpen = false;
  }

  private rowsOf<Row>(table: Table<Row>): Iterable<Row> {
    this.commit();
    return table.rows();
  }

  private nextExtraId(): number {
    const { probes, referrerShots } = this.tables;
    this.lastExtraId = (this.lastExtraId ?? Math.max(probes.ids().at(-1) ?? 0, referrerShots.ids().at(-1) ?? 0)) + 1;
    return this.lastExtraId;
  }
}

function pack(link: SavedLink): PackedLink {
  const { to, url, kind, text, href, inNavigation, method, loaded, unseen, hasHandler, isRoute } = link;
  const isPlain = !inNavigation && !unseen && !hasHandler && (method ?? loaded ?? isRoute) === undefined;
  if (isPlain) return [to, url, kind, text, href];
  return [to, url, kind, text, href, { inNavigation, method, loaded, unseen, hasHandler, isRoute }];
}

function unpack([to, url, kind, text, href, rest]: PackedLink): SavedLink {
  const link = { to, url, kind, text, href: href ?? undefined };
  return rest ? Object.assign(link, rest) : link;
}
