import type { Visit } from '../../model/visit.js';
import type { Problem, RuleInfo } from '../rule.js';

export const pageHung: RuleInfo<'page-hung'> = {
  id: 'page-hung',
  severity: 'error',
  help: 'A script keeps the page so busy that it does not respond by the deadline.',
  needsBrowser: true,
};

export function checkHung({ failure }: Visit): Problem[] {
  if (failure?.kind !== 'hung') return [];
  return [
    { message: `The page froze: ${failure.message}.`, cause: 'a script that never yields', evidence: { failure } },
  ];
}
