import type { DataRequest } from '../../../../model/data-request.js';
import { MAX_REQUESTS_PER_PAGE, MAX_URL_LENGTH } from '../../../../model/limits.js';
import { isRepeatOf, requestKey } from '../../../../model/requests/endpoint.js';
import { Error, Map, now, Set, URL } from '../natives.js';
import { lastMoment, nextMoment, noteWork, watchReveals } from './activity.js';
import { forgetRefetches, noteAnswered, noteAsked } from './refetch-loop.js';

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
  /** It asks again for what has answered once, as a long poll does. */
  isSequel: boolean;
  /** Its stack is put into words only if the request fails. */
  origin: Error;
  /** When the page last got something from it. */
  moment?: number;
  /** The page failed to parse this text and raised no error, so it may have used the text as it is. */
  unparsed?: { head: string; error: string };
  /** Makes it fail as if the network had. */
  abandon?(): void;
}

export type Result = Partial<Pick<DataRequest, 'outcome' | 'detail' | 'body' | 'shape'>>;

const POLL_ROUNDS = 3;
const LONG_POLL =
  /poll|subscri|(?<!up|down)stream|\b(events|watch|wait|listen|updates|live|sse|comet)\b|socket|sockjs|signalr/i;
const REQUEST_ID = /^(?:[\w-]*(?:request|correlation|trace)-?id|cf-ray|traceparent): *(.{1,100})/im;

export const tracked: Tracked[] = [];
export const underWay = new Set<Tracked>();
export const overflow = { requests: false };
/** The URLs that had no answer when a later step began, and have had none since. */
export const leftOpen = new Set<string>();
const answers = new Map<string, number>();

/** Undefined for `data:` and `blob:` URLs, and for what is no URL. */
export function begin(
  address: string,
  details: Partial<DataRequest>,
  accept = '',
  body?: unknown,
): Tracked | undefined {
  const url = URL.canParse(address, document.baseURI) ? new URL(address, document.baseURI) : undefined;
  if (!url || !/^(http|ws)s?:$/.test(url.protocol)) return undefined;
  const request: DataRequest = {
    url: (url.origin + url.pathname + url.search).slice(0, MAX_URL_LENGTH),
    status: null,
    outcome: 'pending',
    atMs: Math.round(now()),
    ...details,
    method: (details.method ?? 'GET').toUpperCase(),
  };
  const entry: Tracked = {
    request,
    host: url.hostname,
    accept,
    startedAt: now(),
    startedAfter: lastMoment(),
    polling: (answers.get(requestKey(request)) ?? 0) >= POLL_ROUNDS,
    isSequel: tracked.some((earlier) => isRepeatOf(earlier.request, request)),
    origin: new Error(),
  };
  if (tracked.length < MAX_REQUESTS_PER_PAGE) tracked.push(entry);
  else overflow.requests = true;
  underWay.add(entry);
  if (!request.transport) noteAsked(request, body, isLongPoll(entry));
  return entry;
}

/** `headers` has one header to a line. */
export function answer(entry: Tracked, status: number, headers: () => string): void {
  const { request } = entry;
  const key = requestKey(request);
  answers.set(key, (answers.get(key) ?? 0) + 1);
  leftOpen.delete(request.url);
  request.status = status || null;
  if (status >= 400) request.requestId = REQUEST_ID.exec(headers())?.[1];
  end(entry, { outcome: status >= 400 ? 'http-error' : 'ok' });
}

/** Called again when the body has been read, which may turn a success into a failure. */
export function end(entry: Tracked, result?: Result): void {
  amend(entry, result);
  underWay.delete(entry);
  noteAnswered(entry.request);
  entry.moment = nextMoment();
  if (!entry.polling) noteWork();
}

/** The page is not kept waiting for it, and so nothing is learnt from its silence. */
export function isLongPoll({ request, accept }: Tracked): boolean {
  if (request.transport === 'websocket') return false;
  return accept.includes('event-stream') || LONG_POLL.test(request.url.replace(/^.*?\/\/[^/]*/, ''));
}

/** The first failure stands. */
export function amend({ request }: Tracked, result?: Result): void {
  if (request.outcome === 'pending' || request.outcome === 'ok') Object.assign(request, result);
  if (request.outcome !== 'ok') watchReveals();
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
  forgetRefetches();
}
