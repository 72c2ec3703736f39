import type { Visits } from '../../model/saved-crawl.js';
import type { Visit } from '../../model/visit.js';
import type { AuditOptions } from '../../options/schema.js';
import type { Problem, RuleInfo } from '../rule.js';
import { blankPage } from '../rules/blank-page.js';
import { errorPage } from '../rules/error-page.js';
import { failedRequest } from '../rules/failed-request.js';
import { flaky, flakyAnswer, flakyProblem } from '../rules/flaky.js';
import { expectationsFor, missingContent } from '../rules/missing-content.js';
import { checkCrashed, pageCrashed } from '../rules/page-crashed.js';
import { checkHung, pageHung } from '../rules/page-hung.js';
import { placeholderText } from '../rules/placeholder-text.js';
import { soft404 } from '../rules/soft-404.js';
import { stuckLoading } from '../rules/stuck-loading.js';
import { uncaughtException } from '../rules/uncaught-exception.js';
import { pageOf } from './page.js';
import type { Site } from './site.js';

export interface Judged extends Problem {
  rule: string;
  /** It says that the page is broken, and so counts only when a second load agrees. */
  isFault: boolean;
}

/** Each of these says why a page is broken. The first that does speaks for the page, so that one fault is one finding. */
const DIAGNOSES = [soft404, failedRequest, errorPage, stuckLoading, blankPage];
const REMARKS = [missingContent, placeholderText, uncaughtException];

/** All that the rules make of one load. */
export function judge(visit: Visit, site: Site, options: AuditOptions): Judged[] {
  const judged: Judged[] = [];
  const add = ({ id, severity }: RuleInfo, problems: Problem[]): void => {
    if (options.rules[id as keyof AuditOptions['rules']] === 'off') return;
    judged.push(...problems.map((one) => ({ ...one, rule: id, isFault: (one.severity ?? severity) === 'error' })));
  };
  add(pageHung, checkHung(visit));
  add(pageCrashed, checkCrashed(visit));
  const page = pageOf(visit, site, expectationsFor(visit.url, options));
  if (!page) return judged;
  for (const rule of DIAGNOSES) if (!judged.some(({ isFault }) => isFault)) add(rule, rule.check(page));
  for (const rule of REMARKS) add(rule, rule.check(page));
  return judged;
}

/** What holds of a page once both of its loads are taken into account. */
export function confirm({ first, second }: Visits, site: Site, options: AuditOptions): Judged[] {
  const once = judge(first, site, options);
  if (!second) return once.map((one) => (one.isFault ? unconfirmed(one) : one));
  const again = judge(second, site, options);
  const [firstFault, secondFault] = [once, again].map((all) => all.find(({ isFault }) => isFault));
  if (firstFault && secondFault) return again;
  const remarks = (second.render ? again : once).filter(({ isFault }) => !isFault);
  const fault = secondFault ?? (firstFault && isRealFault(firstFault, first) ? firstFault : undefined);
  const problem = fault ? flakyProblem(fault) : firstFault ? undefined : flakyAnswer(first, second);
  return problem ? [...remarks, { ...problem, rule: flaky.id, isFault: false }] : remarks;
}

/** A quick load that cut a wait short may have caused what it saw. */
function isRealFault({ rule, evidence }: Judged, { render }: Visit): boolean {
  if (!render) return true;
  if (rule === failedRequest.id && (evidence.request as { status: number | null }).status !== null) return true;
  const restsOnWaiting = rule === blankPage.id || rule === stuckLoading.id;
  return !render.hastened && (!restsOnWaiting || render.ended === 'deadline' || render.exceptions.length > 0);
}

function unconfirmed(judged: Judged): Judged {
  return {
    ...judged,
    severity: 'warning',
    message: `${judged.message} It was not loaded a second time to confirm this.`,
  };
}
