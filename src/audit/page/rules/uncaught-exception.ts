import { failsIfNewWhen, type Problem } from '../../rule.js';
import type { Assessed } from '../decide/assess.js';
import { type Fault, repeatsRequest } from '../measure/faults.js';
import { isHydrationMismatch, isOwnException } from '../measure/ownership.js';
import { generalised, quote } from '../wording.js';
import { decisionOf, type PageRule } from './page-rule.js';

/** The browser's own remark that a layout took two frames; nothing was thrown. */
const RESIZE_LOOP = /ResizeObserver loop/;
const RECOVERED = " It is a mismatch on hydration: the server's HTML differs from what the browser drew.";

export const uncaughtException: PageRule<'uncaught-exception'> = {
  id: 'uncaught-exception',
  severity: 'warning',
  help: 'A script on the page threw an exception, or rejected a promise, that nothing caught.',
  needsBrowser: true,
  check: (page) => thrownProblems(page, 'A script threw', ({ kind }) => kind === 'exception'),
};

/** One for each distinct message. */
export function thrownProblems(page: Assessed, lead: string, isWanted: (fault: Fault) => boolean): Problem[] {
  const problems = page.verdicts.flatMap((verdict): Problem[] => {
    const { fault } = verdict;
    if (!fault?.exception || !isWanted(fault) || RESIZE_LOOP.test(fault.exception.message)) return [];
    const { cause, evidence, exception } = fault;
    const requests = exception.source === undefined ? undefined : [exception.source];
    const message = `${lead} ${quote(exception.message, 200)}.${isHydrationMismatch(exception) ? RECOVERED : ''}`;
    const harmlessFault = failsIfNewWhen(isOwnException(exception, page) && !repeatsRequest(fault, page));
    const key = generalised(exception.message);
    return [{ message, cause, key, evidence, requests, harmlessFault, ...decisionOf(verdict) }];
  });
  return [...new Map(problems.map((problem) => [problem.key, problem])).values()];
}
