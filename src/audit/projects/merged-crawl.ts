import type { CrawlRecord, Probe, ReferrerShot, SavedCrawl, SavedLink, Visits } from '../../model/saved-crawl.js';
import type { Target } from '../../model/target.js';

interface Source {
  crawl: SavedCrawl;
  target: Target;
}

/** The crawls of several projects as one. A URL has the visits of one of them and the links of all. The first keeps its ids. */
export class MergedCrawl implements SavedCrawl {
  private readonly owners: Source[] = [];
  /** For each page, the crawls that opened it. */
  private readonly readers: Source[][] = [];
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
        if (target.action === 'crawl') this.readers[id - 1] = [...(this.readers[id - 1] ?? []), { crawl, target }];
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
    for (let from = 1; from <= this.owners.length; from++) {
      const links = this.linksOf(from);
      if (links.length > 0) yield { from, links };
    }
  }

  /** A later project adds its links to what the earlier ones do not link to, such as a menu entry for one role. */
  linksOf(targetId: number): SavedLink[] {
    const [own = [], ...others] = (this.readers[targetId - 1] ?? []).map((source) => this.linksIn(source));
    return others.reduce((links, more) => {
      const known = new Set(links.map(({ to }) => to));
      return links.concat(more.filter(({ to }) => !known.has(to)));
    }, own);
  }

  private linksIn({ crawl, target }: Source): SavedLink[] {
    const [links, ids] = [crawl.linksOf(target.id), this.ids.get(crawl) as number[]];
    return crawl === this.first ? links : links.map((link) => ({ ...link, to: ids[link.to] as number }));
  }

  probes(): Probe[] {
    return this.first.probes();
  }

  referrerShots(): ReferrerShot[] {
    return this.first.referrerShots();
  }
}
