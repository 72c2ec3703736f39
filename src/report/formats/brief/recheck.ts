import { type FailOn, failsGate } from '../../../model/gate.js';
import type { Rechecked } from '../../../model/recheck.js';
import type { Finding } from '../../../model/report.js';
import { groupBy } from '../../../util/group-by.js';
import { type Group, groupOf } from '../../helpers/groups.js';
import { clipped } from '../../helpers/phrases.js';
import { causeOf, fewPast, restOf } from './causes.js';
import { fitted } from './fit.js';

/** The causes that a recheck did not find fixed. */
export function briefOfRecheck(results: Rechecked[], failOn: FailOn, out: string): string {
  const having = (state: Rechecked['state']): Rechecked[] => results.filter((result) => result.state === state);
  const open = [...having('failing'), ...having('unverified')];
  const causes = [...groupBy(open, (one) => `${one.state} ${one.past.baseline} ${findingOf(one).cause}`).values()]
    .map((some) => ({ first: some[0] as Rechecked, group: groupOf(some.map(findingOf) as Group['findings'], failOn) }))
    .sort((a, b) => Number(b.group.fails) - Number(a.group.fails));
  const coverage = {
    rechecked: results.length,
    fixed: having('fixed').length,
    failing: having('failing').length,
    unverified: having('unverified').length,
  };
  const verdict = open.some(({ past }) => failsGate(past, failOn)) ? 'failed' : 'passed';
  const fixed = having('fixed').map(({ past }) => past);
  return fitted(causes.length, causes.length, (count, detail) => ({
    verdict,
    coverage,
    causes: causes.slice(0, count).map(({ first, group }) => ({
      state: first.state,
      reason: first.state === 'unverified' ? clipped(first.reason, detail.maxChars) : undefined,
      ...causeOf(group, out, detail),
    })),
    more: restOf(causes.slice(count).map(({ group }) => group)),
    fixed: fewPast(fixed, detail),
  }));
}

/** A recheck takes no screenshots, so the same fault keeps that of the crawl. */
function findingOf(result: Rechecked): Finding {
  if (result.state !== 'failing') return result.past;
  const { past, now } = result;
  const kept = now.id === past.id ? past : undefined;
  return { ...now, baseline: past.baseline, screenshot: kept?.screenshot, source: now.source ?? kept?.source };
}
