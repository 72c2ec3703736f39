import type { DataRequest } from '../../model/data-request.js';
import type { Exception } from '../../model/render.js';
import type { SavedCrawl } from '../../model/saved-crawl.js';
import type { AuditOptions } from '../../options/schema.js';
import { CrawledSite, isPageFailure } from '../site/crawled-site.js';
import { type DraftFinding, draftFindings } from './drafts.js';

/** A finding whose cause the site's server may have printed. */
export interface ServerSuspect {
  id: string;
  /** The URL whose loads showed it. */
  url: string;
  /** When it happened, if that was not during each of those loads. */
  times?: { fromMs: number; toMs: number }[];
  /** Of the request that failed. */
  path: string;
  digest?: string;
}

/** An outage has one cause, however many pages it hits. */
const MAX_PER_CAUSE = 20;

export function serverSuspects(crawl: SavedCrawl, options: AuditOptions): ServerSuspect[] {
  // A rule that is off today may be turned on for the saved crawl.
  const site = new CrawledSite(crawl, { ...options, rules: {} });
  const counts = new Map<string, number>();
  return draftFindings(site).flatMap((draft) => {
    const { id, cause, evidence, targetId, times } = draft;
    const { url } = site.entry(targetId);
    const { request, exception } = evidence as { request?: DataRequest; exception?: Exception };
    if (!site.isFirstParty(request?.url ?? url) || !mayBeServers(draft)) return [];
    const count = (counts.get(cause) ?? 0) + 1;
    counts.set(cause, count);
    if (count > MAX_PER_CAUSE && !exception?.digest) return [];
    return { id, url, times, path: new URL(request?.url ?? url).pathname, digest: exception?.digest };
  });
}

function mayBeServers(draft: DraftFinding): boolean {
  const { status, failure, request, exception } = draft.evidence;
  return Number(status) >= 500 || Boolean(failure ?? request ?? exception) || isPageFailure(draft);
}
