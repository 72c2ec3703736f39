import { WeakMap, wrap } from '../natives.js';
import { type BodyFailure, failureInData, failureInText, operationOf } from './bodies.js';
import { answer, begin, end, type Tracked } from './requests.js';

interface Opened {
  method: string;
  url: string;
  accept: string;
  entry?: Tracked;
}

const opened = new WeakMap<XMLHttpRequest, Opened>();

export function watchXhr(): void {
  const { prototype } = XMLHttpRequest;
  wrap(prototype, 'open', (proceed, [method, url], xhr) => {
    const earlier = opened.get(xhr);
    if (earlier) finish(xhr, 'abort');
    else listen(xhr);
    opened.set(xhr, { method, url: String(url), accept: '' });
    return proceed();
  });
  wrap(prototype, 'setRequestHeader', (proceed, [name, value], xhr) => {
    const state = opened.get(xhr);
    if (state && /^accept$/i.test(name)) state.accept = String(value);
    return proceed();
  });
  wrap(prototype, 'send', (proceed, [body], xhr) => {
    const state = opened.get(xhr);
    if (state) {
      const accept = xhr.responseType === 'json' ? 'json' : state.accept;
      state.entry = begin(state.url, { method: state.method, operation: operationOf(state.url, body) }, accept);
    }
    try {
      return proceed();
    } catch (error) {
      finish(xhr, 'error');
      throw error;
    }
  });
}

/** In the capture phase, so that the answer is noted before the page's own handlers draw it. */
function listen(xhr: XMLHttpRequest): void {
  xhr.addEventListener('readystatechange', () => xhr.readyState === 4 && xhr.status > 0 && finish(xhr, 'load'), true);
  for (const type of ['error', 'abort', 'timeout']) xhr.addEventListener(type, () => finish(xhr, type), true);
}

function finish(xhr: XMLHttpRequest, event: string): void {
  const entry = opened.get(xhr)?.entry;
  if (entry?.request.outcome !== 'pending') return;
  if (event === 'abort') end(entry, { outcome: 'cancelled' });
  else if (event === 'timeout') end(entry, { outcome: 'network-error', detail: 'timed out' });
  else if (event === 'error') end(entry, { outcome: 'network-error' });
  else {
    answer(entry, xhr.status);
    end(entry, failureInBody(xhr, entry));
  }
}

function failureInBody(xhr: XMLHttpRequest, { request, accept }: Tracked): BodyFailure | undefined {
  if (typeof xhr.response === 'string') return failureInText(xhr.response, request.url, accept);
  if (xhr.responseType !== 'json') return undefined;
  const isHtml = xhr.response === null && xhr.getResponseHeader('content-type')?.includes('html');
  return isHtml && xhr.status === 200
    ? { outcome: 'not-data', detail: 'HTML where data was expected' }
    : failureInData(xhr.response);
}
