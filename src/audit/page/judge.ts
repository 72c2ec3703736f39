import { endpointOf, looseKey } from '../../model/endpoint.js';
import type { Visits } from '../../model/saved-crawl.js';
import { type Exception, hasFailed, type Visit } from '../../model/visit.js';
import type { AuditOptions } from '../../options/schema.js';
import type { Problem } from '../rule.js';
import { failuresOf } from './failures.js';
import { lossBetween } from './loss.js';
import type { Norms } from './norms.js';
import { type PageRule, pageOf } from './page.js';
import { blankPage } from './rules/blank-page.js';
import { brokenInApp, inAppProblem } from './rules/broken-in-app.js';
import { failedRequest } from './rules/failed-request.js';
import { flaky, flakyAnswer, flakyProblem } from './rules/flaky.js';
import { PAGE_RULES } from './rules/index.js';
import { expectationsFor } from './rules/missing-content.js';
import { stuckLoading } from './rules/stuck-loading.js';

export interface RuleProblem extends Problem {
  rule: string;
  /** It says that the page is broken, and so counts only when a second load agrees. */
  isError: boolean;
}

/** All that the rules make of one load. */
export function judge(visit: Visit, norms: Norms, options: AuditOptions): RuleProblem[] {
  const page = pageOf(visit, norms, expectationsFor(visit.url, options));
  const found: RuleProblem[] = [];
  for (const { id, severity, isDiagnosis, check, checkUnread } of PAGE_RULES as readonly PageRule[]) {
    if (options.rules[id] === 'off' || (isDiagnosis && found.some(({ isError }) => isError))) continue;
    const problems = (page ? check?.(page) : checkUnread?.(visit)) ?? [];
    found.push(...problems.map((one) => ({ ...one, rule: id, isError: (one.severity ?? severity) === 'error' })));
  }
  return found.filter((one) => !isEvidenceOfAnother(one, found));
}

/** A crash or a failed request that blanks a page is one finding. */
function isEvidenceOfAnother({ isError, evidence, cause }: RuleProblem, all: RuleProblem[]): boolean {
  // In a crawl that was saved without times or stacks, an exception keeps the finding that it had then.
  if (evidence.exception && (evidence.exception as Exception).atMs === undefined) return false;
  const isExplainedBy = (error: RuleProblem): boolean =>
    (evidence.request !== undefined && error.cause === cause) ||
    (['exception', 'violation'] as const).some((fact) => evidence[fact] && error.evidence[fact] === evidence[fact]);
  return !isError && all.some((other) => other.isError && isExplainedBy(other));
}

/** What holds of a page once all looks at it are taken into account. */
export function confirm(visits: Visits, norms: Norms, options: AuditOptions): RuleProblem[] {
  const problems = confirmLoads(visits, norms, options);
  const { inApp } = visits.first;
  if (!inApp || options.rules[brokenInApp.id] === 'off' || problems.some(({ isError }) => isError)) return problems;
  const [once, again] = inApp.map((visit) => judge(visit, norms, options).find(({ isError }) => isError));
  if (!once || !again) return problems;
  return [...problems, { ...inAppProblem(again, inApp[1]), rule: brokenInApp.id, isError: true }];
}

function confirmLoads({ first, second }: Visits, norms: Norms, options: AuditOptions): RuleProblem[] {
  const once = judge(first, norms, options);
  if (!second) return once.map((one) => (one.isError ? unconfirmed(one) : one));
  const again = judge(second, norms, options);
  const [firstError, secondError] = [once, again].map((all) => all.find(({ isError }) => isError));
  if (secondError && !secondError.evidence.text && wasUpsetByExperiment(first, second))
    return once.filter(({ isError }) => !isError);
  // A load that could not be read does not confirm what a hasty one saw.
  const wasSeenBefore = firstError && (second.render || isTrustworthy(firstError, first));
  if (secondError && (wasSeenBefore || failsIn(first, secondError, norms)))
    return again.map((one) => noteWait(one, second));
  const remarks = (second.render ? again : once).filter(({ isError }) => !isError);
  // The request failed again, and the experiment showed that the page does without it.
  if (firstError && failsIn(second, firstError, norms)) return remarks;
  const error = secondError ?? (firstError && isTrustworthy(firstError, first) ? firstError : undefined);
  const problem = error ? flakyProblem(error) : firstError ? undefined : flakyAnswer(first, second);
  return problem ? [...remarks, { ...problem, rule: flaky.id, isError: false }] : remarks;
}

/** The page drew its content in spite of the same failures, until holding them back changed the order of its start. */
function wasUpsetByExperiment({ render: plain }: Visit, { render: tried }: Visit): boolean {
  const failed = tried?.requests.filter(hasFailed) ?? [];
  const failedBefore = new Set(plain?.requests.filter(hasFailed).map(looseKey));
  if (!failed.some(({ reaction }) => reaction) || !failed.every((one) => failedBefore.has(looseKey(one)))) return false;
  return plain?.ended === 'settled' && lossBetween(plain.view.sections ?? [], tried?.view.sections ?? []) !== undefined;
}

/** Whether the request that a problem is about failed in this load too, or never answered. */
function failsIn(visit: Visit, { rule, key }: RuleProblem, norms: Norms): boolean {
  const page = pageOf(visit, norms, []);
  if (!page || rule !== failedRequest.id) return false;
  return failuresOf(page).some((request) => endpointOf(request, visit.finalUrl, page.isOwn(request.url)) === key);
}

function noteWait(problem: RuleProblem, { render }: Visit): RuleProblem {
  if (!problem.isError || !render?.shortened) return problem;
  return { ...problem, message: `${problem.message} The wait was shortened, as other pages had confirmed this fault.` };
}

/** A fast load that cut a wait short may have caused what it saw. */
function isTrustworthy({ rule, evidence }: RuleProblem, { render }: Visit): boolean {
  if (!render) return true;
  if (rule === failedRequest.id && (evidence.request as { status: number | null }).status !== null) return true;
  const hasCause = render.exceptions.length > 0 || render.failedAssets.some(({ kind }) => kind === 'script');
  const restsOnWaiting = rule === blankPage.id || rule === stuckLoading.id;
  // A loader that outlasts the page's last request by a moment may only be slow to go.
  const hasWaited = render.ended === 'deadline' || (render.ended === 'settled' && rule === blankPage.id);
  return !render.hastened && (!restsOnWaiting || hasWaited || hasCause);
}

function unconfirmed(found: RuleProblem): RuleProblem {
  return {
    ...found,
    severity: 'warning',
    message: `${found.message} It was not loaded a second time to confirm this.`,
  };
}
