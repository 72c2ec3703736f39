import type { SecondLoad } from '../../../model/follow-up.js';
import type { SavedCrawl } from '../../../model/saved-crawl.js';
import type { AuditOptions } from '../../../options/schema.js';
import { judge } from '../decide/judge.js';
import type { Norms } from '../norms/index.js';
import { experimentFor } from './experiments.js';

/** From this many pages on, a fault is one finding of the whole site, and the rest of its pages add nothing. */
const MAX_PAGES_PER_FAULT = 10;

/** Second loads of pages with a fault that the baseline did not have, since an error is seen twice. */
export function newFaultLoads(crawl: SavedCrawl, norms: Norms, options: AuditOptions): SecondLoad[] {
  if (!norms.past) return [];
  const sightings = [];
  for (const { targetId, first, second } of crawl.visits()) {
    for (const { failsIfNew, standing, cause, pointer } of judge(first, norms, { ...options, rules: {} })) {
      if (!failsIfNew || (standing && standing.age !== 'new')) continue;
      sightings.push({ targetId, url: first.url, cause, pointer, isDone: second !== undefined });
    }
  }
  // The pages nearest the start speak for the rest, and get the screenshots.
  sightings.sort((a, b) => a.url.split('/').length - b.url.split('/').length || (a.url < b.url ? -1 : 1));
  const counts = new Map<string, number>();
  const chosen = sightings.filter(({ cause }) => {
    counts.set(cause, (counts.get(cause) ?? 0) + 1);
    return (counts.get(cause) as number) <= MAX_PAGES_PER_FAULT;
  });
  return chosen.flatMap(({ targetId, pointer, isDone }) => {
    const first = isDone ? undefined : crawl.visitsOf(targetId)?.first;
    return first ? { kind: 'second-load', targetId, pointer, experiment: experimentFor(first, norms) } : [];
  });
}
