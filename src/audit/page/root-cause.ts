import { endpointOf, endpointPath } from '../../model/endpoint.js';
import { type DataRequest, hasFailed } from '../../model/visit.js';
import type { Problem } from '../rule.js';
import { howItFailed, isDenied, isTelemetry, purposeOf } from './endpoints.js';
import { failuresOf, isOutOfReach, isRoutine, isShared } from './failures.js';
import { type Page, quote } from './page.js';

/** The likeliest reason for the symptom on a page. */
export interface RootCause extends Pick<Problem, 'cause' | 'evidence' | 'requests' | 'severity'> {
  kind: 'script' | 'exception' | 'request' | 'blocked' | 'logged';
}

/** Browsers and libraries report these on pages that work. */
const HARMLESS = /ResizeObserver loop|^Script error|AbortError|^Warning:|hydrat|React error #(418|423|425)|deprecat/i;
/** Reasons to doubt that a failure is the cause. Each outweighs all that follow it. */
const DOUBT = { routine: 16, thirdParty: 8, extra: 4, shared: 2, pending: 1 };
/** The request itself says more. */
const FAILED_FETCH = /^\w*Error: (Failed to fetch|Network Error)$/;
const LOGGED_FAULT = /(?:^|[\s:])\w*(?:Error|Exception)\b|\bNG0\d+|no routes? match|no match found/i;

export function rootCauseOf(page: Page, { countsRefusals = false } = {}): RootCause | undefined {
  const surest = failedScript(page) ?? refusedScript(page) ?? blockedScript(page) ?? exception(page);
  // A refused session check is how things should be for most visitors.
  const suspect = primeSuspects(page).find((one) => countsRefusals || !isDenied(one));
  const failure = suspect && request(suspect, page);
  const likeliest = suspect && doubtAbout(suspect, page) < DOUBT.extra ? failure : (logged(page) ?? failure);
  return surest ?? likeliest ?? scriptOutOfReach(page);
}

/** The failures that are likeliest to have wrecked the page, if it is a wreck. */
export function primeSuspects(page: Page): DataRequest[] {
  const failures = failuresOf(page);
  const least = Math.min(...failures.map((failure) => doubtAbout(failure, page)));
  // What fails on every page explains nothing that a script's failure explains too.
  if (least >= DOUBT.routine && (failedScript(page) ?? exception(page))) return [];
  return failures.filter((failure) => doubtAbout(failure, page) === least);
}

function doubtAbout(failure: DataRequest, page: Page): number {
  return (
    (isRoutine(failure, page) ? DOUBT.routine : 0) +
    (page.isOwn(failure.url) ? 0 : DOUBT.thirdParty) +
    (purposeOf(failure) === 'data' ? 0 : DOUBT.extra) +
    (isShared(failure, page) ? DOUBT.shared : 0) +
    (failure.outcome === 'pending' ? DOUBT.pending : 0)
  );
}

/** What the visitor saw, joined with the reason for it into one problem. */
export function explain(page: Page, symptom: Problem): Problem {
  const rootCause = rootCauseOf(page);
  if (!rootCause || (symptom.evidence.text && wasSeenToDrawNothing(rootCause, page))) return symptom;
  const { cause, evidence, requests, severity } = rootCause;
  const message = `${symptom.message.replace(/\.$/, '')}, after ${cause}.`;
  return { ...symptom, message, cause, evidence: { ...symptom.evidence, ...evidence }, requests, severity };
}

function wasSeenToDrawNothing({ kind, requests }: RootCause, { render }: Page): boolean {
  const tried = render.requests.filter(({ url }) => kind === 'request' && requests?.includes(url));
  return tried.length > 0 && tried.every(({ reaction }) => reaction && !reaction.drew);
}

