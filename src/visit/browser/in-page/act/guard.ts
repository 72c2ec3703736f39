import { isReadingPost } from '../../../../model/requests/reading-posts.js';
import { Promise, URL, WeakMap, WeakSet, watchGetter, wrap } from '../natives.js';
import { emptiedFrames, noteStop } from './stops.js';

// From the first click on, the page can send nothing that changes data. The browser refuses such requests as well,
// but it cannot see into a socket, and no longer asks once the tab is closing.

export const guard = {
  isUp: false,
  /** A control that acts has been pressed, so a GET may be its write. */
  isSealed: false,
  /** The word in a search box. */
  typed: undefined as string | undefined,
};

/** The part of the Navigation API that is used here. */
export interface NavigateEvent extends Event {
  destination: { url: string; sameDocument: boolean };
  downloadRequest: string | null;
  /** Of a POST. */
  formData: FormData | null;
}

const READING_METHOD = /^(get|head|options)$/i;
const FAREWELLS = ['beforeunload', 'pagehide', 'unload', 'visibilitychange'];

/** Before the page's scripts run, so that none of them holds an unguarded original. */
export function installGuard(): void {
  guardFetch();
  guardXhr();
  guardMessages(() => {
    if (guard.isUp) noteStop({ kind: 'message' }, true);
    return !guard.isUp;
  });
  guardFarewells(() => guard.isUp);
  guardForms();
  silence(Navigator.prototype, 'sendBeacon');
  silence(window, 'fetchLater');
  for (const name of ['back', 'forward', 'go']) silence(History.prototype, name, isUnguarded);
  for (const name of ['WebSocket', 'WebSocketStream', 'WebTransport', 'Worker', 'SharedWorker']) forbid(name);
}

export function raiseGuard(): void {
  if (guard.isUp) return;
  guard.isUp = true;
  for (const frame of document.querySelectorAll('iframe')) emptiedFrames.add(frame);
  // A frame could send what the page tells it to.
  for (let index = 0; index < window.length; index++) window[index]?.location.replace('about:blank');
}

/** False, and noted, for a request that may write. */
function mayAsk(method: string, url: string, body: unknown, outlivesPage = false): boolean {
  const address = URL.parse(url, document.baseURI);
  if (!address || !/^https?:$/.test(address.protocol)) return true;
  const isQuery = /^post$/i.test(method) && typeof body === 'string' && isReadingPost(address, body, guard.typed);
  if (!guard.isSealed && !outlivesPage && (isQuery || READING_METHOD.test(method))) return true;
  noteStop({ kind: 'request', method: method.toUpperCase(), url }, true);
  return false;
}

function guardFetch(): void {
  wrap(window, 'fetch', (proceed, [input, init]) => {
    if (!guard.isUp) return proceed();
    const given = input instanceof Request ? input : undefined;
    const method = init?.method ?? given?.method ?? 'GET';
    // No answer at all, since a failure would send some pages to an error route.
    const send = (body: unknown): Promise<Response> =>
      mayAsk(method, given?.url ?? String(input), body, init?.keepalive ?? given?.keepalive)
        ? proceed()
        : new Promise(() => {});
    return given?.body && !given.bodyUsed && !init?.body ? given.clone().text().then(send) : send(init?.body);
  });
}

function guardXhr(): void {
  const opened = new WeakMap<XMLHttpRequest, [method: string, url: string]>();
  wrap(XMLHttpRequest.prototype, 'open', (proceed, [method, url], request) => {
    opened.set(request, [String(method), String(url)]);
    return proceed();
  });
  wrap(XMLHttpRequest.prototype, 'send', (proceed, [body], request) => {
    const asked = opened.get(request);
    return !guard.isUp || !asked || mayAsk(...asked, body) ? proceed() : undefined;
  });
}

/** A form's handlers run. The departure that follows is called off as any other is, unless it is for another window. */
function guardForms(): void {
  const staysHere = (form: Element, submitter?: Element | null): boolean => {
    const base = document.querySelector('base[target]');
    const target = submitter?.getAttribute('formtarget') ?? form.getAttribute('target') ?? base?.getAttribute('target');
    return !guard.isUp || /^(_self)?$/.test(target ?? '') || isUnguarded();
  };
  wrap(HTMLFormElement.prototype, 'submit', (proceed, _, form) => (staysHere(form) ? proceed() : undefined));
  addEventListener('submit', (one) => staysHere(one.target as Element, one.submitter) || one.preventDefault(), true);
  (window as { navigation?: EventTarget }).navigation?.addEventListener('navigate', (event) => {
    const { formData, destination } = event as NavigateEvent;
    if (!guard.isUp || destination.sameDocument) return;
    // A file that the page has made, or an address for another program.
    if (!/^https?:/.test(destination.url)) noteStop({ kind: 'permission' });
    else noteStop({ kind: 'request', method: formData ? 'POST' : 'GET', url: destination.url }, true);
  });
}

/** Asks before each message over a socket, and each to a worker, which has sockets of its own. */
export function guardMessages(mayLeave: (message: unknown) => boolean): void {
  const check = (owner: object | undefined, name: string): void => silence(owner, name, mayLeave);
  for (const owner of [WebSocket, window.RTCDataChannel]) check(owner?.prototype, 'send');
  for (const owner of [Worker, window.ServiceWorker, BroadcastChannel]) check(owner?.prototype, 'postMessage');
  if (!window.SharedWorker) return;
  const ports = new WeakSet<MessagePort>();
  watchGetter(SharedWorker.prototype, 'port', (_, port) => {
    if (ports.has(port)) return;
    ports.add(port);
    check(port, 'postMessage');
  });
}

/** A page saves its state as it is left. */
export function guardFarewells(isGuarded: () => boolean): void {
  for (const type of FAREWELLS)
    addEventListener(type, (event) => isGuarded() && event.stopImmediatePropagation(), true);
}

function silence(owner: object | undefined, name: string, allows = (_first: unknown) => !guard.isUp): void {
  if (!owner || !(name in owner)) return;
  wrap(owner as Record<string, (first: unknown) => unknown>, name, (proceed, [first]) => !allows(first) || proceed());
}

/** False, and noted, once the guard is up. */
function isUnguarded(): boolean {
  if (guard.isUp) noteStop({ kind: 'permission' });
  return !guard.isUp;
}

function forbid(name: string): void {
  const original = Reflect.get(window, name);
  if (!original) return;
  const construct: ProxyHandler<typeof original>['construct'] = (...call) => {
    if (!isUnguarded()) throw new DOMException(`${name} is not allowed now`, 'SecurityError');
    return Reflect.construct(...call);
  };
  Reflect.set(window, name, new Proxy(original, { construct }));
}
