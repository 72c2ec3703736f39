import { Promise, Set, URL, watchGetter, wrap } from '../natives.js';
import { activity, noteWork } from './activity.js';

// Keeps one page from reaching beyond its own visit, since the tab goes on to serve others.

/** What the page tried to open in a new window. */
export const popUps = new Set<string>();
export const serviceWorker = { admitted: false, scope: undefined as string | undefined };
const heldRegistrations: (() => void)[] = [];
const usedStorage = new Set<'localStorage' | 'sessionStorage'>();

/** As if each were dismissed at once. A real dialog stops the page for a round trip to the crawler. */
export function dismissDialogs(): void {
  wrap(window, 'alert', () => undefined);
  wrap(window, 'confirm', () => false);
  wrap(window, 'prompt', () => null);
}

export function contain(): void {
  wrap(window, 'close', () => undefined);
  // As under a pop-up blocker.
  wrap(window, 'open', (proceed, [url, target]) => {
    if (/^_(self|top|parent)$/.test(target ?? '')) return proceed();
    if (url) popUps.add(String(url));
    return null;
  });
  for (const name of ['localStorage', 'sessionStorage'] as const)
    watchGetter(window, name, () => usedStorage.add(name));
  // A service worker would answer for the tab's later pages. Refusing it makes some pages throw, so it is kept waiting.
  if (!window.ServiceWorkerContainer) return;
  wrap(ServiceWorkerContainer.prototype, 'register', (proceed, [script, options]) => {
    serviceWorker.scope = URL.parse(
      options?.scope ?? '.',
      options?.scope ? location.href : (URL.parse(script, location.href) ?? undefined),
    )?.href;
    if (serviceWorker.admitted) return proceed();
    return new Promise((admit) => heldRegistrations.push(() => admit(proceed())));
  });
}

export function holdsServiceWorker(): boolean {
  return heldRegistrations.length > 0;
}

/** For a page that may be waiting for it. False if the page has asked for none. */
export function admitServiceWorker(): boolean {
  if (!holdsServiceWorker()) return false;
  serviceWorker.admitted = true;
  for (const register of heldRegistrations.splice(0)) register();
  noteWork();
  return true;
}

/** Ends the page's timers, connections and animations, which would take CPU from the pages still to be read. */
export function stopPage(clearStorage: boolean): void {
  activity.stopped = true;
  window.stop();
  for (const animation of document.getAnimations()) animation.cancel();
  try {
    for (const name of usedStorage) if (clearStorage) window[name].clear();
  } catch {
    // A sandboxed document has no storage.
  }
}
