import { isAsset } from '../../model/link.js';
import type { SavedLink } from '../../model/saved-crawl.js';
import type { Entry, Store } from '../../store/store.js';

type Distance = Pick<Entry, 'depth' | 'unlinked'>;

interface Graph {
  entry(id: number): Entry;
  landingOf(page: Entry): Entry | undefined;
  /** It was deeper than --max-depth, and no longer is. */
  cameWithinReach(entry: Entry): void;
}

/** Any way by clicks from a start URL counts before a way from a sitemap. */
export function isNearer(a: Distance, b: Distance): boolean {
  return Boolean(a.unlinked) === Boolean(b.unlinked) ? a.depth < b.depth : !a.unlinked;
}

/** Keeps each depth the fewest clicks. Pages are not opened breadth first, so a shorter way may turn up late. */
export class Depths {
  constructor(
    private readonly store: Store,
    private readonly maxDepth: number | undefined,
    private readonly graph: Graph,
  ) {}

  /** Passes the page's depth on along its links, and from there as far as it shortens anything. */
  spreadFrom(page: Entry, links: SavedLink[]): void {
    const changed = [page];
    for (const from of changed) {
      const { depth, unlinked } = from;
      const landing = this.graph.landingOf(from);
      if (landing && this.shorten(landing, from)) changed.push(landing);
      const onward = { depth: depth + 1, unlinked };
      for (const { to, kind, method } of from === page ? links : this.store.linksOf(from.id)) {
        const target = this.graph.entry(to);
        const isWay = target.kind !== 'page' || !(isAsset(kind) || (method ?? 'get') !== 'get');
        if (isWay && this.shorten(target, onward) && target.action === 'crawl') changed.push(target);
      }
    }
  }

  private shorten(entry: Entry, way: Distance): boolean {
    if (!isNearer(way, entry)) return false;
    const isWithinReach = way.depth <= (this.maxDepth ?? Infinity);
    if (!isWithinReach && entry.action === 'crawl') return false;
    this.store.putEntry(Object.assign(entry, { depth: way.depth, unlinked: way.unlinked }));
    if (isWithinReach && entry.reason === 'max-depth') this.graph.cameWithinReach(entry);
    return true;
  }
}