/** A message without the URLs and numbers that differ from page to page. */
export function generalised(message: string): string {
  return message.replace(/https?:\/\/[^\s/'")]+/g, '').replace(/(?<![\w#])(?![45]\d\d\b)[\da-f-]*\d[\da-f-]*\b/gi, 'N');
}

function isHarmless(message: string): boolean {
  return HARMLESS.test(message);
}

function failedScript(page: Page): RootCause | undefined {
  const { render, isOwn, norms, content } = page;
  const scripts = render.failedAssets.filter(
    ({ kind, url }) => kind === 'script' && !isTelemetry(url) && !norms.routine.has(url),
  );
  const mayBeNeeded = render.exceptions.length > 0 || content.isEmpty;
  const script = scripts.find(({ url }) => isOwn(url)) ?? (mayBeNeeded ? scripts[0] : undefined);
  if (!script) return undefined;
  const cause = `the script ${endpointPath(script.url, isOwn(script.url))} failed to load (${script.reason})`;
  const severity = isOutOfReach(script.url, script.reason, page) ? 'warning' : undefined;
  return { kind: 'script', cause, evidence: { script }, requests: [script.url], severity };
}

/** Other pages do without it, though they throw for lack of it. One that waits for ever may be the one that needs it. */
function scriptOutOfReach(page: Page): RootCause | undefined {
  const { render, content } = page;
  const script = render.failedAssets.find(
    ({ kind, url, reason }) => kind === 'script' && !isTelemetry(url) && isOutOfReach(url, reason, page),
  );
  if (!script || !content.loader || render.exceptions.length === 0) return undefined;
  const cause = `this machine could not reach ${new URL(script.url).hostname}`;
  return { kind: 'blocked', cause, evidence: { script }, requests: [script.url], severity: 'warning' };
}

function refusedScript({ render, content }: Page): RootCause | undefined {
  const violation = render.violations?.find(({ directive, url }) => directive.startsWith('script') && !url);
  if (!violation || !(content.isEmpty || content.loader)) return undefined;
  return { kind: 'script', cause: 'the Content Security Policy refused an inline script', evidence: { violation } };
}

/** With a script or data withheld, nobody can tell whether the page would have worked. */
function blockedScript({ render }: Page): RootCause | undefined {
  const blocked = render.blocked?.filter((url) => !isTelemetry(url)) ?? [];
  if (blocked[0] === undefined) return undefined;
  const cause = `--external block kept it from ${new URL(blocked[0]).hostname}`;
  return { kind: 'blocked', cause, evidence: { blocked }, requests: blocked, severity: 'warning' };
}

function exception({ render, norms }: Page): RootCause | undefined {
  const isEcho = (message: string): boolean => FAILED_FETCH.test(message) && render.requests.some(hasFailed);
  const thrown = render.exceptions.find(
    ({ message }) => !isHarmless(message) && !norms.routine.has(message) && !isEcho(message),
  );
  if (!thrown) return undefined;
  return { kind: 'exception', cause: thrownCause(thrown.message), evidence: { exception: thrown } };
}

export function thrownCause(message: string): string {
  return `a script threw ${quote(generalised(message), 160)}`;
}

function request(failure: DataRequest, page: Page): RootCause {
  const { method, url, status, outcome, detail } = failure;
  const cause = `${endpointOf(failure, page.visit.finalUrl, page.isOwn(url))} ${howItFailed(failure)}`;
  const severity = isOutOfReach(url, detail, page) ? 'warning' : undefined;
  return { kind: 'request', cause, evidence: { request: { method, url, status, outcome } }, requests: [url], severity };
}

function logged({ render, norms }: Page): RootCause | undefined {
  const line = render.consoleErrors.find(
    (text) => LOGGED_FAULT.test(text) && !isHarmless(text) && !norms.routine.has(text),
  );
  if (line === undefined) return undefined;
  const general = generalised(line).replace(/(?<=location |URL Segment: ).*/, '…');
  return { kind: 'logged', cause: `it logged ${quote(general, 160)}`, evidence: { consoleError: line } };
}
