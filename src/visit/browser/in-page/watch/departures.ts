import { contentOf } from '../../../../model/content/content.js';
import { guard, type NavigateEvent } from '../act/guard.js';
import { now, Set } from '../natives.js';
import { readView } from '../read/view.js';
import { activity, noteWork } from './activity.js';
import { pageTime } from './timers.js';

/** A page that has shown its content for this long has been seen: what follows is a refresh, and no redirect. */
const SEEN_AFTER_MS = 1500;

export const departure = {
  /** When the page set off for another document. */
  startedAt: undefined as number | undefined,
  /** Where it meant to go after it had been seen. */
  putOff: new Set<string>(),
};

/** A frame goes where the page sends it, at any time. */
export function watchDepartures(isFrame = false): void {
  const { navigation } = window as { navigation?: EventTarget };
  navigation?.addEventListener('navigate', (event) => {
    const { destination, downloadRequest, formData } = event as NavigateEvent;
    if (destination.sameDocument || !/^https?:/.test(destination.url)) return;
    if (!isFrame && (activity.stopped || guard.isUp || downloadRequest !== null || hasBeenSeen())) {
      event.preventDefault();
      if (!formData) departure.putOff.add(destination.url);
    } else departure.startedAt = now();
  });
  // The page's own router took the navigation over, or it was given up.
  for (const type of ['navigatesuccess', 'navigateerror']) {
    navigation?.addEventListener(type, () => {
      departure.startedAt = undefined;
      noteWork();
    });
  }
}

function hasBeenSeen(): boolean {
  const [timing] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  if (!timing?.domInteractive || pageTime() - timing.domInteractive < SEEN_AFTER_MS) return false;
  const { view, frame } = readView([]);
  const { isEmpty, loader } = contentOf(view);
  return (!isEmpty || frame !== undefined) && !loader;
}
