import { type Fingerprint, SKETCH_BINS, similarity } from '../../../model/content/fingerprint.js';
import type { Doc } from '../../../model/doc.js';
import type { CrawledSite } from '../crawled-site.js';
import type { Answered, Entry } from '../entries.js';
import { defersToAnother } from './url-patterns.js';

/** Pages that say the same as the first of them. */
export interface DuplicateGroup {
  original: Answered;
  copies: { page: Answered; similarity: number; isExact: boolean }[];
}

/** Fewer words, such as an app's shell or "Coming soon", say too little to be content. */
const MIN_WORDS = 12;
/** Below this, one changed name or price is the page's whole point. */
const MIN_WORDS_IF_NEAR = 50;
/** At most four of the sketch's 32 bins differ. */
const MIN_SIMILARITY = 0.85;
/** One more than the bins that may differ, so that two near copies always agree in a whole band. */
const BANDS = 5;
const BINS_PER_BAND = Math.floor(SKETCH_BINS / BANDS);
/** Bounds the work on a site whose pages all share much of their text. */
const MAX_CANDIDATES_PER_BAND = 8;

/** The fingerprints of all pages, by their order, in typed arrays. */
class Fingerprints {
  /** What each page's hreflang links point at. */
  private readonly alternates = new Map<Entry, Int32Array>();
  private readonly words: Uint32Array;
  private readonly hashes: Float64Array;
  private readonly sketches: Int32Array;

  constructor(site: CrawledSite) {
    const count = site.entries.length;
    this.words = new Uint32Array(count);
    this.hashes = new Float64Array(count);
    this.sketches = new Int32Array(count * SKETCH_BINS);
    for (const { targetId, first, second } of site.crawl.visits()) {
      const { doc, url, render } = second ?? first;
      // A fragment that opens a dialog leaves its document's content behind that.
      const isDialog = url.includes('#') && render?.view.blocks.some(({ overlay }) => overlay === 'dialog');
      if (doc && !isDialog) this.add(site, site.entry(targetId), doc);
    }
  }

  of({ order }: Entry): Fingerprint {
    const sketch = new Array<number>(SKETCH_BINS);
    for (let bin = 0; bin < SKETCH_BINS; bin++) sketch[bin] = this.sketches[order * SKETCH_BINS + bin] as number;
    return { words: this.words[order] as number, hash: this.hashes[order] as number, sketch };
  }

  areAlternates(a: Entry, b: Entry): boolean {
    return Boolean(this.alternates.get(a)?.includes(b.id) || this.alternates.get(b)?.includes(a.id));
  }

  private add(site: CrawledSite, entry: Entry, { fingerprint, alternates, noindex }: Doc): void {
    // A page that asks not to be indexed competes with no other.
    if (noindex) return;
    this.words[entry.order] = fingerprint.words;
    this.hashes[entry.order] = fingerprint.hash;
    this.sketches.set(fingerprint.sketch, entry.order * SKETCH_BINS);
    const targets = alternates.flatMap(({ url }) => site.find(url) ?? []).map((target) => site.landing(target).id);
    if (targets.length > 0) this.alternates.set(entry, Int32Array.from(targets));
  }
}

/** Finds the pages whose sketches agree with a given one in a whole band: locality-sensitive hashing. */
class Bands {
  /** For each band, a hash table of chains through `earlier`. Both hold an order plus one, and 0 for none. */
  private readonly latest: Uint32Array;
  private readonly earlier: Uint32Array;

  constructor(private readonly size: number) {
    this.latest = new Uint32Array(size * BANDS);
    this.earlier = new Uint32Array(size * BANDS);
  }

  add(order: number, sketch: number[]): void {
    for (let band = 0; band < BANDS; band++) {
      const slot = this.slotOf(sketch, band);
      this.earlier[band * this.size + order] = this.latest[slot] as number;
      this.latest[slot] = order + 1;
    }
  }

  candidates(sketch: number[]): number[] {
    const orders = new Set<number>();
    for (let band = 0; band < BANDS; band++) {
      let link = this.latest[this.slotOf(sketch, band)] as number;
      for (let count = 0; link !== 0 && count < MAX_CANDIDATES_PER_BAND; count++) {
        orders.add(link - 1);
        link = this.earlier[band * this.size + link - 1] as number;
      }
    }
    return [...orders];
  }

  private slotOf(sketch: number[], band: number): number {
    const bins = sketch.slice(band * BINS_PER_BAND, (band + 1) * BINS_PER_BAND);
    return band * this.size + ((bins.reduce((hash, bin) => Math.imul(hash ^ bin, 0x9e3779b1), 1) >>> 1) % this.size);
  }
}

/** Each page is compared with a few originals only, so the work is linear and likeness does not chain. */
export function duplicateGroups(site: CrawledSite): DuplicateGroup[] {
  const prints = new Fingerprints(site);
  const bands = new Bands(site.entries.length);
  const byHash = new Map<number, Answered>();
  const groups = new Map<Answered, DuplicateGroup>();
  const nearTo = (print: Fingerprint) =>
    bands
      .candidates(print.sketch)
      .map((order) => site.entries[order] as Answered)
      .find((other) => similarity(print, prints.of(other)) >= MIN_SIMILARITY);

  for (const page of site.healthyPages) {
    const print = prints.of(page);
    if (print.words < MIN_WORDS || defersToAnother(site, page)) continue;
    const isLong = print.words >= MIN_WORDS_IF_NEAR;
    const original = byHash.get(print.hash) ?? (isLong ? nearTo(print) : undefined);
    if (!original) {
      byHash.set(print.hash, page);
      if (isLong) bands.add(page.order, print.sketch);
    } else if (!prints.areAlternates(page, original)) {
      const group = groups.get(original) ?? { original, copies: [] };
      const model = prints.of(original);
      group.copies.push({ page, similarity: similarity(print, model), isExact: print.hash === model.hash });
      groups.set(original, group);
    }
  }
  return [...groups.values()];
}
