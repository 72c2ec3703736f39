import { explain } from '../pages/culprit.js';
import { errorShown } from '../pages/error-shown.js';
import type { PageRule } from '../pages/page.js';

export const errorPage: PageRule<'error-page'> = {
  id: 'error-page',
  severity: 'error',
  help: 'The page answers with success, but shows a crash screen or an error message in place of its content.',
  needsBrowser: true,
  check(page) {
    const shown = errorShown(page);
    return shown ? [explain(page, shown)] : [];
  },
};
