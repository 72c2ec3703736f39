import { Promise, WeakSet, watchGetter, wrap } from '../natives.js';

// From the first click on, the page can send nothing that changes data. The browser refuses such requests as well,
// but it cannot see into a socket, and no longer asks once the tab is closing.

export const guard = { isUp: false };

const READING_METHOD = /^(get|head|options)$/i;
const FAREWELLS = ['beforeunload', 'pagehide', 'unload', 'visibilitychange'];

/** Before the page's scripts run, so that none of them holds an unguarded original. */
export function installGuard(): void {
  // No answer at all, since a failure would send some pages to an error route.
  wrap(window, 'fetch', (proceed, [input, init]) => {
    if (!guard.isUp) return proceed();
    const given = input instanceof Request ? input : undefined;
    const reads = READING_METHOD.test(init?.method ?? given?.method ?? 'GET') && !(init?.keepalive ?? given?.keepalive);
    return reads ? proceed() : new Promise(() => {});
  });
  guardXhr();
  guardMessages(() => !guard.isUp);
  guardFarewells(() => guard.isUp);
  silence(Navigator.prototype, 'sendBeacon');
  silence(window, 'fetchLater');
  silence(HTMLFormElement.prototype, 'submit');
  for (const name of ['back', 'forward', 'go']) silence(History.prototype, name);
  for (const name of ['WebSocket', 'WebSocketStream', 'WebTransport', 'Worker', 'SharedWorker']) forbid(name);
  addEventListener('submit', swallow, true);
}

export function raiseGuard(): void {
  if (guard.isUp) return;
  guard.isUp = true;
  // A frame could send what the page tells it to.
  for (let index = 0; index < window.length; index++) window[index]?.location.replace('about:blank');
}

function guardXhr(): void {
  const writing = new WeakSet<XMLHttpRequest>();
  wrap(XMLHttpRequest.prototype, 'open', (proceed, [method], request) => {
    if (READING_METHOD.test(method)) writing.delete(request);
    else writing.add(request);
    return proceed();
  });
  wrap(XMLHttpRequest.prototype, 'send', (proceed, _, request) =>
    guard.isUp && writing.has(request) ? undefined : proceed(),
  );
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

function forbid(name: string): void {
  const original = Reflect.get(window, name);
  if (!original) return;
  const construct: ProxyHandler<typeof original>['construct'] = (...call) => {
    if (guard.isUp) throw new DOMException(`${name} is not allowed now`, 'SecurityError');
    return Reflect.construct(...call);
  };
  Reflect.set(window, name, new Proxy(original, { construct }));
}

function swallow(event: Event): void {
  if (!guard.isUp) return;
  event.stopImmediatePropagation();
  event.preventDefault();
}
