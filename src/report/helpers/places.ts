import type { Audited } from '../../audit/audited.js';
import { type Finding, pagesOf, type ReportPage } from '../../model/report.js';
import type { SavedLink } from '../../model/saved-crawl.js';
import type { SkipReason, Target } from '../../model/target.js';
import { lookUp } from '../../model/url/url.js';

/** A URL that the crawl knows of, with the verdict on it. */
export interface Place extends Pick<Target, 'id' | 'url' | 'kind' | 'inSitemap'> {
  /** Absent if it was never requested. */
  page?: ReportPage;
  /** Why it, or the end of its redirect, was not requested. */
  skipped?: SkipReason;
  findings: Finding[];
}

export type Requested = Place & { page: ReportPage };
export type PlacedLink = SavedLink & { target: Place };

/** A report joined to its crawl, for the formats that follow links. */
export class Places {
  /** The requested ones in the report's order, then the skipped ones. */
  readonly all: Place[];
  readonly starts: Place[];
  private readonly byId: Place[] = [];
  private readonly byKey = new Map<string, Place>();
  private readonly landings = new Map<Place, Place>();
  private readonly keepsQuery: boolean;

  constructor(private readonly audited: Audited) {
    const { report, crawl } = audited;
    this.keepsQuery = crawl.record().options.query !== false;
    const byUrl = new Map<string, Place>();
    for (const { id, key, url, kind, inSitemap } of crawl.targets()) {
      const place = { id, url, kind, inSitemap, findings: [] };
      this.byId[id] = place;
      this.byKey.set(key, place);
      byUrl.set(url, place);
    }
    const reasons = new Map(report.skipped.map(({ url, reason }) => [url, reason]));
    const requested = report.pages.map((page) => Object.assign(byUrl.get(page.url) as Place, { page }));
    this.all = [...requested, ...report.skipped.flatMap(({ url }) => byUrl.get(url) ?? []).filter(({ page }) => !page)];
    for (const place of this.all) place.skipped = reasons.get(place.page?.finalUrl ?? place.url);
    for (const finding of report.findings) {
      for (const url of pagesOf(finding) ?? [finding.url]) byUrl.get(url)?.findings.push(finding);
    }
    this.starts = [...new Set(report.startUrls.flatMap((url) => this.find(url) ?? []))];
    this.findLandings(requested);
  }

  /** The pages that were read, each once, however many URLs redirect to it. */
  get readPages(): Requested[] {
    // A page that one project found dead may have shown its links to another.
    const readByOthers = new Set(this.audited.report.projectPages?.flatMap(({ url, crawled }) => (crawled ? url : [])));
    return this.all.filter((place): place is Requested =>
      Boolean((place.page?.crawled || readByOthers.has(place.url)) && this.landing(place) === place),
    );
  }

  find(url: string): Place | undefined {
    if (!URL.canParse(url)) return undefined;
    return lookUp(this.byKey, new URL(url), this.keepsQuery);
  }

  /** The place of the page at the end of this one's redirects. */
  landing(place: Place): Place {
    return this.landings.get(place) ?? place;
  }

  linksOf({ id }: Place): PlacedLink[] {
    return this.audited.crawl.linksOf(id).map((link) => ({ ...link, target: this.byId[link.to] as Place }));
  }

  private findLandings(requested: Requested[]): void {
    const firstToArrive = new Map<string, Place>();
    for (const place of requested) {
      const { redirects, finalUrl, crawled } = place.page;
      if (redirects.length === 0) continue;
      const final = this.find(finalUrl);
      const landing = final?.page?.crawled && final.page.redirects.length === 0 ? final : firstToArrive.get(finalUrl);
      if (landing) this.landings.set(place, landing);
      else if (crawled) firstToArrive.set(finalUrl, place);
    }
  }
}
