import type { DataRequest } from '../../../model/data-request.js';
import { MAX_REQUESTS_PER_PAGE } from '../../../model/limits.js';
import { type AssetKind, isAsset, type Link } from '../../../model/link.js';
import type { Render, ScriptLoading } from '../../../model/render.js';
import { isHtml, isSuccess } from '../../../model/visit.js';
import type { Exchange, Traffic } from '../network/traffic.js';
import type { Reading } from '../protocol.js';
import { exceptionsOf } from './exceptions.js';

type Log = Pick<Traffic, 'exchanges' | 'corsRefusals' | 'refusals' | 'exceptions'>;

const ABORTED = 'ERR_ABORTED';
const FORBIDDEN = 'refused by the Content Security Policy';

/** Joins what the page saw of itself with what the browser saw of its traffic. `isKeptOut` is by --external block. */
export function renderingOf(
  reading: Reading,
  log: Log,
  isBlocked: (url: string) => boolean,
  isKeptOut = isBlocked,
): { render: Render; links: Link[] } {
  const links = [...reading.links, ...importedScripts(reading.links, log)];
  const rejected = new Set(reading.rejectedAssets);
  const failedAssets = new Map<string, Render['failedAssets'][number]>();
  for (const link of links) {
    if (!isAsset(link.kind) || isBlocked(link.url)) continue;
    const url = link.url.split('#', 1)[0] as string;
    const exchange = log.exchanges.get(url);
    const fault = exchange && faultOf(exchange, link.kind, rejected.has(link.url), log.corsRefusals.has(url));
    const isForbidden = reading.violations.some((one) => one.url === url && isCode(one)) || fault === 'csp';
    const reason = isForbidden ? FORBIDDEN : (fault ?? log.refusals.get(url));
    if (reason) failedAssets.set(url, { url, kind: link.kind, reason, ...loadingOf(link, reading) });
    const status = exchange?.status;
    link.loaded = status !== undefined && (status >= 400 || (isSuccess(status) && !reason)) ? status : reason;
  }
  const requests = [
    ...reading.requests.map((request) => explained(request, reading, log)),
    ...unseenFailures(reading, log),
  ];
  const blocked = [...log.exchanges].filter(([url, { type }]) => /^(script|fetch|xhr)$/.test(type) && isKeptOut(url));
  const isRecorded = (url?: string): boolean => failedAssets.has(url ?? '') || requests.some((one) => one.url === url);
  const violations = reading.violations.filter((one) => isCode(one) || !isRecorded(one.url));
  const pendingAssets = reading.blockingAssets.flatMap((url) => pendingAsset(url, log));
  const render: Render = {
    ended: reading.ended,
    hastened: reading.hastened || undefined,
    shortened: reading.shortened,
    view: reading.view,
    requests: requests
      .slice(0, MAX_REQUESTS_PER_PAGE)
      .map((request) => (isBlocked(request.url) ? { ...request, outcome: 'cancelled', detail: 'blocked' } : request)),
    failedAssets: [...failedAssets.values()],
    pendingAssets: pendingAssets.length > 0 ? pendingAssets : undefined,
    blocked: blocked.length > 0 ? blocked.map(([url]) => url) : undefined,
    ...exceptionsOf(reading, log.exceptions),
    consoleErrors: reading.consoleErrors,
    consoleTimesMs: reading.consoleTimesMs.length > 0 ? reading.consoleTimesMs : undefined,
    violations: violations.length > 0 ? violations : undefined,
    routeLoop: reading.routeLoop,
    refetchLoop: reading.refetchLoop,
    workerScope: reading.workerScope,
  };
  return { render, links };
}

/** No element names a script that was imported. */
function loadingOf({ kind, url, href }: Link, { scripts }: Reading): { loading?: ScriptLoading } {
  if (kind !== 'script') return {};
  return { loading: href === undefined ? 'module' : scripts.find((script) => script.url === url)?.loading };
}

function isCode({ directive }: Reading['violations'][number]): boolean {
  return /^(script|style)/.test(directive);
}

/** Stopping the page has aborted it by now. */
function pendingAsset(url: string, { exchanges }: Log): NonNullable<Render['pendingAssets']> {
  const exchange = exchanges.get(url.split('#', 1)[0] as string);
  if (!exchange || exchange.status !== undefined || (exchange.error ?? ABORTED) !== ABORTED) return [];
  return [{ url, kind: exchange.type === 'script' ? 'script' : 'style' }];
}

/** Modules and chunks that no element names, or none any longer. */
function importedScripts(links: Link[], { exchanges }: Log): Link[] {
  const named = new Set(links.filter(({ kind }) => kind === 'script').map(({ url }) => url));
  const urls = [...exchanges].filter(([url, { type }]) => type === 'script' && !named.has(url)).map(([url]) => url);
  return urls.sort().map((url) => ({ url, kind: 'script', text: '' }));
}

function faultOf(exchange: Exchange, kind: AssetKind, wasRejected: boolean, isCors: boolean): string | undefined {
  const { status, contentType, error } = exchange;
  if (status !== undefined && status >= 400) return `HTTP ${status}`;
  if (isCors) return 'refused by CORS';
  // Servers with no table of types send good scripts and images as HTML, so the element's own word counts too.
  const isUnusable = wasRejected || kind === 'style' || kind === 'font' || kind === 'script';
  if (isHtml(contentType) && isUnusable && status !== 204) return `HTML in place of the ${kind}`;
  if (error !== undefined && error !== ABORTED) return error;
  return wasRejected && kind === 'image' && status === 200 ? 'not a valid image' : undefined;
}

/** A script is told only that its request failed, never why. */
function explained(request: DataRequest, { violations }: Reading, { exchanges, corsRefusals }: Log): DataRequest {
  if (request.outcome === 'not-data' && exchanges.get(request.url)?.isAppShell) return { ...request, isAppShell: true };
  if (request.outcome !== 'network-error' || request.detail !== undefined) return request;
  if (violations.some(({ url }) => url === request.url)) return { ...request, detail: FORBIDDEN };
  const refusal = corsRefusals.get(request.url);
  if (refusal) return { ...request, outcome: 'cors', detail: refusal };
  const error = exchanges.get(request.url)?.error;
  return error === ABORTED ? { ...request, outcome: 'cancelled' } : { ...request, detail: error };
}

/** Requests of workers and of frames without an address, where no agent runs. */
function unseenFailures({ requests }: Reading, { exchanges }: Log): DataRequest[] {
  const seen = new Set(requests.map(({ url }) => url));
  return [...exchanges]
    .filter(([url, { type, status = 0 }]) => (type === 'fetch' || type === 'xhr') && status >= 400 && !seen.has(url))
    .map(([url, { method, status }]) => ({ url, method, status: status ?? null, outcome: 'http-error' }));
}
