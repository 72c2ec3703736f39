import { Set, WeakMap, wrap } from '../natives.js';

// What input the page listens for.

const heard = new Set<string>();
let hasAnswered = false;
const clickable = new WeakMap<object, true>();
const wheeled = new WeakMap<object, true>();

export function watchInput(): void {
  wrap(EventTarget.prototype, 'addEventListener', (proceed, [type, , options], target) => {
    const wholePage: unknown[] = [undefined, window, document, document.documentElement, document.body];
    if (/^(mouse|pointer|wheel|touch|key|hashchange|popstate)/.test(type) && wholePage.includes(target))
      heard.add(type);
    if (type === 'click' && target instanceof Element) clickable.set(target, true);
    // React listens passively at its root, whatever the application does.
    const isPassive = (options as AddEventListenerOptions | undefined)?.passive === true;
    if (/wheel$/.test(type) && !isPassive) wheeled.set(target ?? window, true);
    return proceed();
  });
}

export function hearsHash(): boolean {
  return heard.has('hashchange') || heard.has('popstate') || Boolean(window.onhashchange ?? window.onpopstate);
}

/** A script may do the scrolling there. */
export function takesWheel(target: EventTarget): boolean {
  return wheeled.has(target) || Boolean((target as HTMLElement).onwheel);
}

export function listensForClicks(link: Element): boolean {
  return clickable.has(link);
}

export function handlesClicks(link: Element): boolean {
  return listensForClicks(link) || Boolean((link as HTMLElement).onclick) || link.role === 'button';
}

/** Speed plug-ins hold a page's scripts back until a visitor's first move. True at most once. */
export function awaitsVisitor(): boolean {
  if (hasAnswered) return false;
  const hears = (pattern: RegExp): boolean => [...heard].some((type) => pattern.test(type));
  hasAnswered = hears(/(mouse|pointer)(move|over|enter)/) || (hears(/wheel|touch/) && hears(/key/));
  hasAnswered ||= Boolean(window.onmousemove ?? document.onmousemove);
  return hasAnswered;
}
