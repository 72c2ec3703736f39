import { MAX_REQUESTS_PER_PAGE, MAX_URL_LENGTH } from '../../../../model/limits.js';
import type { DataRequest } from '../../../../model/visit.js';
import { Map, now, Set, URL } from '../natives.js';
import { lastMoment, nextMoment, noteWork, watchReveals } from './activity.js';
import type { BodyFailure } from './bodies.js';

/** A request, and what the agent needs to wait for it and to tell what it drew. */
export interface Tracked {
  request: DataRequest;
  host: string;
  accept: string;
  startedAt: number;
  /** The last moment before it started. */
  startedAfter: number;
  /** The page has had its answer from this very address more than once already. */
  polling: boolean;
  /** When the page last got something from it. */
  moment?: number;
}

const POLL_ROUNDS = 3;

export const tracked: Tracked[] = [];
export const underWay = new Set<Tracked>();
export const overflow = { requests: false };
const answers = new Map<string, number>();

/** Undefined for `data:` and `blob:` URLs, and for what is no URL. */
export function begin(address: string, details: Partial<DataRequest>, accept = ''): Tracked | undefined {
  const url = URL.canParse(address, document.baseURI) ? new URL(address, document.baseURI) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) return undefined;
  const request: DataRequest = {
    url: (url.origin + url.pathname + url.search).slice(0, MAX_URL_LENGTH),
    status: null,
    outcome: 'pending',
    ...details,
    method: (details.method ?? 'GET').toUpperCase(),
  };
  const polling = (answers.get(pollKey(request)) ?? 0) >= POLL_ROUNDS;
  const entry = { request, host: url.hostname, accept, startedAt: now(), startedAfter: lastMoment(), polling };
  if (tracked.length < MAX_REQUESTS_PER_PAGE) tracked.push(entry);
  else overflow.requests = true;
  underWay.add(entry);
  return entry;
}

export function answer(entry: Tracked, status: number): void {
  const key = pollKey(entry.request);
  answers.set(key, (answers.get(key) ?? 0) + 1);
  entry.request.status = status || null;
  end(entry, { outcome: status >= 400 ? 'http-error' : 'ok' });
}

/** Called again when the body has been read, which may turn a success into a failure. */
export function end(entry: Tracked, result?: BodyFailure): void {
  if (entry.request.outcome === 'pending' || entry.request.outcome === 'ok') Object.assign(entry.request, result);
  underWay.delete(entry);
  entry.moment = nextMoment();
  if (entry.request.outcome !== 'ok') watchReveals();
  if (!entry.polling) noteWork();
}

/** Drops the requests of a route that the page has left, and returns their URLs. */
export function forgetRequestsBefore(time: number): string[] {
  const earlier = tracked.splice(0, tracked.filter(({ startedAt }) => startedAt < time).length);
  for (const entry of earlier) underWay.delete(entry);
  return earlier.map(({ request }) => request.url);
}

/** What a visitor's action asks for again is no poll. */
export function forgetPolls(): void {
  answers.clear();
}

/** Polls often differ in a timestamp or a cursor. */
function pollKey({ method, url, operation }: DataRequest): string {
  return `${method} ${url.replace(/=[\d.]{6,}/g, '=')} ${operation}`;
}
