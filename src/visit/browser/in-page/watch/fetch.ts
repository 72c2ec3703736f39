import { PerformanceObserver, Set, WeakMap, watchGetter, wrap } from '../natives.js';
import { noteWork } from './activity.js';
import { type BodyFailure, failureInData, failureInText, operationOf } from './bodies.js';
import { answer, begin, end, type Tracked, underWay } from './requests.js';

const PREFETCH_HEADERS = ['next-router-prefetch', 'purpose', 'sec-purpose', 'x-sec-purpose', 'x-middleware-prefetch'];

const entries = new WeakMap<Response, Tracked>();
/** Bodies that the page reads as a stream. Only the browser's timing entry tells that one has ended. */
const streams = new Set<Tracked>();

export function watchFetch(): void {
  wrap(window, 'fetch', (proceed, [input, init]) => {
    const fetching = proceed();
    const entry = track(input, init);
    if (!entry) return fetching;
    return fetching.then(
      (response) => {
        entries.set(response, entry);
        if (response.status >= 400) entry.request.unread = true;
        answer(entry, response.status);
        return response;
      },
      (error) => {
        end(entry, failureOf(error, init?.signal ?? (input as Request).signal));
        throw error;
      },
    );
  });
  watchBody('json', (value) => failureInData(value));
  watchBody('text', (text, { request, accept }) => failureInText(text as string, request.url, accept));
  watchBody('arrayBuffer');
  watchBody('blob');
  wrap(Response.prototype, 'clone', (proceed, _, response) => {
    const copy = proceed();
    const entry = entries.get(response);
    if (entry) entries.set(copy, entry);
    return copy;
  });
  watchGetter(Response.prototype, 'ok', noteRead);
  watchGetter(Response.prototype, 'status', noteRead);
  watchGetter(Response.prototype, 'body', noteStream);
  new PerformanceObserver(noteResources).observe({ type: 'resource' });
}

function track(input: RequestInfo | URL, init?: RequestInit): Tracked | undefined {
  try {
    const given = input instanceof Request ? input : undefined;
    const url = given?.url ?? String(input);
    const headers = new Headers(init?.headers ?? given?.headers);
    const prefetch = PREFETCH_HEADERS.some((name) => /^\d$|prefetch/.test(headers.get(name) ?? ''));
    const details = {
      method: init?.method ?? given?.method,
      operation: operationOf(url, init?.body),
      prefetch: prefetch || init?.priority === 'low' || undefined,
    };
    return begin(url, details, headers.get('accept') ?? '');
  } catch {
    // The arguments are invalid, and fetch itself has told the page so.
    return undefined;
  }
}

function watchBody(
  name: 'json' | 'text' | 'arrayBuffer' | 'blob',
  inspect?: (value: unknown, entry: Tracked) => BodyFailure | undefined,
): void {
  wrap(Response.prototype, name, (proceed, _, response) => {
    const entry = response.bodyUsed ? undefined : noteRead(response);
    if (!entry) return proceed();
    underWay.add(entry);
    return (proceed() as Promise<unknown>).then(
      (value) => {
        end(entry, inspect?.(value, entry));
        return value;
      },
      (error) => {
        end(entry, error?.name === 'SyntaxError' ? notJson(response) : failureOf(error));
        throw error;
      },
    );
  });
}

function notJson(response: Response): BodyFailure | undefined {
  if (response.status === 204 || response.type === 'opaque') return undefined;
  const isHtml = response.headers.get('content-type')?.includes('html');
  return { outcome: 'not-data', detail: isHtml ? 'HTML where data was expected' : 'a body that is not valid JSON' };
}

function failureOf(error: Error | undefined, signal?: AbortSignal | null): BodyFailure {
  if (error?.name === 'TimeoutError') return { outcome: 'network-error', detail: 'timed out' };
  return { outcome: error?.name === 'AbortError' || signal?.aborted ? 'cancelled' : 'network-error' };
}

function noteRead(response: Response): Tracked | undefined {
  const entry = entries.get(response);
  if (entry) entry.request.unread = undefined;
  return entry;
}

function noteStream(response: Response): void {
  const entry = noteRead(response);
  if (!entry || response.headers.get('content-type')?.includes('event-stream')) return;
  if (performance.getEntriesByName(entry.request.url).some(({ startTime }) => startTime >= entry.startedAt - 5)) return;
  streams.add(entry);
  underWay.add(entry);
}

function noteResources(list: PerformanceObserverEntryList): void {
  for (const { name, initiatorType } of list.getEntries() as PerformanceResourceTiming[]) {
    if (initiatorType === 'script') noteWork();
    for (const entry of streams) if (entry.request.url === name && streams.delete(entry)) end(entry);
  }
}
