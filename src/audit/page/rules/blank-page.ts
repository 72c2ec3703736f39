import { damageProblems, type PageRule } from './page-rule.js';

export const blankPage: PageRule<'blank-page'> = {
  id: 'blank-page',
  severity: 'error',
  help: "Nothing meaningful is in the page's content area, whatever its header and footer show.",
  needsBrowser: true,
  isDiagnosis: true,
  check: (page) => damageProblems(page, 'blank'),
};
