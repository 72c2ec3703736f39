import { type Cause, pagesOf } from '../model/report.js';
import type { ViewerData, ViewerFinding, ViewerLink, ViewerPage } from '../model/viewer-data.js';
import { originOf, shortUrl } from './text.js';

export interface IncomingLink {
  from: ViewerPage;
  link: ViewerLink;
}

/** The viewer's data, with the look-ups that its views need. */
export class SiteIndex {
  readonly origin: string;
  readonly host: string;
  /** One finding for each screenshot, worst first. */
  readonly pictured: ViewerFinding[];
  readonly unverified: ViewerPage[];
  private readonly indexes = new Map<string, number>();
  private readonly findingsById = new Map<string, ViewerFinding>();
  private readonly findingsByUrl = new Map<string, ViewerFinding[]>();
  private readonly outgoing: Map<number, ViewerLink[]>;
  private readonly referrerCounts: Uint32Array;

  constructor(readonly data: ViewerData) {
    this.origin = originOf(data.startUrls[0] ?? '');
    this.host = this.origin.replace(/^\w+:\/\//, '');
    this.unverified = data.pages.filter(({ classification }) => classification === 'unverified');
    this.outgoing = new Map(data.links);
    this.referrerCounts = countReferrers(data);
    for (const [index, { url }] of data.pages.entries()) this.indexes.set(url, index);

    const byScreenshot = new Map<string, ViewerFinding>();
    for (const finding of data.findings) {
      const { id, url, screenshot } = finding;
      this.findingsById.set(id, finding);
      for (const page of pagesOf(finding) ?? [withoutFragment(url, this.indexes)]) {
        const atUrl = this.findingsByUrl.get(page) ?? [];
        this.findingsByUrl.set(page, atUrl);
        atUrl.push(finding);
      }
      const picture = screenshot ?? finding.referrerScreenshot;
      if (picture && !byScreenshot.has(picture)) byScreenshot.set(picture, finding);
    }
    this.pictured = [...byScreenshot.values()];
  }

  nameOf(url: string): string {
    return shortUrl(url, this.origin);
  }

  page(url: string): ViewerPage | undefined {
    return this.data.pages[this.indexOf(url)];
  }

  targetOf([to]: ViewerLink): string {
    return typeof to === 'string' ? to : (this.data.pages[to] as ViewerPage).url;
  }

  findingsOf({ findingIds }: Cause): ViewerFinding[] {
    return findingIds.flatMap((id) => this.findingsById.get(id) ?? []);
  }

  findingsAt({ url }: ViewerPage): ViewerFinding[] {
    return this.findingsByUrl.get(url) ?? [];
  }

  referrerCount({ url }: ViewerPage): number {
    return this.referrerCounts[this.indexOf(url)] ?? 0;
  }

  linksFrom({ url }: ViewerPage): ViewerLink[] {
    return this.outgoing.get(this.indexOf(url)) ?? [];
  }

  linksTo({ url }: ViewerPage): IncomingLink[] {
    const index = this.indexOf(url);
    return this.data.links.flatMap(([from, links]) =>
      links
        .filter(([to]) => to === index && from !== index)
        .map((link) => ({ from: this.data.pages[from] as ViewerPage, link })),
    );
  }

  private indexOf(url: string): number {
    return this.indexes.get(withoutFragment(url, this.indexes)) ?? -1;
  }
}

/** A hash route is a page of its own, and keeps its hash. */
function withoutFragment(url: string, known: Map<string, number>): string {
  return known.has(url) ? url : url.replace(/#[^#]*$/, '');
}

function countReferrers({ pages, links }: ViewerData): Uint32Array {
  const counts = new Uint32Array(pages.length);
  const lastReferrer = new Int32Array(pages.length).fill(-1);
  for (const [from, outgoing] of links) {
    for (const [to] of outgoing) {
      if (typeof to === 'string' || to === from || lastReferrer[to] === from) continue;
      lastReferrer[to] = from;
      (counts[to] as number)++;
    }
  }
  return counts;
}
