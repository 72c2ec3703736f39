import type { Audited } from '../../audit/audited.js';
import type { ReportPage } from '../../model/report.js';
import type { LinkedPages, ViewerLink, ViewerPage } from '../../model/viewer-data.js';
import { plural } from '../../text/plural.js';
import { type Place, Places, type Requested } from '../helpers/places.js';

/** How much a page holds, so that a browser can still open it. report.json has no limits. */
export const LIMITS = {
  urls: 50_000,
  links: 400_000,
  requests: 100_000,
  findings: 10_000,
  referrersPerFinding: 25,
  patterns: 1000,
  screenshotBytes: 50_000_000,
};

export type Limits = typeof LIMITS;

/** The pages and links that fit in an HTML file. */
export class Listing {
  readonly places: Places;
  /** In the report's order. */
  readonly listed: Requested[];
  readonly omissions: string[] = [];
  /** By target id. */
  private readonly references: ViewerLink[0][] = [];

  constructor(
    private readonly audited: Audited,
    private readonly limits: Limits,
  ) {
    this.places = new Places(audited);
    const requested = this.places.all.filter((place): place is Requested => place.page !== undefined);
    this.listed = mostImportant(requested, limits.urls);
    for (const { id, url } of this.places.all) this.references[id] = url;
    for (const [index, { id }] of this.listed.entries()) this.references[id] = index;

    if (requested.length > limits.urls) {
      this.omit(limits.urls, requested.length, 'URL', 'those with findings, then those nearest the start');
    }
    const { links } = audited.report.summary;
    if (links > limits.links) this.omit(limits.links, links, 'link', 'those on the pages nearest the start');
  }

  omit(shown: number, total: number, noun: string, which: string): void {
    const most = shown.toLocaleString('en-US');
    this.omissions.push(
      `This page holds at most ${most} of the ${plural(total, noun)}: ${which}. report.json has all.`,
    );
  }

  referenceTo({ id }: Pick<Place, 'id'>): ViewerLink[0] {
    return this.references[id] as ViewerLink[0];
  }

  *links(): Iterable<LinkedPages['links'][number]> {
    const { crawl, report } = this.audited;
    const pages = this.places.readPages.filter((page) => typeof this.referenceTo(page) === 'number');
    if (report.summary.links > this.limits.links) pages.sort((a, b) => a.page.depth - b.page.depth);
    let room = this.limits.links;
    for (const page of pages) {
      if (room === 0) return;
      const links = crawl.linksOf(page.id).slice(0, room);
      room -= links.length;
      yield [
        this.referenceTo(page) as number,
        links.map(({ to, kind, text, href, url }) => [this.references[to] ?? url, kind, text, href ?? url]),
      ];
    }
  }
}

export function viewerPage(page: ReportPage): ViewerPage {
  const { url, finalUrl, status, kind, classification, depth, title, redirects, weight, inSitemap, screenshot } = page;
  return {
    url,
    finalUrl: finalUrl === url ? undefined : finalUrl,
    status,
    kind,
    classification,
    unseen: page.unseen,
    project: page.project,
    depth,
    reachedBy: page.reachedBy,
    reachedFrom: page.reachedFrom,
    title: title ?? undefined,
    redirects: redirects.length > 0 ? redirects : undefined,
    crawled: kind === 'page' && !page.crawled ? false : undefined,
    weight,
    inSitemap,
    screenshot,
  };
}

function mostImportant(places: Requested[], limit: number): Requested[] {
  if (places.length <= limit) return places;
  const rank = ({ page, findings }: Requested) =>
    findings.length > 0 || page.classification !== 'valid' ? -1 : page.depth;
  const kept = new Set(places.toSorted((a, b) => rank(a) - rank(b)).slice(0, limit));
  return places.filter((place) => kept.has(place));
}
