import type { AssetKind } from '../../../model/link.js';
import type { SavedLink } from '../../../model/saved-crawl.js';
import { isHtml, isSuccess } from '../../../model/visit.js';
import type { CrawledSite } from '../crawled-site.js';
import { type Entry, type FailedLoad, inReportOrder } from '../entries.js';
import { Use } from '../graph.js';
import { isRemote } from './offline.js';

/** What the browser saw of an asset that failed, over all the pages that asked for it. */
export interface AssetFailure {
  entry: Entry;
  kind: AssetKind;
  reason: string;
  /** In the report's order. */
  pages: Entry[];
  /** The page loads in which it failed. */
  sightings: number;
}

/** The crawl itself, its pace or its machine may have caused these. */
const INCONCLUSIVE = /ABORTED|BLOCKED_BY_CLIENT|INTERNET_DISCONNECTED|\b429\b/;
const ASSET_FILE = /\.(m?js|css|png|jpe?g|gif|webp|avif|svg|ico|woff2?|[ot]tf|mp[34]|webm|ogg)$/i;

export function assetFailures(site: CrawledSite): AssetFailure[] {
  return site.once(gather);
}

/** A catch-all route sent its page where a file was asked for. The browser's word on it, if there is one, comes first. */
export function isPageForFile(site: CrawledSite, entry: Entry, answer = entry.answer): boolean {
  if (entry.action !== 'check' || !answer || !isSuccess(answer.status) || !isHtml(answer.contentType)) return false;
  if (!ASSET_FILE.test(new URL(entry.url).pathname)) return false;
  return site.graph.has(entry, Use.asset) && !site.graph.has(entry, Use.loaded);
}

/** A style sheet without which a page has none, whatever domain it comes from. */
export function isOnlyStyle(site: CrawledSite, entry: Entry): boolean {
  const [page] = site.graph.assetKindOf(entry) === 'style' && site.rendered ? site.graph.referrers(entry) : [];
  if (!page || !new URL(entry.url).pathname.endsWith('.css') || /font|icon/i.test(entry.url)) return false;
  const hasLoaded = ({ kind, loaded }: SavedLink): boolean => kind === 'style' && Number(loaded) < 400;
  return !site.crawl.linksOf(page.id).some(hasLoaded);
}

function gather(site: CrawledSite): AssetFailure[] {
  if (!site.rendered) return [];
  const loads = new Map<Entry, FailedLoad>();
  for (const [url, load] of site.failedLoads) {
    const entry = site.find(url);
    // What no page refers to is no part of the site, such as the /favicon.ico that browsers ask for by themselves.
    if (entry && site.graph.has(entry, Use.asset)) loads.set(entry, load);
  }
  for (const [entry, { reason, pageIds }] of site.graph.unusable) {
    const load = loads.get(entry) ?? { kind: site.graph.assetKindOf(entry) ?? 'image', reason, pageIds: [] };
    const counted = new Set(load.pageIds);
    loads.set(entry, { ...load, pageIds: load.pageIds.concat([...pageIds].filter((id) => !counted.has(id))) });
  }
  return [...loads].map(([entry, load]) => describe(site, entry, load)).filter((failure) => counts(site, failure));
}

function describe(site: CrawledSite, entry: Entry, { kind, reason, pageIds }: FailedLoad): AssetFailure {
  const pages = [...new Set(pageIds.map((id) => site.landing(site.entry(id))))].sort(inReportOrder);
  const sightings = pageIds.length + (site.referrerShot(entry.id)?.failure === undefined ? 0 : 1);
  return { entry, kind, reason, pages, sightings };
}

function counts(site: CrawledSite, { entry, reason }: AssetFailure): boolean {
  if (INCONCLUSIVE.test(reason) || entry.reason === 'excluded') return false;
  return site.isCrawledOrigin(entry.url) || !(site.offline && isRemote(entry.url));
}
