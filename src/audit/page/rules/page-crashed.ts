import type { PageRule } from './page-rule.js';

export const pageCrashed: PageRule<'page-crashed'> = {
  id: 'page-crashed',
  severity: 'error',
  help: "The page crashes the browser's tab, most often by running out of memory.",
  needsBrowser: true,
  checkUnread({ failure }) {
    if (failure?.kind !== 'crashed') return [];
    return [{ message: "The page crashed the browser's tab.", cause: 'the tab crashes', evidence: { failure } }];
  },
};
