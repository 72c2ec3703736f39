import type { SecondLoad } from '../../../model/follow-up.js';
import type { SavedCrawl, Visits } from '../../../model/saved-crawl.js';
import type { RuleProblem } from '../decide/judge.js';
import type { Norms } from '../norms/index.js';
import { experimentFor } from './experiments.js';

/** From this many pages on, a fault is one finding of the whole site, and the rest of its pages add nothing. */
const MAX_PAGES_PER_FAULT = 10;

/** A fault of one page that the baseline did not have. */
export interface NewFault extends Pick<RuleProblem, 'cause' | 'pointer'> {
  targetId: number;
  url: string;
  isDone: boolean;
}

/** Among the problems of a page's first load. */
export function newFaultsIn(problems: RuleProblem[], { targetId, first, second }: Visits): NewFault[] {
  return problems
    .filter(({ harmlessFault, standing }) => harmlessFault === 'fails-if-new' && (!standing || standing.age === 'new'))
    .map(({ cause, pointer }) => ({ targetId, url: first.url, cause, pointer, isDone: second !== undefined }));
}

/** Second loads of pages with a new fault, since an error is seen twice. */
export function newFaultLoads(faults: NewFault[], crawl: SavedCrawl, norms: Norms): SecondLoad[] {
  // Prefer the pages nearest the start, which then get the screenshots.
  const sorted = faults.toSorted(
    (a, b) => a.url.split('/').length - b.url.split('/').length || (a.url < b.url ? -1 : 1),
  );
  const counts = new Map<string, number>();
  const chosen = sorted.filter(({ cause }) => {
    counts.set(cause, (counts.get(cause) ?? 0) + 1);
    return (counts.get(cause) as number) <= MAX_PAGES_PER_FAULT;
  });
  return chosen.flatMap(({ targetId, pointer, isDone }) => {
    const first = isDone ? undefined : crawl.visitsOf(targetId)?.first;
    return first ? { kind: 'second-load', targetId, pointer, experiment: experimentFor(first, norms) } : [];
  });
}
