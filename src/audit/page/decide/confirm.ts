import type { DataRequest } from '../../../model/data-request.js';
import { endpointOf } from '../../../model/requests/endpoint.js';
import type { Visits } from '../../../model/saved-crawl.js';
import type { Visit } from '../../../model/visit.js';
import type { AuditOptions } from '../../../options/schema.js';
import { pageOf } from '../measure/page.js';
import { failedRequests } from '../measure/requests.js';
import type { Norms } from '../norms/index.js';
import { brokenInApp, inAppProblem } from '../rules/broken-in-app.js';
import { flaky, flakyAnswer, flakyProblem } from '../rules/flaky.js';
import { judge, type RuleProblem } from './judge.js';
import { comesFromExperiment, mayComeFromHaste } from './trust.js';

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
  if (secondError && comesFromExperiment(secondError, first, second)) return remarksOf(once);
  const trusted = firstError && mayComeFromHaste(firstError, first) ? undefined : firstError;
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

function unconfirmed(found: RuleProblem): RuleProblem {
  return {
    ...found,
    severity: 'warning',
    message: `${found.message} It was not loaded a second time to confirm this.`,
  };
}
