import { MAX_TEXT_LENGTH } from '../../../../model/limits.js';
import { operationOf } from '../../../../model/requests/endpoint.js';
import { Promise, WeakMap, watchGetter, wrap } from '../natives.js';
import { noteUnparsed, notJson, resultOfData, resultOfText } from './bodies.js';
import { hold, isToBeHeld } from './holding.js';
import { answer, begin, end, type Result, type Tracked, underWay } from './requests.js';
import { noteStream, watchStreams } from './streams.js';

const PREFETCH_HEADERS = ['next-router-prefetch', 'purpose', 'sec-purpose', 'x-sec-purpose', 'x-middleware-prefetch'];

const entries = new WeakMap<Response, Tracked>();
/** Why `json()` failed. */
const parseErrors = new WeakMap<Tracked, string>();

export function watchFetch(): void {
  wrap(window, 'fetch', (proceed, [input, init]) => {
    const entry = track(input, init);
    if (!entry) return proceed();
    return new Promise<Response>((resolve, reject) => {
      const send = (): void => void proceed().then(resolve, reject);
      entry.abandon = () => reject(new TypeError('Failed to fetch'));
      if (isToBeHeld(entry)) hold(entry, send);
      else send();
    }).then(
      (response) => noteAnswer(response, entry),
      (error) => {
        end(entry, failureOf(error, init?.signal ?? (input as Request).signal));
        throw error;
      },
    );
  });
  watchBody('json', resultOfData);
  watchBody('text', (text, entry, response) => inspectText(text as string, entry, typeOf(response)));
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
  watchGetter(Response.prototype, 'body', (response, body) => {
    const entry = noteRead(response);
    if (entry && body) noteStream(body, entry, typeOf(response));
  });
  watchStreams();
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
    return begin(url, details, headers.get('accept') ?? '', init?.body ?? given?.body);
  } catch {
    // The arguments are invalid, and fetch itself will tell the page so.
    return undefined;
  }
}

function noteAnswer(response: Response, entry: Tracked): Response {
  if (response.status >= 400) {
    entry.request.unread = true;
    keepStartOfBody(response.clone(), entry).catch(() => {});
  }
  entries.set(response, entry);
  answer(entry, response.status, () => [...response.headers].map((header) => header.join(': ')).join('\n'));
  return response;
}

async function keepStartOfBody({ body }: Response, { request }: Tracked): Promise<void> {
  const reader = body?.getReader();
  const start = (await reader?.read())?.value?.subarray(0, MAX_TEXT_LENGTH * 4);
  request.body = new TextDecoder().decode(start);
  await reader?.cancel();
}

function watchBody(
  name: 'json' | 'text' | 'arrayBuffer' | 'blob',
  inspect?: (value: unknown, entry: Tracked, response: Response) => Result,
): void {
  wrap(Response.prototype, name, (proceed, _, response) => {
    const entry = response.bodyUsed ? undefined : noteRead(response);
    if (!entry) return proceed();
    underWay.add(entry);
    return (proceed() as Promise<unknown>).then(
      (value) => {
        end(entry, inspect?.(value, entry, response));
        return value;
      },
      (error) => {
        if (error?.name === 'SyntaxError' && entry.request.outcome === 'ok') parseErrors.set(entry, error.message);
        end(entry, error?.name === 'SyntaxError' ? syntaxErrorIn(response) : failureOf(error));
        throw error;
      },
    );
  });
}

/** A page that reads a copy as text once `json()` has failed may only have tried whether it is JSON. */
function inspectText(text: string, entry: Tracked, type: string): Result {
  const error = parseErrors.get(entry);
  if (error === undefined) return resultOfText(text, entry, type);
  Object.assign(entry.request, { outcome: 'ok', detail: undefined });
  noteUnparsed(entry, text, type, error);
  return {};
}

function syntaxErrorIn(response: Response): Result {
  return response.status === 204 || response.type === 'opaque' ? {} : notJson(typeOf(response));
}

function typeOf(response: Response): string {
  return response.headers.get('content-type') ?? '';
}

function failureOf(error: Error | undefined, signal?: AbortSignal | null): Result {
  if (error?.name === 'TimeoutError') return { outcome: 'network-error', detail: 'timed out' };
  return { outcome: error?.name === 'AbortError' || signal?.aborted ? 'cancelled' : 'network-error' };
}

function noteRead(response: Response): Tracked | undefined {
  const entry = entries.get(response);
  if (entry) entry.request.unread = undefined;
  return entry;
}
