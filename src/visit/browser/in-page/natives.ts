// Taken before any script of the page runs, because pages replace them, and so does the agent.

export const { Error, Map, Set, WeakMap, WeakSet, Promise, URL, MutationObserver, PerformanceObserver } = window;
export const { parse, stringify } = JSON;
export const setTimeout = window.setTimeout.bind(window);
export const clearTimeout = window.clearTimeout.bind(window);
export const requestAnimationFrame = window.requestAnimationFrame.bind(window);
export const getComputedStyle = window.getComputedStyle.bind(window);
export const now = performance.now.bind(performance);

const { apply, construct, defineProperty, getOwnPropertyDescriptor } = Reflect;
const { Proxy } = window;

// biome-ignore lint/suspicious/noExplicitAny: stands for any function's signature
type Method = (...args: any[]) => any;

/** Routes calls of a built-in method through `around`. Its name, length and native look stay as they were. */
export function wrap<Owner extends object, Name extends keyof Owner>(
  owner: Owner,
  name: Name,
  around: (
    proceed: () => ReturnType<Extract<Owner[Name], Method>>,
    args: Parameters<Extract<Owner[Name], Method>>,
    self: Owner,
  ) => unknown,
): void {
  owner[name] = new Proxy(owner[name] as Method, {
    apply: (original, self, args) => around(() => apply(original, self, args), args as never, self),
  }) as Owner[Name];
}

/** Calls `onNew` with each object that the page makes with a built-in constructor. */
export function watchConstructor<Name extends 'WebSocket' | 'EventSource' | 'Worker' | 'SharedWorker'>(
  name: Name,
  onNew: (made: InstanceType<(typeof globalThis)[Name]>) => void,
): void {
  if (!window[name]) return;
  const watched = new Proxy(window[name], {
    construct(original, args, subclass) {
      const made = construct(original, args, subclass);
      onNew(made);
      return made;
    },
  });
  Object.assign(window, { [name]: watched });
}

/** Calls `onRead` whenever the page reads a built-in property. */
export function watchGetter<Owner extends object, Name extends keyof Owner>(
  owner: Owner,
  name: Name,
  onRead: (self: Owner, value: Owner[Name]) => void,
): void {
  const descriptor = getOwnPropertyDescriptor(owner, name) as PropertyDescriptor;
  wrap(descriptor as { get(): unknown }, 'get', (proceed, _, self) => {
    const value = proceed();
    onRead(self as unknown as Owner, value as Owner[Name]);
    return value;
  });
  defineProperty(owner, name, descriptor);
}
