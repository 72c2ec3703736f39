import { endpointOf, isSequelOf, requestKey } from '../../model/endpoint.js';
import { isLoopback } from '../../model/party.js';
import { routePath, segmentsOf } from '../../model/url.js';
import { type DataRequest, hasFailed } from '../../model/visit.js';
import { isSent, purposeOf } from './endpoints.js';
import type { Page } from './page.js';

// Which of a page's requests are worth a closer look.

const TYPE_ERROR = /\bTypeError\b/;

/** The requests that failed or never answered, and that no other request made up for. */
export function failuresOf(page: Page): DataRequest[] {
  const { requests } = page.render;
  return requests.filter((request, index) => {
    if (request.prefetch || (!hasFailed(request) && request.outcome !== 'pending')) return false;
    // Whatever its name, what the page asks for and then draws from is no telemetry.
    if (purposeOf(request) === 'telemetry' && (isSent(request) || request.unread || !request.drew)) return false;
    if (request.outcome === 'pending') return !isListening(request, requests);
    const answered = requests.filter(({ outcome }) => outcome === 'ok');
    const wasRetried = answered.some((other) => requests.indexOf(other) > index && isRepeat(request, other));
    return !wasRetried && !answered.some((other) => isTwin(request, other));
  });
}

/** It asks again for what the page has, or was left open when the requests that the page awaited were made to fail. */
function isListening(request: DataRequest, all: DataRequest[]): boolean {
  if (!request.reaction && all.some(({ outcome, reaction }) => outcome === 'pending' && reaction)) return true;
  return all.slice(0, all.indexOf(request)).some((earlier) => isSequelOf(earlier, request));
}

export function isRepeat(a: DataRequest, b: DataRequest): boolean {
  return requestKey(a) === requestKey(b);
}

/** An app that does not know its base path tries one address at two depths, and needs only one answer. */
function isTwin(failed: DataRequest, other: DataRequest): boolean {
  if (failed.status !== 404 || failed.method !== other.method) return false;
  const [a, b] = [failed, other].map(({ url }) => new URL(url).pathname) as [string, string];
  return a !== b && a !== '/' && b !== '/' && (a.endsWith(b) || b.endsWith(a));
}

/** The page's requests to the same endpoint, this one included. */
export function siblingsOf(request: DataRequest, { render, visit }: Page): DataRequest[] {
  const endpoint = endpointOf(request, visit.finalUrl);
  return render.requests.filter((other) => endpointOf(other, visit.finalUrl) === endpoint);
}

/** Notifications are an extra everywhere but at `/notifications`. */
export function asksForData(request: DataRequest, page: Page): boolean {
  return purposeOf(request) === 'data' || isWhatPageIsAbout(request, page);
}

export function isWhatPageIsAbout({ url }: DataRequest, { visit }: Page): boolean {
  const name = segmentsOf(routePath(new URL(visit.finalUrl))).findLast((segment) => /[\p{L}\d]/u.test(segment));
  return name !== undefined && segmentsOf(new URL(url).pathname).at(-1) === name;
}

export function isShared(request: DataRequest, { norms }: Page): boolean {
  return norms.shared.has(requestKey(request));
}

/** The page's requests, less those that most pages make alike. */
export function unsharedRequests(page: Page): DataRequest[] {
  return page.render.requests.filter((request) => !isShared(request, page));
}

export function isRoutine(request: DataRequest, { norms, visit }: Page): boolean {
  return norms.routine.has(endpointOf(request, visit.finalUrl));
}

/** A site on this machine could not find another host, which says more about the machine's network than about the site. */
export function isOutOfReach(url: string, error: string | undefined, { visit, isOwn }: Page): boolean {
  if (isOwn(url) || isLoopback(new URL(url).hostname)) return false;
  if (error === 'ERR_INTERNET_DISCONNECTED') return true;
  return isLoopback(new URL(visit.finalUrl).hostname) && /^ERR_(NAME_|ADDRESS_UNREACHABLE)/.test(error ?? '');
}

/** Many APIs are asked by POST. The page took this answer for its data, and broke on it. */
export function choked({ outcome }: DataRequest, page: Page): boolean {
  const { exceptions, consoleErrors } = page.render;
  const faults = [...exceptions.map(({ message }) => message), ...consoleErrors];
  return outcome === 'not-data' && faults.some((text) => TYPE_ERROR.test(text) && !page.norms.routine.has(text));
}
