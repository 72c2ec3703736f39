import type { Visit } from '../../model/visit.js';
import type { Problem, RuleInfo } from '../rule.js';

export const pageCrashed: RuleInfo<'page-crashed'> = {
  id: 'page-crashed',
  severity: 'error',
  help: "The page crashes the browser's tab, most often by running out of memory.",
  needsBrowser: true,
};

export function checkCrashed({ failure }: Visit): Problem[] {
  if (failure?.kind !== 'crashed') return [];
  return [{ message: "The page crashed the browser's tab.", cause: 'the tab crashes', evidence: { failure } }];
}
