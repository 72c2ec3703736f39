import { type DataRequest, hasFailed } from '../../../model/data-request.js';
import { looseKey } from '../../../model/requests/endpoint.js';
import type { Visit } from '../../../model/visit.js';
import { lossBetween } from '../measure/loss.js';
import type { RuleProblem } from './judge.js';

// The two ways in which the crawl itself can break a page. No rule knows of either.

/** A first load that cut a wait short may have caused its error, which then counts only if a second load has one too. */
export function mayComeFromHaste({ rule, evidence }: RuleProblem, { render }: Visit): boolean {
  if (!render || (evidence.request as DataRequest | undefined)?.status) return false;
  if (render.hastened) return true;
  // A loader that outlasts the page's last request by a moment may only be slow to go.
  const enough = { 'stuck-loading': ['deadline'], 'blank-page': ['deadline', 'settled'] }[rule];
  return enough?.includes(render.ended) === false && !(evidence.exception ?? evidence.script);
}

/**
 * The page drew its content in spite of the same failures, until holding them back changed the order of its start.
 * Such a second load is not judged.
 */
export function comesFromExperiment(error: RuleProblem, { render: plain }: Visit, { render: tried }: Visit): boolean {
  if (error.evidence.text || plain?.ended !== 'settled') return false;
  const failed = tried?.requests.filter(hasFailed) ?? [];
  const failedBefore = new Set(plain.requests.filter(hasFailed).map(looseKey));
  if (!failed.some(({ reaction }) => reaction) || !failed.every((one) => failedBefore.has(looseKey(one)))) return false;
  return lossBetween(plain.view.sections ?? [], tried?.view.sections ?? []) !== undefined;
}
