import type { DataRequest } from '../../../model/data-request.js';
import { requestKey, routeIn } from '../../../model/requests/endpoint.js';
import { plural } from '../../../text/plural.js';
import { groupBy } from '../../../util/group-by.js';
import type { PageProblem } from '../../rule.js';
import { type CrawledSite, isPageFailure, type SiteRule, type TargetProblem } from '../crawled-site.js';
import { inReportOrder } from '../entries.js';

export const brokenEndpoint: SiteRule<'broken-endpoint'> = {
  id: 'broken-endpoint',
  severity: 'error',
  help: "The site's own endpoint answers 5xx, drops the request or sends what the page cannot parse, and no page shows damage from it.",
  needsBrowser: true,
  check: (site) => Array.from(brokenEndpoints(site), ([endpoint, problems]) => problemOf(site, endpoint, problems)),
};

/** Those that broke down on both loads of some page, and that no page's error blames. */
function brokenEndpoints(site: CrawledSite): Map<string, PageProblem[]> {
  const { pageProblems, options } = site;
  // A loss that only a baseline shows on one page must not hide the error of the others.
  const failures = pageProblems.filter((problem) => isPageFailure(problem) && problem.rule !== 'content-lost');
  const blamed = new Set(failures.flatMap((problem) => [namesOf(problem), problem.evidence.otherFaults].flat()));
  const breakdowns = pageProblems.filter(
    ({ isBreakdown }) => isBreakdown && options.rules[brokenEndpoint.id] !== 'off',
  );
  const groups = groupBy(breakdowns, (problem) => problem.key + routeIn(requestUrlOf(problem)));
  const isBroken = (group: PageProblem[]): boolean =>
    group.some(({ isSeenTwice }) => isSeenTwice) && !group.flatMap(namesOf).some((name) => blamed.has(name));
  return new Map([...groups].filter(([, group]) => isBroken(group)));
}

function problemOf(site: CrawledSite, endpoint: string, problems: PageProblem[]): TargetProblem {
  const pageOf = ({ targetId }: PageProblem) => site.entry(targetId);
  const sorted = problems.toSorted((a, b) => inReportOrder(pageOf(a), pageOf(b)));
  const confirmed = sorted.filter(({ isSeenTwice }) => isSeenTwice);
  const example = confirmed.find((one) => pageOf(one).screenshot) ?? (confirmed[0] as PageProblem);
  const { targetId, cause, evidence, signals, row } = example;
  const referrers = [...new Set(sorted.map(pageOf))];
  return {
    targetId,
    url: requestUrlOf(example),
    name: endpoint,
    standsFor: sorted,
    referrers,
    message: `${cause} on ${plural(referrers.length, 'page')}, with no damage seen there.`,
    cause,
    evidence: { ...evidence, page: pageOf(example).url },
    requests: [...new Set(sorted.map(requestUrlOf))],
    signals,
    row,
  };
}

/** The cause names a request by its page's id, so that one request may have two causes. */
function namesOf({ cause, evidence }: PageProblem): string[] {
  return evidence.request ? [cause, requestKey(evidence.request as DataRequest)] : [cause];
}

function requestUrlOf({ evidence }: PageProblem): string {
  return (evidence.request as DataRequest).url;
}
