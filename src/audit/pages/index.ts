import type { FollowUp, Suspicion } from '../../model/follow-up.js';
import type { SavedCrawl } from '../../model/saved-crawl.js';
import type { Visit } from '../../model/visit.js';
import type { AuditOptions } from '../../options/schema.js';
import type { Raised } from '../rule.js';
import { blankPage } from '../rules/blank-page.js';
import { errorPage } from '../rules/error-page.js';
import { failedRequest } from '../rules/failed-request.js';
import { flaky } from '../rules/flaky.js';
import { missingContent } from '../rules/missing-content.js';
import { pageCrashed } from '../rules/page-crashed.js';
import { pageHung } from '../rules/page-hung.js';
import { placeholderText } from '../rules/placeholder-text.js';
import { soft404 } from '../rules/soft-404.js';
import { stuckLoading } from '../rules/stuck-loading.js';
import { uncaughtException } from '../rules/uncaught-exception.js';
import { confirm, judge } from './judge.js';
import { notFoundProbes } from './probes.js';
import { learnSite, type Site, UNKNOWN_SITE } from './site.js';

export { expectationsFor } from '../rules/missing-content.js';

/** The rules that judge what a browser made of a page. */
export const PAGE_RULES = [
  failedRequest,
  errorPage,
  blankPage,
  stuckLoading,
  soft404,
  missingContent,
  pageHung,
  pageCrashed,
  uncaughtException,
  placeholderText,
  flaky,
] as const;

/** Whether one load, seen on its own, deserves a second. */
export function pageSuspicion(visit: Visit, options: AuditOptions, site: Site = UNKNOWN_SITE): Suspicion | undefined {
  // A rule that is off today may be turned on for the saved crawl, and then needs its second load.
  const fault = judge(visit, site, { ...options, rules: {} }).find(({ isFault }) => isFault);
  return fault && { pointer: fault.pointer, frame: site.frame.size > 0 ? [...site.frame] : undefined };
}

/** First the probes, then a second load of each page that only the comparison with others gives away. */
export function pageFollowUps(crawl: SavedCrawl, options: AuditOptions): FollowUp[] {
  if (crawl.record().options.render === false) return [];
  const probed = new Set(crawl.probes().map(({ url }) => url));
  const followUps: FollowUp[] = notFoundProbes(crawl).filter(({ url }) => !probed.has(url));
  if (followUps.length > 0) return followUps;
  const site = learnSite(crawl);
  for (const { targetId, first, second } of crawl.visits()) {
    const suspicion = second ? undefined : pageSuspicion(first, options, site);
    if (suspicion) followUps.push({ kind: 'second-look', targetId, ...suspicion });
  }
  return followUps;
}

export function pageProblems(crawl: SavedCrawl, options: AuditOptions): Raised[] {
  const site = crawl.record().options.render === false ? UNKNOWN_SITE : learnSite(crawl);
  const raised: Raised[] = [];
  for (const visits of crawl.visits()) {
    for (const { isFault: _, ...problem } of confirm(visits, site, options)) {
      raised.push({ ...problem, targetId: visits.targetId });
    }
  }
  return raised;
}
