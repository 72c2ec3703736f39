import type { PageRule } from './page-rule.js';

export const pageHung: PageRule<'page-hung'> = {
  id: 'page-hung',
  severity: 'error',
  help: 'A script keeps the page so busy that it does not respond by the deadline.',
  needsBrowser: true,
  checkUnread({ failure }) {
    if (failure?.kind !== 'hung') return [];
    return [
      { message: `The page froze: ${failure.message}.`, cause: 'a script that never yields', evidence: { failure } },
    ];
  },
};
