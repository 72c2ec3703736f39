import { type DataRequest, hasFailed } from '../../../model/visit.js';
import { purposeOf } from '../endpoints.js';
import { errorShown } from '../error-shown.js';
import { lookAlikeOf } from '../not-found.js';
import { type Page, type PageRule, quote } from '../page.js';
import { rootCauseOf } from '../root-cause.js';

export const soft404: PageRule<'soft-404'> = {
  id: 'soft-404',
  severity: 'error',
  help: 'The page answers with success, but shows what the site shows for an address that does not exist.',
  needsBrowser: true,
  isDiagnosis: true,
  check(page) {
    if (isExplainedOtherwise(page)) return [];
    const shown = errorShown(page);
    if (shown && !shown.notFound) return [];
    const probe = lookAlikeOf(page.visit, page.content, page.norms);
    if (!probe && !shown) return [];
    const text = shown?.evidence.text ?? page.content.blocks[0]?.text;
    const seen = probe?.showsHome ? 'the home page' : quote(String(text ?? ''));
    const lost = page.render.requests.filter(({ status }) => status === 404 || status === 410);
    return [
      {
        message: probe
          ? `The page shows ${seen}, just as a made-up address does.`
          : `The page answers ${page.visit.status}, but shows ${seen}.`,
        cause: probe?.showsHome ? 'unknown addresses show the home page' : 'a not-found page answers with success',
        // A menu's first entry is often the home page by another name, and a dead one would not go unnoticed.
        severity: probe?.showsHome && !shown && page.norms.menu.has(page.visit.url) ? 'warning' : undefined,
        evidence: { text, probe: probe?.url, requests: lost.map(({ url, status }) => ({ url, status })) },
        requests: lost.map(({ url }) => url),
        pointer: shown?.pointer,
      },
    ];
  },
};

/** Many sites say "not found" whatever went wrong, and a site that is down looks the same at every address. */
function isExplainedOtherwise(page: Page): boolean {
  const failed = page.render.requests.filter((request) => hasFailed(request) && purposeOf(request) === 'data');
  const isOutage = ({ status, outcome, drew }: DataRequest): boolean =>
    status === null || status >= 500 || (outcome === 'not-data' && drew !== undefined);
  return failed.some((request) => page.isOwn(request.url) && isOutage(request)) || rootCauseOf(page)?.kind === 'script';
}
