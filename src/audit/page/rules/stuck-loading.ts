import { type PageRule, quote } from '../page.js';
import { explain } from '../root-cause.js';

export const stuckLoading: PageRule<'stuck-loading'> = {
  id: 'stuck-loading',
  severity: 'error',
  help: 'A spinner or skeleton stays for good where content should be.',
  needsBrowser: true,
  isDiagnosis: true,
  check(page) {
    const { loader } = page.content;
    if (!loader) return [];
    const shown = loader.sign === 'text' ? quote(loader.label) : `a loading indicator (${loader.label})`;
    return [
      explain(page, {
        message: `${page.render.ended === 'deadline' ? 'At the deadline' : 'With nothing left to load,'} the page still shows ${shown}.`,
        cause: `${shown} never goes away`,
        evidence: { loader: loader.label },
        pointer: { to: 'loader' },
      }),
    ];
  },
};
