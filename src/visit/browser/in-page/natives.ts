// Taken before any script of the page runs, because pages replace them, and so does the agent.

export const { Map, Set, WeakMap, WeakSet, Promise, URL, MutationObserver, PerformanceObserver } = window;
export const { parse, stringify } = JSON;
export const setTimeout = window.setTimeout.bind(window);
export const clearTimeout = window.clearTimeout.bind(window);
export const requestAnimationFrame = window.requestAnimationFrame.bind(window);
export const getComputedStyle = window.getComputedStyle.bind(window);
export const now = performance.now.bind(performance);

const { apply, defineProperty, getOwnPropertyDescriptor } = Reflect;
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

/** Calls `onRead` whenever the page reads a built-in property. */
export function watchGetter<Owner extends object>(
  owner: Owner,
  name: keyof Owner,
  onRead: (self: Owner) => void,
): void {
  const descriptor = getOwnPropertyDescriptor(owner, name) as PropertyDescriptor;
  wrap(descriptor as { get(): unknown }, 'get', (proceed, _, self) => {
    onRead(self as unknown as Owner);
    return proceed();
  });
  defineProperty(owner, name, descriptor);
}
