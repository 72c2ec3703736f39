import { isSuccess, type Visit } from '../../../model/visit.js';
import type { Problem, RuleInfo } from '../../rule.js';

export const flaky: RuleInfo<'flaky'> = {
  id: 'flaky',
  severity: 'warning',
  help: 'The page failed on one load and passed on another.',
};

/** What a rule found on one load only. */
export function flakyProblem({ rule, message, cause, evidence, requests }: Problem & { rule: string }): Problem {
  return {
    message: `On one of two loads: ${message}`,
    cause: `now and then, ${cause}`,
    evidence: { rule, ...evidence },
    requests,
  };
}

/** A page that did not even answer at first. Being asked to slow down is no fault of the page. */
export function flakyAnswer(first: Visit, second: Visit): Problem | undefined {
  const { status, failure } = first;
  if (!second.doc || !isSuccess(second.status) || status === 429 || first.retryAfterMs !== undefined) return undefined;
  if (failure?.kind === 'unread') return undefined;
  if (!failure && (status ?? 0) < 400) return undefined;
  const what = failure ? `the page failed (${failure.message})` : `the page answered ${status}`;
  return flakyProblem({ rule: 'broken-link', message: `${what}.`, cause: what, evidence: { status, failure } });
}
