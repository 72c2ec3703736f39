import type { FollowUp, SecondLoad, Suspicion } from '../../model/follow-up.js';
import type { SavedCrawl } from '../../model/saved-crawl.js';
import type { Visit } from '../../model/visit.js';
import type { AuditOptions } from '../../options/schema.js';
import type { PageProblem } from '../rule.js';
import { confirm } from './decide/confirm.js';
import { judge, type RuleProblem } from './decide/judge.js';
import { experimentFor, experimentLoads } from './follow-ups/experiments.js';
import { type NewFault, newFaultLoads, newFaultsIn } from './follow-ups/new-faults.js';
import { notFoundProbes } from './follow-ups/probes.js';
import { serviceWorkerProbes } from './follow-ups/service-workers.js';
import { learnNorms, NO_NORMS, type Norms } from './norms/index.js';

export { PAGE_RULES } from './rules/index.js';
export { expectationsFor } from './rules/missing-content.js';

/** Whether one load, seen on its own, deserves a second. */
export function pageSuspicion(visit: Visit, options: AuditOptions): Suspicion | undefined {
  return suspicionIn(judgeByAllRules(visit, NO_NORMS, options), visit, NO_NORMS);
}

/** What the norms need answered, and the store lacks. */
export function pageProbes(crawl: SavedCrawl): FollowUp[] {
  const probed = new Set(crawl.probes().map(({ url }) => url));
  return [...notFoundProbes(crawl), ...serviceWorkerProbes(crawl)].filter(({ url }) => !probed.has(url));
}

/** A second load of each page that only a comparison, a baseline or an experiment can give away. */
export function pageLoads(crawl: SavedCrawl, norms: Norms, options: AuditOptions): SecondLoad[] {
  const suspects = new Map<number, SecondLoad>();
  const newFaults: NewFault[] = [];
  for (const visits of crawl.visits()) {
    const { targetId, first, second } = visits;
    if (second && !norms.past) continue;
    const problems = judgeByAllRules(first, norms, options);
    const suspicion = !second && suspicionIn(problems, first, norms);
    if (suspicion) suspects.set(targetId, { kind: 'second-load', targetId, ...suspicion });
    if (norms.past) newFaults.push(...newFaultsIn(problems, visits));
  }
  for (const load of [...newFaultLoads(newFaults, crawl, norms), ...experimentLoads(crawl, norms, options)]) {
    if (!suspects.has(load.targetId)) suspects.set(load.targetId, load);
  }
  return [...suspects.values()];
}

export function pageProblems(crawl: SavedCrawl, options: AuditOptions, norms = learnNorms(crawl)): PageProblem[] {
  const problems: PageProblem[] = [];
  for (const visits of crawl.visits()) {
    for (const { isError: _, ...problem } of confirm(visits, norms, options)) {
      problems.push({ ...problem, targetId: visits.targetId });
    }
  }
  return problems;
}

/** A rule that is off today may be turned on for the saved crawl, and then needs its second load. */
function judgeByAllRules(visit: Visit, norms: Norms, options: AuditOptions): RuleProblem[] {
  return judge(visit, norms, { ...options, rules: {} });
}

function suspicionIn(problems: RuleProblem[], visit: Visit, norms: Norms): Suspicion | undefined {
  const error = problems.find(({ isError, rule }) => isError || rule === 'content-lost');
  const layout = norms.layout.size > 0 ? [...norms.layout] : undefined;
  return error && { pointer: error.pointer, layout, experiment: experimentFor(visit, norms) };
}
