import { now } from '../natives.js';
import { activity } from '../watch/activity.js';
import { nextPaint } from './scrolling.js';

/** The part of the Navigation API that is used here. */
interface Entries {
  currentEntry: { key: string };
  traverseTo(key: string): { finished: Promise<unknown> };
}

let home: { url: string; key: string; state: unknown } | undefined;

/** The address at which the page's controls were first looked at. */
export function homeOf(): string {
  home ??= { url: location.href, key: entries().currentEntry.key, state: history.state };
  return home.url;
}

/** For another route in the same document. */
export function forgetHome(): void {
  home = undefined;
}

/** As the Back button does. A route that took the place of the page's own entry is undone by hand. */
export async function goHome(): Promise<void> {
  if (!home) return;
  if (entries().currentEntry.key !== home.key)
    await entries()
      .traverseTo(home.key)
      .finished.catch(() => {});
  if (location.href !== home.url) {
    history.replaceState(home.state, '', home.url);
    dispatchEvent(new PopStateEvent('popstate', { state: home.state }));
    dispatchEvent(new HashChangeEvent('hashchange', { newURL: home.url }));
  }
  await nextPaint();
  activity.changedAt = now();
}

function entries(): Entries {
  return Reflect.get(window, 'navigation') as Entries;
}
