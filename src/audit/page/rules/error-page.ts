import { isDiagnostic, saysFailure } from '../measure/phrases.js';
import { generalised, quote } from '../wording.js';
import { damageProblems, type PageRule } from './page-rule.js';

export const errorPage: PageRule<'error-page'> = {
  id: 'error-page',
  severity: 'error',
  help: "The page answers with success, but shows a crash screen, an error message or a notice that is not the site's.",
  needsBrowser: true,
  isDiagnosis: true,
  check: (page) => damageProblems(page, 'error', 'not-found'),
  checkUnread({ excerpt: text, contentType, status }) {
    if (text === undefined || text.startsWith('<')) return [];
    if (!contentType?.endsWith('json') && !saysFailure(text) && !isDiagnostic(text)) return [];
    const message = `The address answers ${status} with an error in place of a page: ${quote(text)}.`;
    return [{ message, cause: `error message ${quote(generalised(text))}`, evidence: { text, contentType } }];
  },
};
