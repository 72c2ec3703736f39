import { type DataRequest, hasFailed } from '../../model/visit.js';
import type { Problem } from '../rule.js';
import { endpointOf, howItFailed, isDenied, isTelemetry, type Purpose, purposeOf, templateOf } from './endpoints.js';
import { type Page, quote } from './page.js';

/** The likeliest reason for the symptom on a page. */
export interface RootCause extends Pick<Problem, 'cause' | 'evidence' | 'requests' | 'severity'> {
  kind: 'script' | 'exception' | 'request' | 'blocked' | 'logged';
}

/** Browsers and libraries report these on pages that work. */
const HARMLESS = /ResizeObserver loop|^Script error|AbortError|^Warning:|hydrat|React error #(418|423|425)|deprecat/i;
const LOGGED_FAULT = /(?:^|[\s:])\w*(?:Error|Exception)\b|\bNG0\d+|no routes? match|no match found/i;

export function rootCauseOf(page: Page): RootCause | undefined {
  const surest = failedScript(page) ?? blockedScript(page) ?? exception(page);
  return surest ?? request(page, ['data']) ?? logged(page) ?? request(page, ['extra', 'session']);
}

/** What the visitor saw, joined with the reason for it into one problem. */
export function explain(page: Page, symptom: Problem): Problem {
  const rootCause = rootCauseOf(page);
  if (!rootCause) return symptom;
  const { cause, evidence, requests, severity } = rootCause;
  const message = `${symptom.message.replace(/\.$/, '')}, after ${cause}.`;
  return { ...symptom, message, cause, evidence: { ...symptom.evidence, ...evidence }, requests, severity };
}

/** A message without the URLs and numbers that differ from page to page. */
export function generalised(message: string): string {
  return message.replace(/https?:\/\/[^\s/'")]+/g, '').replace(/(?<![\w#])(?![45]\d\d\b)[\da-f-]*\d[\da-f-]*\b/gi, 'N');
}

function isHarmless(message: string): boolean {
  return HARMLESS.test(message);
}

function failedScript({ render, isOwn }: Page): RootCause | undefined {
  const scripts = render.failedAssets.filter(({ kind, url }) => kind === 'script' && !isTelemetry(url));
  const script = scripts.find(({ url }) => isOwn(url)) ?? (render.exceptions.length > 0 ? scripts[0] : undefined);
  if (!script) return undefined;
  const cause = `the script ${templateOf(script.url, isOwn(script.url))} failed to load (${script.reason})`;
  return { kind: 'script', cause, evidence: { script }, requests: [script.url] };
}

/** With a script or data withheld, nobody can tell whether the page would have worked. */
function blockedScript({ render }: Page): RootCause | undefined {
  const blocked = render.blocked?.filter((url) => !isTelemetry(url)) ?? [];
  if (blocked[0] === undefined) return undefined;
  const cause = `--external block kept it from ${new URL(blocked[0]).hostname}`;
  return { kind: 'blocked', cause, evidence: { blocked }, requests: blocked, severity: 'warning' };
}

function exception({ render, norms }: Page): RootCause | undefined {
  const thrown = render.exceptions.find(({ message }) => !isHarmless(message) && !norms.background.has(message));
  if (!thrown) return undefined;
  return { kind: 'exception', cause: thrownCause(thrown.message), evidence: { exception: thrown } };
}

export function thrownCause(message: string): string {
  return `a script threw ${quote(generalised(message), 160)}`;
}

function request({ render, isOwn, visit }: Page, purposes: Purpose[]): RootCause | undefined {
  const isWanted = (one: DataRequest): boolean => !one.prefetch && purposes.includes(purposeOf(one));
  // A refused session check is how things should be for most visitors.
  const found = render.requests.find(
    (one) => (hasFailed(one) || one.outcome === 'pending') && !isDenied(one) && isWanted(one),
  );
  if (!found) return undefined;
  const cause = `${endpointOf(found, visit.finalUrl, isOwn(found.url))} ${howItFailed(found)}`;
  const { method, url, status, outcome } = found;
  return { kind: 'request', cause, evidence: { request: { method, url, status, outcome } }, requests: [url] };
}

function logged({ render, norms }: Page): RootCause | undefined {
  const line = render.consoleErrors.find(
    (text) => LOGGED_FAULT.test(text) && !isHarmless(text) && !norms.background.has(text),
  );
  if (line === undefined) return undefined;
  const general = generalised(line).replace(/(?<=location |URL Segment: ).*/, '…');
  return { kind: 'logged', cause: `it logged ${quote(general, 160)}`, evidence: { consoleError: line } };
}
