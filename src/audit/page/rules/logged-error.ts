import { repeatsRequest } from '../measure/faults.js';
import type { PageRule } from './page-rule.js';
import { thrownProblems } from './uncaught-exception.js';

export const loggedError: PageRule<'logged-error'> = {
  id: 'logged-error',
  severity: 'warning',
  help: 'A script caught an Error and logged it, as frameworks do with what a component throws.',
  needsBrowser: true,
  // What a page logs as a failed request breaks it belongs to that request's error.
  check: (page) =>
    thrownProblems(
      page,
      'The page logged',
      (fault) => fault.kind === 'logged' && !(page.diagnosis?.fault?.request ?? repeatsRequest(fault, page)),
    ),
};
