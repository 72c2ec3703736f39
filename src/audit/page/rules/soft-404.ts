import { hasBrokenDown } from '../../../model/data-request.js';
import type { Verdict } from '../decide/blame.js';
import { lookAlikeOf } from '../norms/not-found.js';
import { quote } from '../wording.js';
import { decisionOf, type PageRule } from './page-rule.js';

export const soft404: PageRule<'soft-404'> = {
  id: 'soft-404',
  severity: 'error',
  help: 'The page answers with success, but shows what the site shows for an address that does not exist.',
  needsBrowser: true,
  isDiagnosis: true,
  check(page) {
    const { diagnosis, visit, content, norms } = page;
    const shown = diagnosis?.row.name === 'observed' ? diagnosis : undefined;
    if (page.verdicts.some(isOutage) || shown?.damage.kind === 'error') return [];
    const probe = lookAlikeOf(visit, content, norms);
    if (!probe && shown?.damage.kind !== 'not-found') return [];
    const text = shown?.damage.evidence.text ?? content.blocks[0]?.text;
    const seen = probe?.showsHome ? 'the home page' : quote(String(text ?? ''));
    const lost = page.render.requests.filter(({ status }) => [404, 410].includes(Number(status)));
    // A menu's first entry is often the home page by another name, and a dead one would not go unnoticed.
    const isDoubtful = probe?.showsHome && !shown && norms.menu.has(visit.url);
    return [
      {
        message: probe
          ? `The page shows ${seen}, just as a made-up address does.`
          : `The page answers ${visit.status}, but shows ${seen}.`,
        cause: probe?.showsHome ? 'unknown addresses show the home page' : 'a not-found page answers with success',
        severity: isDoubtful ? 'warning' : undefined,
        evidence: { text, probe: probe?.url, requests: lost.map(({ url, status }) => ({ url, status })) },
        requests: lost.map(({ url }) => url),
        pointer: shown?.damage.pointer,
        ...(shown && decisionOf(shown)),
      },
    ];
  },
};

/** Many sites say "not found" whatever went wrong, and a site that is down looks the same at every address. */
function isOutage({ fault, signals }: Verdict): boolean {
  const isBreakdown = fault?.request
    ? hasBrokenDown(fault.request) && fault.request.outcome !== 'error-body'
    : fault?.kind === 'file';
  return isBreakdown && !signals.includes('background');
}
