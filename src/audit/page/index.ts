import type { Baseline } from '../../model/baseline.js';
import type { FollowUp, SecondLoad, Suspicion } from '../../model/follow-up.js';
import type { SavedCrawl } from '../../model/saved-crawl.js';
import type { Visit } from '../../model/visit.js';
import type { AuditOptions } from '../../options/schema.js';
import type { PageProblem } from '../rule.js';
import { confirm } from './decide/confirm.js';
import { judge } from './decide/judge.js';
import { experimentFor, openQuestions } from './follow-ups/experiments.js';
import { newFaultLoads } from './follow-ups/new-faults.js';
import { notFoundProbes } from './follow-ups/probes.js';
import { serviceWorkerProbes } from './follow-ups/service-workers.js';
import { learnNorms, NO_NORMS, type Norms } from './norms/index.js';

export { PAGE_RULES } from './rules/index.js';
export { expectationsFor } from './rules/missing-content.js';

/** Whether one load, seen on its own, deserves a second. */
export function pageSuspicion(visit: Visit, options: AuditOptions, norms: Norms = NO_NORMS): Suspicion | undefined {
  // A rule that is off today may be turned on for the saved crawl, and then needs its second load.
  const error = judge(visit, norms, { ...options, rules: {} }).find(
    ({ isError, rule }) => isError || rule === 'content-lost',
  );
  const layout = norms.layout.size > 0 ? [...norms.layout] : undefined;
  return error && { pointer: error.pointer, layout, experiment: experimentFor(visit, norms) };
}

/** First the probes, then a second load of each page that only a comparison, a baseline or an experiment can give away. */
export function pageFollowUps(crawl: SavedCrawl, options: AuditOptions): FollowUp[] {
  if (crawl.record().options.render === false) return [];
  const probed = new Set(crawl.probes().map(({ url }) => url));
  const probes = [...notFoundProbes(crawl), ...serviceWorkerProbes(crawl)].filter(({ url }) => !probed.has(url));
  if (probes.length > 0) return probes;
  const norms = learnNorms(crawl);
  const suspects = new Map<number, SecondLoad>();
  for (const { targetId, first, second } of crawl.visits()) {
    const suspicion = !second && pageSuspicion(first, options, norms);
    if (suspicion) suspects.set(targetId, { kind: 'second-load', targetId, ...suspicion });
  }
  for (const load of [...newFaultLoads(crawl, norms, options), ...openQuestions(crawl, norms, options)]) {
    if (!suspects.has(load.targetId)) suspects.set(load.targetId, load);
  }
  return [...suspects.values()];
}

export function pageProblems(crawl: SavedCrawl, options: AuditOptions, baseline?: Baseline): PageProblem[] {
  const norms = crawl.record().options.render === false ? NO_NORMS : learnNorms(crawl, baseline);
  const problems: PageProblem[] = [];
  for (const visits of crawl.visits()) {
    for (const { isError: _, ...problem } of confirm(visits, norms, options)) {
      problems.push({ ...problem, targetId: visits.targetId });
    }
  }
  return problems;
}
