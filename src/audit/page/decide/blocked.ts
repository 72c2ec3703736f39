import type { Exception } from '../../../model/render.js';
import type { SavedCrawl } from '../../../model/saved-crawl.js';
import type { Visit } from '../../../model/visit.js';
import type { PageProblem } from '../../rule.js';
import { MISSES_GLOBAL } from '../measure/ownership.js';

const MISSES_VALUE = /is not a (function|constructor)|of (undefined|null)/;
/** A withheld request does not bring a tab down. */
const UNRELATED_RULES = new Set(['page-hung', 'page-crashed']);
const THROWN_RULES = new Set(['uncaught-exception', 'logged-error']);
const OWN_CAUSES = ['request', 'script', 'file', 'frame', 'violation'];

export interface Sorted {
  kept: PageProblem[];
  /** The pages that cannot be judged, since --block may be why they look broken. */
  unjudgedIds: Set<number>;
}

/**
 * Sets aside what --block may have caused. A problem stands if it has a cause of its own, or if other pages do well
 * without all that its page was denied.
 */
export function withoutBlocked(crawl: SavedCrawl, problems: PageProblem[]): Sorted {
  if (!(crawl.record().options.block as string[] | undefined)?.length)
    return { kept: problems, unjudgedIds: new Set() };
  const idsWithProblems = new Set(problems.map(({ targetId }) => targetId));
  const needless = new Set<string>();
  for (const { targetId, first, second } of crawl.visits()) {
    const { blocked = [], render } = second ?? first;
    if (render?.exceptions.length === 0 && !idsWithProblems.has(targetId))
      for (const { url } of blocked) needless.add(url);
  }
  const unjudgedIds = new Set<number>();
  const kept = problems.filter((problem) => {
    const visits = crawl.visitsOf(problem.targetId);
    const denied = (visits?.second ?? visits?.first)?.blocked?.filter(({ url }) => !needless.has(url)) ?? [];
    if (!mayFollowFrom(denied, problem)) return true;
    if (!THROWN_RULES.has(problem.rule)) unjudgedIds.add(problem.targetId);
    return false;
  });
  return { kept, unjudgedIds };
}

function mayFollowFrom(denied: NonNullable<Visit['blocked']>, { rule, evidence }: PageProblem): boolean {
  if (denied.length === 0 || UNRELATED_RULES.has(rule) || OWN_CAUSES.some((fact) => evidence[fact])) return false;
  const isNamed = denied.some(({ isTracker }) => !isTracker);
  const message = (evidence.exception as Exception | undefined)?.message;
  if (message !== undefined) return MISSES_GLOBAL.test(message) || (isNamed && MISSES_VALUE.test(message));
  // A tracker can keep a page waiting, but has no part in what it says.
  return isNamed || rule === 'blank-page' || rule === 'stuck-loading';
}
