import type { CrawlRecord, Probe, ReferrerShot, SavedCrawl, SavedLink, Visits } from '../../model/saved-crawl.js';
import type { Target } from '../../model/target.js';

/** The crawls of several projects as one, in which each URL has the facts of one of them. The first keeps its ids. */
export class MergedCrawl implements SavedCrawl {
  private readonly owners: { crawl: SavedCrawl; target: Target }[] = [];
  /** For each crawl, the ids that its targets have here. */
  private readonly ids = new Map<SavedCrawl, number[]>();
  private readonly first: SavedCrawl;

  constructor(
    private readonly crawls: SavedCrawl[],
    ownerOf: (url: string) => SavedCrawl | undefined,
  ) {
    this.first = crawls[0] as SavedCrawl;
    const byUrl = new Map<string, number>();
    for (const crawl of crawls) {
      const ids: number[] = [];
      for (const target of crawl.targets()) {
        const known = crawl === this.first ? undefined : byUrl.get(target.url);
        const id = known ?? this.owners.length + 1;
        if (known === undefined || ownerOf(target.url) === crawl) this.owners[id - 1] = { crawl, target };
        byUrl.set(target.url, id);
        ids[target.id] = id;
      }
      this.ids.set(crawl, ids);
    }
  }

  record(): CrawlRecord {
    const records = this.crawls.map((crawl) => crawl.record());
    const roots = [...new Set(records.flatMap((record) => record.roots))];
    return { ...this.first.record(), roots, frames: Object.assign({}, ...records.map(({ frames }) => frames)) };
  }

  *targets(): Iterable<Target> {
    for (const [index, { target }] of this.owners.entries()) yield { ...target, id: index + 1 };
  }

  *visits(): Iterable<Visits> {
    for (let id = 1; id <= this.owners.length; id++) {
      const visits = this.visitsOf(id);
      if (visits) yield visits;
    }
  }

  visitsOf(targetId: number): Visits | undefined {
    const owner = this.owners[targetId - 1];
    const visits = owner?.crawl.visitsOf(owner.target.id);
    return visits && { ...visits, targetId };
  }

  *links(): Iterable<{ from: number; links: SavedLink[] }> {
    for (const [index, { target }] of this.owners.entries()) {
      const links = target.action === 'crawl' ? this.linksOf(index + 1) : [];
      if (links.length > 0) yield { from: index + 1, links };
    }
  }

  linksOf(targetId: number): SavedLink[] {
    const owner = this.owners[targetId - 1];
    if (!owner) return [];
    const [links, ids] = [owner.crawl.linksOf(owner.target.id), this.ids.get(owner.crawl) as number[]];
    return owner.crawl === this.first ? links : links.map((link) => ({ ...link, to: ids[link.to] as number }));
  }

  probes(): Probe[] {
    return this.first.probes();
  }

  referrerShots(): ReferrerShot[] {
    return this.first.referrerShots();
  }
}
