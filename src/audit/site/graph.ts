import { type AssetKind, isAsset } from '../../model/link.js';
import type { SavedCrawl, SavedLink } from '../../model/saved-crawl.js';
import { isSuccess } from '../../model/visit.js';
import type { Entry } from './entries.js';

/** The ways in which pages refer to a target, as bits. */
export const Use = {
  link: 1,
  asset: 2,
  form: 4,
  /** Linked from a nav or header landmark. */
  navigation: 8,
  /** The browser loaded it as an asset without fault. */
  loaded: 16,
  /** A visitor can come across one of the references. */
  seen: 32,
  /** By something else than a canonical, `hreflang` or `og:image` link. */
  inPage: 64,
} as const;

/** What the graph is built from. */
interface Indexed {
  crawl: SavedCrawl;
  entries: Entry[];
  entry(id: number): Entry;
  landing(entry: Entry): Entry;
}

const ANY_USE = Use.link | Use.asset | Use.form;
/** An edge packs an entry's order above the three bits of its uses. */
const USE_BITS = 3;

/** Who refers to whom. A large site has millions of links, so each takes four bytes here. */
export class LinkGraph {
  /** Counts every link, where the edges count each pair of page and target once. */
  linkCount = 0;
  hasFragments = false;
  /** For each asset that the browser could not use: why, and on which pages. */
  readonly unusable = new Map<Entry, { reason: string; pageIds: Set<number> }>();
  private readonly uses: Uint8Array;
  private readonly assetKinds = new Map<Entry, AssetKind>();
  private readonly samples = new Map<Entry, { from: Entry; link: SavedLink }>();
  /** The edges into the entry of order n are `edges[starts[n]]` up to `edges[starts[n + 1]]`. */
  private readonly starts: Uint32Array;
  private readonly edges: Uint32Array;

  constructor(private readonly site: Indexed) {
    this.uses = new Uint8Array(site.entries.length);
    const outgoing = new Array<Uint32Array | undefined>(site.entries.length);
    for (const { from, links } of site.crawl.links()) {
      this.linkCount += links.length;
      const page = site.entry(from);
      // A URL that redirects to a page repeats that page's links.
      if (site.landing(page) === page) outgoing[page.order] = this.read(page, links);
    }
    ({ starts: this.starts, edges: this.edges } = invert(outgoing));
  }

  has(entry: Entry, use: number): boolean {
    return ((this.uses[entry.order] as number) & use) !== 0;
  }

  assetKindOf(entry: Entry): AssetKind | undefined {
    return this.assetKinds.get(entry);
  }

  /** Pages name it only for search engines and for previews of shared links. */
  isOnlyDeclared(entry: Entry): boolean {
    return this.has(entry, Use.asset) && !this.has(entry, Use.inPage) && !entry.inSitemap && entry.action !== 'crawl';
  }

  /** The link to it on its first referrer. Kept only for targets that did not answer with a success. */
  sampleLink(entry: Entry): SavedLink | undefined {
    return this.samples.get(entry)?.link;
  }

  /** In the report's order, and never the entry itself. */
  referrers(entry: Entry, use: number = ANY_USE): Entry[] {
    const pages: Entry[] = [];
    this.eachReferrer(entry, use, (order) => pages.push(this.site.entries[order] as Entry));
    return pages;
  }

  eachReferrer({ order }: Entry, use: number, visit: (referrerOrder: number) => void): void {
    const end = this.starts[order + 1] as number;
    for (let index = this.starts[order] as number; index < end; index++) {
      const edge = this.edges[index] as number;
      if (edge & use) visit(edge >>> USE_BITS);
    }
  }

  private read(page: Entry, links: SavedLink[]): Uint32Array {
    const targets = new Map<number, number>();
    for (const link of links) {
      const target = this.site.entry(link.to);
      const use = bitOf(link);
      this.note(page, target, link, use);
      if (target !== page) targets.set(target.order, (targets.get(target.order) ?? 0) | use);
    }
    this.hasFragments ||= links.some(({ url }) => url.includes('#'));
    const edges = new Uint32Array(targets.size);
    let count = 0;
    for (const [order, use] of targets) edges[count++] = (order << USE_BITS) | use;
    return edges;
  }

  private note(page: Entry, target: Entry, link: SavedLink, use: number): void {
    const { kind, loaded, inNavigation, unseen } = link;
    const worked = typeof loaded === 'number' && loaded < 400;
    // A page's link to itself brings no visitor there.
    const isSeen = !unseen && target !== page;
    const extras =
      (inNavigation && use === Use.link ? Use.navigation : 0) |
      (worked ? Use.loaded : 0) |
      (isSeen ? Use.seen : 0) |
      (kind === 'meta' ? 0 : Use.inPage);
    this.uses[target.order] = (this.uses[target.order] as number) | use | extras;

    if (isAsset(kind)) {
      const known = this.assetKinds.get(target);
      if (known === undefined || kind < known) this.assetKinds.set(target, kind);
    }
    if (loaded !== undefined && !worked) {
      const reason = typeof loaded === 'number' ? `HTTP ${loaded}` : loaded;
      const failure = this.unusable.get(target) ?? { reason, pageIds: new Set() };
      failure.pageIds.add(page.id);
      this.unusable.set(target, failure);
    }
    if (target.answer && !isSuccess(target.answer.status)) {
      const sample = this.samples.get(target);
      if (!sample || page.order < sample.from.order) this.samples.set(target, { from: page, link });
    }
  }
}

function bitOf({ kind, method = 'get' }: SavedLink): number {
  if (isAsset(kind)) return Use.asset;
  return kind === 'form' || method !== 'get' ? Use.form : Use.link;
}

/** Turns each page's list of targets into each target's list of pages, by counting sort. */
function invert(outgoing: (Uint32Array | undefined)[]): { starts: Uint32Array; edges: Uint32Array } {
  const starts = new Uint32Array(outgoing.length + 1);
  for (const targets of outgoing) {
    for (const edge of targets ?? []) (starts[(edge >>> USE_BITS) + 1] as number)++;
  }
  for (let order = 1; order < starts.length; order++) (starts[order] as number) += starts[order - 1] as number;

  const edges = new Uint32Array(starts.at(-1) as number);
  const free = starts.slice();
  for (const [from, targets] of outgoing.entries()) {
    for (const edge of targets ?? []) {
      edges[(free[edge >>> USE_BITS] as number)++] = (from << USE_BITS) | (edge & ANY_USE);
    }
  }
  return { starts, edges };
}
