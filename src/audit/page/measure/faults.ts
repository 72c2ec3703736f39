import { type DataRequest, hasFailed } from '../../../model/data-request.js';
import type { Exception } from '../../../model/render.js';
import { endpointOf, endpointPath, routeIn } from '../../../model/requests/endpoint.js';
import { errorIn } from '../../../model/requests/json-answer.js';
import { isLoopback } from '../../../model/url/party.js';
import type { Problem } from '../../rule.js';
import { generalised, howItFailed, quote } from '../wording.js';
import type { Page } from './page.js';
import { isTrackerFile, isTracking } from './purpose.js';
import { failedRequests } from './requests.js';

/** Something that went wrong as a page loaded, whether or not a visitor can tell. */
export interface Fault extends Pick<Problem, 'cause' | 'evidence' | 'requests'> {
  /** `withheld`: the crawl or this machine's network kept it from the page. `line`: a logged string. */
  kind: 'request' | 'file' | 'withheld' | 'exception' | 'logged' | 'line';
  request?: DataRequest;
  exception?: Exception;
  /** What the server or the script said, which the page may repeat. */
  words?: string;
  isOwn: boolean;
  /** Most complete pages of the site have it too. */
  isRoutine?: boolean;
}

/** Browsers and libraries report these on pages that work. */
const HARMLESS = /ResizeObserver loop|^Script error|AbortError|^Warning:|hydrat|React error #(418|423|425)|deprecat/i;
/** How scripts pass on the failure of a request, which itself says more. */
const OF_A_REQUEST = /^\w*Error: (Failed to fetch|Network Error)$|\b(HTTP|status|request|response)\b.*\b[45]\d\d\b/i;
/** Of the logged strings, those that quote an Error or come from a router. */
const ERROR_LINE = /(?:^|[\s:])\w*(?:Error|Exception)\b|\bNG0\d+|no routes? match|no match found/i;
/** A crawl that was saved without its logged Errors knows them by their names. */
const ERROR_NAME = /(Type|Reference|Range|Syntax|ChunkLoad)Error/;

export function findFaults(page: Page): Fault[] {
  const { exceptions, loggedErrors = [] } = page.render;
  return [
    ...failedRequests(page).map((request) => requestFault(request, page)),
    ...fileFaults(page),
    ...exceptions.map((exception) => thrownFault('exception', exception, page)),
    ...loggedErrors.map((exception) => thrownFault('logged', exception, page)),
    ...loggedLines(page),
  ];
}

/** It cannot have broken the page, or only repeats another fault. */
export function isNoise(fault: Fault, page: Page): boolean {
  const { request, words = '' } = fault;
  // Whatever its name, what the page draws from is no tracker.
  if (request) return isTracking(request) && !request.reaction?.drew;
  return HARMLESS.test(words) || repeatsRequest(fault, page);
}

export function repeatsRequest({ words = '' }: Fault, { render }: Page): boolean {
  return OF_A_REQUEST.test(words) && render.requests.some(hasFailed);
}

function requestFault(request: DataRequest, page: Page): Fault {
  const { method, url, operation, status, outcome, detail } = request;
  const isOwn = page.isOwn(url);
  return {
    kind: isOutOfReach(url, detail, page) ? 'withheld' : 'request',
    cause: `${endpointOf(request, page.visit.finalUrl, isOwn)}${routeIn(url)} ${howItFailed(request)}`,
    evidence: { request: { method, url, operation, status, outcome, detail } },
    requests: [url],
    request,
    words: wordsOf(request),
    isOwn,
    isRoutine: page.norms.routine.has(endpointOf(request, page.visit.finalUrl)),
  };
}

function wordsOf({ body = '' }: DataRequest): string | undefined {
  try {
    return errorIn({ error: true, ...JSON.parse(body) });
  } catch {
    return body;
  }
}

/** Scripts, style sheets and frames that did not arrive. */
function fileFaults(page: Page): Fault[] {
  const { failedAssets, pendingAssets = [], blocked = [], violations = [], contentFrame } = page.render;
  const fault = (kind: Fault['kind'], url: string, cause: string, evidence: Fault['evidence']): Fault => {
    return { kind, cause, evidence, requests: [url], isOwn: page.isOwn(url), isRoutine: page.norms.routine.has(url) };
  };
  const nameOf = (url: string): string => endpointPath(url, page.isOwn(url));
  const faults = [
    ...failedAssets
      .filter(({ kind }) => kind === 'script')
      .map((script) => {
        const { url, reason } = script;
        const kind = isOutOfReach(url, reason, page) ? 'withheld' : 'file';
        return fault(kind, url, `the script ${nameOf(url)} failed to load (${reason})`, { script });
      }),
    ...pendingAssets.map((file) => fault('file', file.url, `the file ${nameOf(file.url)} never answered`, { file })),
    ...[contentFrame ?? []].flat().map((frame) => {
      const cause = `its frame ${nameOf(frame.url)} answered ${frame.status ?? 'nothing'}`;
      return fault('file', frame.url, cause, { frame });
    }),
    ...blocked.map((url) =>
      fault('withheld', url, `--external block kept it from ${new URL(url).hostname}`, { blocked }),
    ),
  ];
  const cause = 'the Content Security Policy refused an inline script';
  return [
    ...faults.filter(({ requests = [] }) => !requests.some(isTrackerFile)),
    ...violations
      .filter(({ directive, url }) => directive.startsWith('script') && !url)
      .map((violation): Fault => ({ kind: 'file', cause, evidence: { violation }, isOwn: false })),
  ];
}

/** A site on this machine could not find another host, which says more about the machine's network than about the site. */
function isOutOfReach(url: string, error: string | undefined, { visit, isOwn }: Page): boolean {
  if (isOwn(url) || isLoopback(new URL(url).hostname)) return false;
  if (error === 'ERR_INTERNET_DISCONNECTED') return true;
  return isLoopback(new URL(visit.finalUrl).hostname) && /^ERR_(NAME_|ADDRESS_UNREACHABLE)/.test(error ?? '');
}

function thrownFault(kind: 'exception' | 'logged', exception: Exception, { norms }: Page): Fault {
  const { message } = exception;
  return {
    kind,
    cause: `${{ exception: 'a script threw', logged: 'it logged' }[kind]} ${quote(generalised(message), 160)}`,
    evidence: { exception },
    exception,
    words: message,
    isOwn: true,
    isRoutine: norms.routine.has(generalised(message)),
  };
}

function loggedLines({ render, norms }: Page): Fault[] {
  const errors = [...render.exceptions, ...(render.loggedErrors ?? [])];
  const isUnrecorded = (line: string): boolean => !errors.some(({ message }) => line.includes(message.slice(0, 60)));
  return render.consoleErrors
    .filter((line) => ERROR_LINE.test(line) && isUnrecorded(line))
    .map((line) => ({
      kind: ERROR_NAME.test(line) ? 'logged' : 'line',
      cause: `it logged ${quote(generalised(line).replace(/(?<=location |URL Segment: ).*/, '…'), 160)}`,
      evidence: { consoleError: line },
      words: line,
      isOwn: true,
      isRoutine: norms.routine.has(generalised(line)),
    }));
}
