import { errorShown } from '../error-shown.js';
import type { PageRule } from '../page.js';
import { explain } from '../root-cause.js';

export const errorPage: PageRule<'error-page'> = {
  id: 'error-page',
  severity: 'error',
  help: 'The page answers with success, but shows a crash screen or an error message in place of its content.',
  needsBrowser: true,
  isDiagnosis: true,
  check(page) {
    const shown = errorShown(page);
    return shown ? [explain(page, shown)] : [];
  },
};
