import type { Problem } from '../../rule.js';
import { errorShown } from '../error-shown.js';
import { type Page, type PageRule, quote } from '../page.js';
import { isDiagnostic, saysFailure } from '../phrases.js';
import { explain, generalised } from '../root-cause.js';

export const errorPage: PageRule<'error-page'> = {
  id: 'error-page',
  severity: 'error',
  help: "The page answers with success, but shows a crash screen, an error message or a notice that is not the site's.",
  needsBrowser: true,
  isDiagnosis: true,
  check(page) {
    const shown = errorShown(page);
    return shown ? [explain(page, shown)] : standIn(page);
  },
  checkUnread({ excerpt: text, contentType, status }) {
    if (text === undefined || text.startsWith('<')) return [];
    if (!contentType?.endsWith('json') && !saysFailure(text) && !isDiagnostic(text)) return [];
    const message = `The address answers ${status} with an error in place of a page: ${quote(text)}.`;
    return [{ message, cause: `error message ${quote(generalised(text))}`, evidence: { text, contentType } }];
  },
};

function standIn({ visit, norms, content }: Page): Problem[] {
  const text = content.blocks[0]?.text;
  if (!norms.standIns.has(visit.url) || text === undefined || content.loader) return [];
  return [
    {
      message: `The page shows ${quote(text)}, and has nothing in common with the rest of the site.`,
      cause: `another page stands in: ${quote(generalised(text))}`,
      evidence: { text },
      pointer: { to: 'text', value: text },
    },
  ];
}
