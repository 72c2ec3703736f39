import type { Link } from '../../model/link.js';
import type { CrawlRecord, Probe, ReferrerShot, SavedCrawl, SavedLink, Visits } from '../../model/saved-crawl.js';
import type { Target } from '../../model/target.js';
import { lookUp } from '../../model/url/url.js';

/** A saved crawl with some of its URLs seen anew. The changes are kept in memory, and the saved file stays as it is. */
export class RevisedCrawl implements SavedCrawl {
  readonly fresh = new Set<number>();
  private readonly newVisits = new Map<number, Visits>();
  private readonly newLinks = new Map<number, SavedLink[]>();
  private readonly newProbes: Probe[] = [];
  private readonly byId = new Map<number, Target>();
  private readonly idByKey = new Map<string, number>();

  constructor(private readonly saved: SavedCrawl) {
    for (const target of saved.targets()) {
      this.byId.set(target.id, target);
      this.idByKey.set(target.key, target.id);
    }
  }

  target(id: number): Target {
    return this.byId.get(id) as Target;
  }

  /** Links to URLs that the saved crawl did not know are left out: nothing is known of them, and none is followed. */
  revise(visits: Visits, links?: Link[]): void {
    this.fresh.add(visits.targetId);
    this.newVisits.set(visits.targetId, visits);
    if (!links) return;
    const query = this.record().options.query !== false;
    const known = links.flatMap((link) => {
      const to = lookUp(this.idByKey, new URL(link.url), query);
      return to === undefined ? [] : { ...link, to };
    });
    this.newLinks.set(visits.targetId, known);
  }

  addProbe(probe: Probe): void {
    this.newProbes.push(probe);
  }

  record(): CrawlRecord {
    return this.saved.record();
  }

  targets(): Iterable<Target> {
    return this.byId.values();
  }

  *visits(): Iterable<Visits> {
    for (const visits of this.saved.visits()) if (!this.fresh.has(visits.targetId)) yield visits;
    yield* this.newVisits.values();
  }

  visitsOf(targetId: number): Visits | undefined {
    return this.newVisits.get(targetId) ?? this.saved.visitsOf(targetId);
  }

  *links(): Iterable<{ from: number; links: SavedLink[] }> {
    for (const page of this.saved.links()) if (!this.newLinks.has(page.from)) yield page;
    for (const [from, links] of this.newLinks) yield { from, links };
  }

  linksOf(targetId: number): SavedLink[] {
    return this.newLinks.get(targetId) ?? this.saved.linksOf(targetId);
  }

  probes(): Probe[] {
    return [...this.saved.probes(), ...this.newProbes];
  }

  referrerShots(): ReferrerShot[] {
    return this.saved.referrerShots();
  }
}
