import type { Severity } from '../../../model/report.js';
import { routePath, segmentsOf } from '../../../model/url.js';
import { type DataRequest, hasFailed } from '../../../model/visit.js';
import type { Problem } from '../../rule.js';
import { endpointOf, howItFailed, isDenied, isSent, purposeOf } from '../endpoints.js';
import { isWorded } from '../messages.js';
import { hasLittleElse, type Page, type PageRule } from '../page.js';
import { saysSignIn, saysStaleCopy } from '../phrases.js';
import { gapLeft, isSubstantial, isThin, messageAfter, plainSymptom, type Symptom } from '../symptoms.js';

interface Assessment {
  severity: Severity;
  symptom?: Symptom;
}

const HARMLESS: Assessment = { severity: 'warning' };

export const failedRequest: PageRule<'failed-request'> = {
  id: 'failed-request',
  severity: 'error',
  help: "A request for the page's own data failed, and the page did not recover.",
  needsBrowser: true,
  isDiagnosis: true,
  check(page) {
    const failures = page.render.requests.filter((request) => isFailure(request, page));
    // A symptom is put down to the page's data before it is put down to a session check or an extra.
    const hasDataFailure = failures.some((request) => page.isOwn(request.url) && purposeOf(request) === 'data');
    const problems = new Map<string, Problem>();
    for (const request of failures) {
      const assessment = page.isOwn(request.url) ? judge(request, page, hasDataFailure) : HARMLESS;
      const problem = assessment && problemOf(request, assessment, page);
      if (problem && (!problems.has(problem.key) || assessment.severity === 'error'))
        problems.set(problem.key, problem);
    }
    return [...problems.values()];
  },
};

function isFailure(request: DataRequest, page: Page): boolean {
  const { requests, ended } = page.render;
  if (request.prefetch) return false;
  const { isEmpty, loader } = page.content;
  // A blank or loading page has rules of its own, which name the request.
  if (request.outcome === 'pending') return ended === 'deadline' && !isEmpty && !loader && page.isOwn(request.url);
  if (!hasFailed(request)) return false;
  const repeats = requests.filter((other) => other.outcome === 'ok' && isRepeat(request, other));
  if (repeats.some((other) => requests.indexOf(other) > requests.indexOf(request))) return false;
  // A poll that fails leaves its last answer on the screen.
  return repeats.length === 0 || plainSymptom(request, page) !== undefined;
}

function isRepeat(a: DataRequest, b: DataRequest): boolean {
  const address = (url: string): string => url.replace(/[?&](_|t|ts|cb|r|try|retry|attempt)=[^&]*|=[\d.]{10,}/g, '');
  return a.method === b.method && a.operation === b.operation && address(a.url) === address(b.url);
}

function judge(request: DataRequest, page: Page, hasDataFailure: boolean): Assessment | undefined {
  const purpose = purposeOf(request);
  if (purpose === 'telemetry') return undefined;
  const isAnonymous = (purpose === 'session' || isDenied(request)) && !page.norms.signedIn;
  if (isAnonymous && asksToSignIn(request, page)) return undefined;
  // An app draws all of a page after its session check, so what the page says is no answer to that check.
  if (isAnonymous && purpose === 'session' && !hasLittleElse(page)) return undefined;
  const plain = purpose === 'data' || !hasDataFailure ? plainSymptom(request, page) : undefined;
  if (plain && !degradesGracefully(request, page)) return { severity: 'error', symptom: plain };
  if (purpose === 'session' && isAnonymous) return undefined;
  if (plain || request.unread || meansNone(request, page)) return HARMLESS;

  const isBackground = page.norms.background.has(endpointOf(request, page.visit.finalUrl));
  const isNeeded = !isBackground && !isSent(request) && (purpose === 'data' || isWhatPageIsAbout(request, page));
  const gap = gapLeft(request, page);
  if (gap && (isNeeded || (gap.isConspicuous && !isBackground))) return { severity: 'error', symptom: gap };
  if (isAnonymous) return undefined;
  return isNeeded && wentWithout(request, page) ? { severity: 'error' } : HARMLESS;
}

/** Notifications are an extra everywhere but at `/notifications`. */
function isWhatPageIsAbout({ url }: DataRequest, { visit }: Page): boolean {
  const name = segmentsOf(routePath(new URL(visit.finalUrl))).at(-1);
  return name !== undefined && segmentsOf(new URL(url).pathname).at(-1) === name;
}

function asksToSignIn({ drewLater }: DataRequest, { visit, content, view }: Page): boolean {
  if (visit.doc?.hasPasswordField || saysSignIn(drewLater?.text ?? '')) return true;
  return !view.screen && content.blocks.some(({ text, role }) => role !== 'link' && saysSignIn(text));
}

/** The page says what it lacks, and shows a saved copy, or all else that it has. */
function degradesGracefully(request: DataRequest, page: Page): boolean {
  const message = messageAfter(request, page);
  if (!message || page.view.screen || page.content.loader || isThin(page)) return false;
  if (saysStaleCopy(message.block.text) && isSubstantial(request.drewLater)) return true;
  return purposeOf(request) !== 'data' && !isWorded(message);
}

/** Many APIs answer 404 for an empty cart or a product without reviews, and the page then says so in its own words. */
function meansNone(request: DataRequest, page: Page): boolean {
  if (request.status !== 404 || !request.drew || page.view.placeholders.length > 0) return false;
  return !(isThin(page) && endpointOf(request, page.visit.finalUrl).endsWith(':id'));
}

/** Nothing shows that the page missed the answer, but nothing took its place either. */
function wentWithout(request: DataRequest, page: Page): boolean {
  const { status, drew, drewInstead, outcome } = request;
  if (outcome === 'pending' || drew || drewInstead) return false;
  if (page.norms.draws.get(endpointOf(request, page.visit.finalUrl)) === false) return false;
  return status === null || status < 400 || status >= 500 || page.render.exceptions.length > 0;
}

function problemOf(request: DataRequest, { severity, symptom }: Assessment, page: Page): Problem & { key: string } {
  const { method, url, operation, status, outcome, detail } = request;
  const isOwn = page.isOwn(url);
  const endpoint = endpointOf(request, page.visit.finalUrl, isOwn);
  const { pathname, host } = new URL(url);
  const failure = `${method} ${isOwn ? '' : host}${pathname}${operation ? ` (${operation})` : ''} ${howItFailed(request)}`;
  const result =
    severity === 'error' ? `and the page ${symptom?.seen ?? 'went without it'}` : 'but the page did without it';
  return {
    message: isOwn ? `${failure}, ${result}.` : `A third party's ${failure}.`,
    cause: `${endpoint} ${howItFailed(request)}`,
    key: endpoint,
    severity: severity === 'error' ? undefined : severity,
    evidence: { request: { method, url, operation, status, outcome, detail }, text: symptom?.text },
    requests: [url],
    pointer: symptom?.pointer,
  };
}
