import { endpointOf, nameOfRequest } from '../../../model/endpoint.js';
import { sectionsIn, signatureOf } from '../../../model/signature.js';
import type { DataRequest } from '../../../model/visit.js';
import type { Problem } from '../../rule.js';
import { howItFailed } from '../endpoints.js';
import { failuresOf } from '../failures.js';
import { type Harm, harmOf } from '../harm.js';
import { isSameView } from '../loss.js';
import type { Page, PageRule } from '../page.js';
import { primeSuspects } from '../root-cause.js';

export const failedRequest: PageRule<'failed-request'> = {
  id: 'failed-request',
  severity: 'error',
  help: 'A request for data that the page needs failed, and the page did not recover.',
  needsBrowser: true,
  isDiagnosis: true,
  check(page) {
    const suspects = primeSuspects(page);
    const problems = new Map<string, Problem>();
    for (const request of failuresOf(page)) {
      const suspected = harmOf(request, page, suspects.includes(request));
      if (suspected.kind === 'expected') continue;
      const harm: Harm = looksAsBefore(request, page) ? { kind: 'none' } : suspected;
      const problem = problemOf(request, harm, page);
      const earlier = problems.get(problem.key);
      if (!earlier || weightOf(problem) > weightOf(earlier)) problems.set(problem.key, problem);
    }
    return [...problems.values()];
  },
};

/** Of the requests to one endpoint, the one speaks that did damage, and that with words to quote. */
function weightOf({ severity, evidence }: Problem): number {
  return severity === 'warning' ? 0 : evidence.text ? 2 : 1;
}

function looksAsBefore({ reaction }: DataRequest, { before, visit, view }: Page): boolean {
  const now = before && signatureOf(visit);
  if (!now || !view.sections || reaction?.blocks.some(({ overlay }) => overlay)) return false;
  return now.alerts <= before.alerts && view.placeholders.length === 0 && isSameView(sectionsIn(before), view.sections);
}

function problemOf(request: DataRequest, harm: Harm, page: Page): Problem & { key: string } {
  const { method, url, operation, status, outcome, detail } = request;
  const isOwn = page.isOwn(url);
  const endpoint = endpointOf(request, page.visit.finalUrl, isOwn);
  const { pathname, host } = new URL(url);
  const failure = `${nameOfRequest(request, (isOwn ? '' : host) + pathname)} ${howItFailed(request)}`;
  const symptom = harm.kind === 'damage' ? harm.symptom : undefined;
  const harmless = isOwn ? `${failure}, but the page did without it.` : `A third party's ${failure}.`;
  return {
    message: symptom ? `${failure}, and the page ${symptom.seen}.` : harmless,
    cause: `${endpoint} ${howItFailed(request)}`,
    key: endpoint,
    severity: symptom ? undefined : 'warning',
    evidence: { request: { method, url, operation, status, outcome, detail }, text: symptom?.text },
    requests: [url],
    pointer: symptom?.pointer,
  };
}
