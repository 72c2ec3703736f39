import { damageProblems, type PageRule } from './page-rule.js';

export const stuckLoading: PageRule<'stuck-loading'> = {
  id: 'stuck-loading',
  severity: 'error',
  help: 'A spinner or skeleton stays for good where content should be.',
  needsBrowser: true,
  isDiagnosis: true,
  check: (page) => damageProblems(page, 'loading'),
};
