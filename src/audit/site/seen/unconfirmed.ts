import type { RuleId } from '../../../model/rule-ids.js';
import type { SavedCrawl, Visits } from '../../../model/saved-crawl.js';
import { pageProblems } from '../../page/index.js';
import type { PageProblem } from '../../rule.js';
import { type CrawledSite, isPageFailure } from '../crawled-site.js';

/** Of the pages that a second load like the first would make errors, in a crawl that ended before it was made. */
export function unconfirmedIds(site: CrawledSite): Set<number> {
  return site.once(findUnconfirmed);
}

function findUnconfirmed(site: CrawledSite): Set<number> {
  if (!site.record.stopReason) return new Set();
  const seenOnce = new Set(site.pageProblems.flatMap(({ targetId }) => (site.entry(targetId).earlier ? [] : targetId)));
  if (seenOnce.size === 0) return seenOnce;
  const confirmed = new Set(site.pageProblems.flatMap(({ isSeenTwice, cause }) => (isSeenTwice ? cause : [])));
  const failsOnEndpoints = (site.options.rules['broken-endpoint'] ?? 'error') === 'error';
  const wouldFail = ({ rule, isBreakdown, harmlessFault, standing }: PageProblem): boolean | undefined =>
    (failsOnEndpoints && isBreakdown) ||
    (harmlessFault === 'fails-if-new' &&
      standing?.age === 'new' &&
      (site.options.rules[rule as RuleId] ?? 'error') === 'error');
  const failures = pageProblems(asIfRepeated(site.crawl, seenOnce), site.options, site.norms).filter(
    (problem) => isPageFailure(problem) || (wouldFail(problem) && !confirmed.has(problem.cause)),
  );
  return new Set(failures.map(({ targetId }) => targetId).filter((id) => seenOnce.has(id)));
}

function asIfRepeated(crawl: SavedCrawl, ids: Set<number>): SavedCrawl {
  const repeated = (visits: Visits): Visits =>
    ids.has(visits.targetId) ? { ...visits, second: visits.first } : visits;
  return {
    record: () => crawl.record(),
    targets: () => crawl.targets(),
    *visits() {
      for (const visits of crawl.visits()) yield repeated(visits);
    },
    visitsOf(id) {
      const visits = crawl.visitsOf(id);
      return visits && repeated(visits);
    },
    links: () => crawl.links(),
    linksOf: (id) => crawl.linksOf(id),
    probes: () => crawl.probes(),
    referrerShots: () => crawl.referrerShots(),
  };
}
