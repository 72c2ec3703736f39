import type { Exception } from '../../../model/render.js';
import type { Visit } from '../../../model/visit.js';
import type { AuditOptions } from '../../../options/schema.js';
import type { Problem } from '../../rule.js';
import { pageOf } from '../measure/page.js';
import type { Norms } from '../norms/index.js';
import { PAGE_RULES } from '../rules/index.js';
import { expectationsFor } from '../rules/missing-content.js';
import type { PageRule } from '../rules/page-rule.js';
import { assess } from './assess.js';

export interface RuleProblem extends Problem {
  rule: string;
  /** It says that the page is broken, and so counts only when a second load agrees. */
  isError: boolean;
}

/** All that the rules make of one load. */
export function judge(visit: Visit, norms: Norms, options: AuditOptions): RuleProblem[] {
  const measured = pageOf(visit, norms, expectationsFor(visit.url, options));
  const page = measured && assess(measured);
  const found: RuleProblem[] = [];
  for (const { id, severity, isDiagnosis, check, checkUnread } of PAGE_RULES as readonly PageRule[]) {
    if (options.rules[id] === 'off' || (isDiagnosis && found.some(({ isError }) => isError))) continue;
    const problems = (page ? check?.(page) : checkUnread?.(visit)) ?? [];
    for (const one of problems) {
      const standing = norms.past?.standingOf(one.evidence, visit);
      found.push({ ...one, rule: id, isError: (one.severity ?? severity) === 'error', ...(standing && { standing }) });
    }
  }
  return found.filter((one) => !isEvidenceOfAnother(one, found));
}

/** A crash or a failed request that blanks a page is one finding. */
function isEvidenceOfAnother({ isError, evidence, cause }: RuleProblem, all: RuleProblem[]): boolean {
  // In a crawl that was saved without times or stacks, an exception keeps the finding that it had then.
  if (evidence.exception && (evidence.exception as Exception).atMs === undefined) return false;
  const isExplainedBy = (error: RuleProblem): boolean =>
    error.cause === cause || (evidence.violation !== undefined && error.evidence.violation === evidence.violation);
  return !isError && all.some((other) => other.isError && isExplainedBy(other));
}
