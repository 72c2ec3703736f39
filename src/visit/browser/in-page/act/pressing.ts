import { bareFragmentOf, pageUrl } from '../../../../model/url.js';
import { isAsset } from '../../../../model/visit.js';
import type { Survey } from '../../protocol.js';
import { now, Promise, setTimeout, URL, wrap } from '../natives.js';
import { collectLinks, LINKING, resolve } from '../read/links.js';
import { parentOf, queryAll } from '../read/tree.js';
import { activity } from '../watch/activity.js';
import { popUps } from '../watch/containment.js';
import { departure } from '../watch/departures.js';
import { findControls, isPlainLink, placeOf, watchListeners } from './controls.js';
import { guard, installGuard, raiseGuard } from './guard.js';
import { nextPaint } from './scrolling.js';

/** The part of the Navigation API that is used here. */
interface Entries {
  currentEntry: { key: string };
  traverseTo(key: string): { finished: Promise<unknown> };
}

/** A handler may act after an animation, or once the pointer has rested. */
const MAX_HANDLER_DELAY_MS = 600;

let home: { url: string; key: string; state: unknown } | undefined;
/** When the last timer is due that the handlers of this press have set. */
let handledAt = 0;
let isPressing = false;
let surveyedUrl: string | undefined;

export function watchPresses(): void {
  watchListeners();
  installGuard();
  wrap(window, 'setTimeout', (proceed, [, delay]) => {
    const delayMs = Number(delay);
    if (isPressing && delayMs <= MAX_HANDLER_DELAY_MS) handledAt = Math.max(handledAt, now() + delayMs);
    return proceed();
  });
  wrap(HTMLElement.prototype, 'click', (proceed, _, element) => {
    const opensWindow = guard.isUp && isPlainLink(element) && element.target === '_blank';
    return opensWindow ? void popUps.add(element.href) : proceed();
  });
}

/** For another route in the same document. */
export function forgetHome(): void {
  home = surveyedUrl = undefined;
}

export function survey(): Survey {
  home ??= { url: location.href, key: entries().currentEntry.key, state: history.state };
  const here = pageUrl(new URL(home.url));
  const isElsewhere = (url: string): boolean => /^https?:/.test(url) && pageUrl(new URL(url)) !== here;
  const routes = [location.href, ...popUps, ...departure.putOff].map((href) => resolve(href, document));
  const hasMoved = isElsewhere(location.href);
  // Whether a new fragment such as `#charts` is a route shows when it is loaded.
  const newFragment =
    !hasMoved && bareFragmentOf(location.href) && location.href !== (surveyedUrl ?? home.url) ? [location.href] : [];
  surveyedUrl = location.href;
  return {
    hasMoved,
    routes: [...routes.filter(isElsewhere), ...newFragment],
    links: hasMoved ? [] : collectLinks(queryAll(LINKING)).filter(({ kind }) => !isAsset(kind)),
    controls: hasMoved
      ? []
      : findControls().map((one) => ({ key: one.key, label: one.label, hints: one.hints, ...placeOf(one) })),
  };
}

export async function press(key: string): Promise<void> {
  const control = findControls().find((found) => found.key === key);
  if (!control) return;
  raiseGuard();
  popUps.clear();
  departure.putOff.clear();
  isPressing = true;
  if (control.gesture === 'hover') hover(control.element);
  else click(control.element);
  await nextPaint();
  isPressing = false;
  if (handledAt > now()) await new Promise((done) => setTimeout(done, handledAt - now() + 1));
  activity.changedAt = now();
}

/** As the Back button does. A route that took the place of the page's own entry is undone by hand. */
export async function goBack(): Promise<void> {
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

function hover(element: Element): void {
  for (const type of ['pointerover', 'mouseover', 'pointermove', 'mousemove']) fire(element, type);
  for (let around: Element | undefined = element; around; around = parentOf(around)) {
    for (const type of ['pointerenter', 'mouseenter']) fire(around, type, false);
  }
}

function click(element: Element): void {
  for (const type of ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click']) fire(element, type);
}

function fire(element: Element, type: string, bubbles = true): void {
  const init = { bubbles, composed: bubbles, cancelable: true, view: window, detail: 1, pointerType: 'mouse' };
  element.dispatchEvent(new (type.startsWith('mouse') ? MouseEvent : PointerEvent)(type, init));
}
