import { Set, wrap } from '../natives.js';

// Speed plug-ins hold a page's scripts back until the first sign of a visitor.

const heard = new Set<string>();
let hasAnswered = false;

export function watchInput(): void {
  wrap(EventTarget.prototype, 'addEventListener', (proceed, [type], target) => {
    const wholePage: unknown[] = [undefined, window, document, document.documentElement, document.body];
    if (/^(mouse|pointer|wheel|touch|key)/.test(type) && wholePage.includes(target)) heard.add(type);
    return proceed();
  });
}

/** Whether the page as a whole listens for a visitor's first move. True at most once. */
export function awaitsVisitor(): boolean {
  if (hasAnswered) return false;
  const hears = (pattern: RegExp): boolean => [...heard].some((type) => pattern.test(type));
  hasAnswered = hears(/(mouse|pointer)(move|over|enter)/) || (hears(/wheel|touch/) && hears(/key/));
  hasAnswered ||= Boolean(window.onmousemove ?? document.onmousemove);
  return hasAnswered;
}
