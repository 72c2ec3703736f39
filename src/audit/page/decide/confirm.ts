import { type DataRequest, hasFailed } from '../../../model/data-request.js';
import { endpointOf, looseKey } from '../../../model/requests/endpoint.js';
import type { Visits } from '../../../model/saved-crawl.js';
import type { Visit } from '../../../model/visit.js';
import type { AuditOptions } from '../../../options/schema.js';
import { lossBetween } from '../measure/loss.js';
import { pageOf } from '../measure/page.js';
import { failedRequests } from '../measure/requests.js';
import type { Norms } from '../norms/index.js';
import { brokenInApp, inAppProblem } from '../rules/broken-in-app.js';
import { flaky, flakyAnswer, flakyProblem } from '../rules/flaky.js';
import { judge, type RuleProblem } from './judge.js';

/** What holds of a page once all looks at it are taken into account. */
export function confirm(visits: Visits, norms: Norms, options: AuditOptions): RuleProblem[] {
  const problems = confirmLoads(visits, norms, options);
  const { inApp } = visits.first;
  if (!inApp || options.rules[brokenInApp.id] === 'off' || errorIn(problems)) return problems;
  const [once, again] = inApp.map((visit) => errorIn(judge(visit, norms, options)));
  if (!once || !again) return problems;
  return [...problems, { ...inAppProblem(again, inApp[1]), rule: brokenInApp.id, isError: true }];
}

function confirmLoads({ first, second }: Visits, norms: Norms, options: AuditOptions): RuleProblem[] {
  const once = judge(first, norms, options);
  if (!second) return once.map((one) => (one.isError ? unconfirmed(one) : one));
  const again = judge(second, norms, options);
  const [firstError, secondError] = [errorIn(once), errorIn(again)];
  const remarksOf = (problems: RuleProblem[]) => problems.filter(({ isError }) => !isError).map(withSightings);
  const withSightings = (problem: RuleProblem): RuleProblem => ({
    ...problem,
    isSeenTwice: [once, again].every((all) => all.some((other) => identityOf(other) === identityOf(problem))),
  });
  if (secondError && !secondError.evidence.text && wasBrokenByExperiment(first, second)) return remarksOf(once);
  const trusted = [firstError ?? []].flat().find((error) => isTrustworthy(error, first));
  // A load that could not be read does not confirm what a fast load saw.
  const wasSeenBefore = second.render ? firstError : trusted;
  if (secondError && (wasSeenBefore || failsIn(first, secondError, norms)))
    return again.map((one) => noteWait(withSightings(one), second));
  const remarks = remarksOf(second.render ? again : once);
  // The request failed again, and the experiment showed that the page does without it.
  if (failsIn(second, firstError, norms)) return remarks;
  const error = secondError ?? trusted;
  const problem = error ? flakyProblem(error) : flakyAnswer(first, second);
  return problem ? [...remarks, { ...problem, rule: flaky.id, isError: false }] : remarks;
}

function errorIn(problems: RuleProblem[]): RuleProblem | undefined {
  return problems.find(({ isError }) => isError);
}

function identityOf({ rule, key, isBreakdown }: RuleProblem): string {
  return `${rule} ${key} ${isBreakdown}`;
}

/** The page drew its content in spite of the same failures, until holding them back changed the order of its start. */
function wasBrokenByExperiment({ render: plain }: Visit, { render: tried }: Visit): boolean {
  const failed = tried?.requests.filter(hasFailed) ?? [];
  const failedBefore = new Set(plain?.requests.filter(hasFailed).map(looseKey));
  if (!failed.some(({ reaction }) => reaction) || !failed.every((one) => failedBefore.has(looseKey(one)))) return false;
  return plain?.ended === 'settled' && lossBetween(plain.view.sections ?? [], tried?.view.sections ?? []) !== undefined;
}

/** Whether the request that a problem is about failed in this load too, or never answered. */
function failsIn(visit: Visit, problem: RuleProblem | undefined, norms: Norms): boolean {
  const [page, request] = [pageOf(visit, norms), problem?.evidence.request as DataRequest | undefined];
  if (!page || !request) return false;
  return failedRequests(page).some((one) => endpointOf(one, visit.finalUrl) === endpointOf(request, visit.finalUrl));
}

function noteWait(problem: RuleProblem, { render }: Visit): RuleProblem {
  if (!problem.isError || !render?.shortened) return problem;
  return { ...problem, message: `${problem.message} The wait was shortened, as other pages had confirmed this fault.` };
}

/** A fast load that cut a wait short may have caused what it saw. */
function isTrustworthy({ rule, evidence }: RuleProblem, { render }: Visit): boolean {
  if (!render || (evidence.request as DataRequest | undefined)?.status) return true;
  // A loader that outlasts the page's last request by a moment may only be slow to go.
  const enough = { 'stuck-loading': ['deadline'], 'blank-page': ['deadline', 'settled'] }[rule];
  return (
    !render.hastened && (enough?.includes(render.ended) !== false || Boolean(evidence.exception ?? evidence.script))
  );
}

function unconfirmed(found: RuleProblem): RuleProblem {
  return {
    ...found,
    severity: 'warning',
    message: `${found.message} It was not loaded a second time to confirm this.`,
  };
}
