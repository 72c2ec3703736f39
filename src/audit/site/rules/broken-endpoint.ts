import { routeIn } from '../../../model/endpoint.js';
import { plural } from '../../../text/plural.js';
import type { PageProblem } from '../../rule.js';
import { type CrawledSite, isPageFailure, type SiteRule, type TargetProblem } from '../crawled-site.js';
import { inReportOrder } from '../entries.js';
import { groupBy } from '../group-by.js';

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
  const failures = pageProblems.filter(isPageFailure);
  const blamed = new Set(failures.flatMap(({ cause, evidence }) => [cause, evidence.otherFaults].flat()));
  const breakdowns = pageProblems.filter(
    ({ isBreakdown }) => isBreakdown && options.rules[brokenEndpoint.id] !== 'off',
  );
  const groups = groupBy(breakdowns, (problem) => problem.key + routeIn(requestUrlOf(problem)));
  const isBroken = (group: PageProblem[]): boolean =>
    group.some(({ isSeenTwice }) => isSeenTwice) && !group.some(({ cause }) => blamed.has(cause));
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

function requestUrlOf({ evidence }: PageProblem): string {
  return (evidence.request as { url: string }).url;
}
