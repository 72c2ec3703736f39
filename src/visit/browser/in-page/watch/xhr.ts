import { MAX_TEXT_LENGTH } from '../../../../model/limits.js';
import { operationOf } from '../../../../model/requests/endpoint.js';
import { stringify, WeakMap, wrap } from '../natives.js';
import { notJson, resultOfData, resultOfText } from './bodies.js';
import { hold, isToBeHeld } from './holding.js';
import { amend, answer, begin, end, type Tracked } from './requests.js';

interface Opened {
  method: string;
  url: string;
  accept: string;
  isAsync: boolean;
  bytes: number;
  entry?: Tracked;
}

/** The browser gives null for JSON that it cannot parse, and for the word itself with a line break. */
const MAX_NULL_BYTES = 6;

/** Stand-ins for fetch ask for a blob, whatever it holds. A larger one is not read twice. */
const MAX_BLOB_BYTES = 500_000;

const opened = new WeakMap<XMLHttpRequest, Opened>();

export function watchXhr(): void {
  const { prototype } = XMLHttpRequest;
  wrap(prototype, 'open', (proceed, args, xhr) => {
    if (opened.has(xhr)) finish(xhr, 'abort');
    else listen(xhr);
    const [method, url] = args;
    opened.set(xhr, { method, url: String(url), accept: '', isAsync: args.length < 3 || Boolean(args[2]), bytes: 0 });
    return proceed();
  });
  wrap(prototype, 'setRequestHeader', (proceed, [name, value], xhr) => {
    const state = opened.get(xhr);
    if (state && /^accept$/i.test(name)) state.accept = String(value);
    return proceed();
  });
  wrap(prototype, 'send', (proceed, [body], xhr) => {
    const state = opened.get(xhr);
    const entry = state && track(xhr, state, body);
    if (entry && state.isAsync && isToBeHeld(entry)) return hold(entry, proceed);
    try {
      return proceed();
    } catch (error) {
      finish(xhr, 'error');
      throw error;
    }
  });
  // One that is held has not been sent, and so would get no event.
  wrap(prototype, 'abort', (proceed, _, xhr) => {
    finish(xhr, 'abort');
    return proceed();
  });
}

function track(xhr: XMLHttpRequest, state: Opened, body: unknown): Tracked | undefined {
  const accept = xhr.responseType === 'json' ? 'json' : state.accept;
  state.entry = begin(state.url, { method: state.method, operation: operationOf(state.url, body) }, accept, body);
  if (state.entry) state.entry.abandon = () => Object.assign(xhr, { timeout: 1 });
  return state.entry;
}

/** In the capture phase, so that the answer is noted before the page's own handlers draw it. */
function listen(xhr: XMLHttpRequest): void {
  xhr.addEventListener('readystatechange', () => xhr.readyState === 4 && xhr.status > 0 && finish(xhr, 'load'), true);
  xhr.addEventListener('progress', ({ loaded }) => Object.assign(opened.get(xhr) ?? {}, { bytes: loaded }), true);
  for (const type of ['error', 'abort', 'timeout']) xhr.addEventListener(type, () => finish(xhr, type), true);
}

function finish(xhr: XMLHttpRequest, event: string): void {
  const { entry, bytes = 0 } = opened.get(xhr) ?? {};
  if (entry?.request.outcome !== 'pending') return;
  if (event === 'abort') end(entry, { outcome: 'cancelled' });
  else if (event === 'timeout') end(entry, { outcome: 'network-error', detail: 'timed out' });
  else if (event === 'error') end(entry, { outcome: 'network-error' });
  else {
    answer(entry, xhr.status, () => xhr.getAllResponseHeaders());
    readBody(xhr, entry, bytes);
  }
}

function readBody(xhr: XMLHttpRequest, entry: Tracked, bytes: number): void {
  const { response, responseType, status } = xhr;
  const type = xhr.getResponseHeader('content-type') ?? '';
  const onText = (text: string): void => {
    if (status >= 400) entry.request.body = text.slice(0, MAX_TEXT_LENGTH * 4);
    else amend(entry, resultOfText(text, entry, type));
  };
  if (typeof response === 'string') onText(response);
  else if (response instanceof Blob && response.size <= MAX_BLOB_BYTES && /json|^text/.test(type)) {
    response.text().then(onText, () => {});
  } else if (responseType !== 'json') return;
  else if (status >= 400) onText(response === null ? '' : stringify(response));
  else amend(entry, response === null && bytes > MAX_NULL_BYTES ? notJson(type) : resultOfData(response, entry));
}
