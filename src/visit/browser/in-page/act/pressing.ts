import type { Step, Stop } from '../../../../model/step.js';
import { bareFragmentOf, pageUrl } from '../../../../model/url/url.js';
import type { Point, Sight, StepOrder, Survey, Wait } from '../../protocol.js';
import { awaitIdle, horizonOf } from '../idle.js';
import { Map, now, Promise, setTimeout, URL, WeakSet, wrap } from '../natives.js';
import { withOriginals } from '../originals.js';
import { resolve } from '../read/links.js';
import { readPage } from '../read/reading.js';
import { readView } from '../read/view.js';
import { activity, route } from '../watch/activity.js';
import { popUps } from '../watch/containment.js';
import { departure } from '../watch/departures.js';
import { leftOpen, underWay } from '../watch/requests.js';
import { fastForward, nextTimer } from '../watch/timers.js';
import { findControls, isPlainLink, router, watchListeners } from './controls.js';
import { beginEffect, effectOf, endEffect, hasStirred, notePromptReaction } from './effect.js';
import { ANY_FIELD, choose, enter, fillIn, formOf, onlyAsks, pressEnter, SUBMITTER, wordOfPage } from './forms.js';
import { click, hover, pointFor } from './gestures.js';
import { guard, installGuard, raiseGuard } from './guard.js';
import { goHome, homeOf } from './home.js';
import { forgetRoute, ownLinkTo } from './moving.js';
import { labelOfControl, locatorOf } from './naming.js';
import { pressed } from './pointing.js';
import { nextPaint } from './scrolling.js';
import { beginStops, noteStop, stopsSoFar, unwatched, watchStops } from './stops.js';

// One step of --click: it is taken, waited for and read as a load is.

const PICTURE_PATIENCE_MS = 1500;
const INVALID = '[aria-invalid="true"]';

/** By their keys, as the last survey found them. */
let elements = new Map<string, Element>();
/** The step under way, with the address and the count of invalid fields before it. */
let current: { element: Element; step: Step; url: string; invalid: number; hasBegun?: boolean } | undefined;
const awaitedPictures = new WeakSet<Element>();

export function watchPresses(): void {
  watchListeners();
  installGuard();
  watchStops();
  wrap(HTMLElement.prototype, 'click', (proceed, _, element) => {
    if (!guard.isUp) return proceed();
    // A file to save or to choose is out of the page's sight.
    if (element.matches('a[download], input[type="file" i]')) noteStop({ kind: 'permission' });
    return isPlainLink(element) && element.target === '_blank' ? void popUps.add(element.href) : proceed();
  });
}

export function survey(): Survey {
  const found = withOriginals(findControls);
  const earlier = new WeakSet(elements.values());
  for (const { control, element } of found)
    if (earlier.has(element) && !elements.has(control.key)) control.isRelabelled = true;
  elements = new Map(found.map(({ control, element }) => [control.key, element]));
  const hasRouter = router.isThere || Boolean(window.onpopstate ?? window.onhashchange);
  return { controls: found.map(({ control }) => control), hasRouter };
}

/** Returns the step as it was taken, or nothing if the page does not offer it. */
export async function take({ step, byMouse, wait }: StepOrder): Promise<Step | undefined> {
  const element = elementFor(step);
  if (!element) return undefined;
  pressed.element = element;
  raiseGuard();
  for (const { request } of underWay) leftOpen.add(request.url);
  forgetRoute();
  guard.isSealed ||= step.purpose === 'commits';
  guard.typed = step.gesture === 'search' ? step.value : undefined;
  const form = formOf(element);
  const taken: Step = {
    ...step,
    label: step.label || labelOfControl(element),
    locator: locatorOf(element),
    fills: form && element.matches(SUBMITTER) ? fillIn(form) : undefined,
    hasFields:
      Boolean(element.closest('form, fieldset, dialog, [role="dialog"]')?.querySelector(ANY_FIELD)) || undefined,
  };
  current = { element, step: taken, url: location.href, invalid: document.querySelectorAll(INVALID).length };
  for (const picture of document.images) if (!picture.complete) awaitedPictures.add(picture);
  if (taken.fills?.length) await nextPaint();
  if (!byMouse) await perform(element, taken, wait);
  return taken;
}

/** Where the mouse should go for the step that has been prepared. Its effect counts from now. */
export function aim(): Point | undefined {
  const point = current && pointFor(current.element);
  if (current) begin(current.element);
  return point;
}

/** Resolves once the page has done what the step began, or the time is up. */
export async function rest(wait: Wait): Promise<void> {
  const endsAt = now() + wait.leftMs;
  if (current && !current.hasBegun) {
    current.hasBegun = true;
    await nextPaint();
    notePromptReaction();
    activity.changedAt = now();
  }
  await awaitWork({ ...wait, leftMs: endsAt - now() });
  await awaitPictures(Math.min(PICTURE_PATIENCE_MS, endsAt - now()));
}

/** What the page shows and offers now, and what has happened since the last step. */
export function look(): Sight {
  raiseGuard();
  if (current && document.querySelectorAll(INVALID).length > current.invalid) noteStop({ kind: 'validation' });
  const stops = stopsSoFar();
  return unwatched(() => withOriginals(() => sightOfPage(stops)));
}

export function goBack(): Promise<void> {
  current = undefined;
  endEffect();
  forgetRoute();
  return goHome();
}

function sightOfPage(stops: Stop[]): Sight {
  const home = pageUrl(new URL(homeOf()));
  const isElsewhere = (url: string): boolean => /^https?:/.test(url) && pageUrl(new URL(url)) !== home;
  const hasMoved = isElsewhere(location.href);
  const isLink = current?.step.gesture === 'follow';
  const hasNewAddress = current !== undefined && location.href !== current.url;
  // Whether a new fragment such as `#charts` is a route shows when it is loaded.
  const arrivals = hasMoved || (hasNewAddress && bareFragmentOf(location.href)) ? [location.href] : [];
  const departures = [...popUps, ...departure.putOff].map((href) => resolve(href, document));
  const seen = readView([]);
  const { purpose, role } = current?.step ?? {};
  const switchesContent = isLink || purpose === 'pages' || purpose === 'filters' || role === 'tab';
  const shown = effectOf(seen.runs, switchesContent);
  const effect = !isLink && departures.some(isElsewhere) ? 'changed' : shown;
  const hasTried = stops.length + departures.length > 0 || (hasNewAddress && !switchesContent);
  const controls = hasMoved || isLink ? [] : survey().controls;
  return {
    reading: readPage(seen, 'settled', { isBrief: true }),
    stops,
    effect: effect === 'none' && hasTried ? undefined : effect,
    hasMoved,
    routes: [...arrivals, ...departures.filter(isElsewhere)],
    departsTo: [...departure.putOff].findLast((url) => url.startsWith(`${location.origin}/`)),
    word: controls.some(({ gesture }) => gesture === 'search') ? wordOfPage() : undefined,
    controls,
  };
}

function elementFor({ gesture, key, value }: Step): Element | undefined {
  if (gesture === 'follow') return ownLinkTo(value as string);
  if (!elements.get(key)?.isConnected) survey();
  return elements.get(key);
}

function begin(element: Element): void {
  beginEffect(element);
  beginStops();
}

async function perform(element: Element, step: Step, wait: Wait): Promise<void> {
  begin(element);
  if (step.gesture === 'hover') hover(element);
  else if (step.gesture === 'search') enter(element, step.value as string);
  else if (step.gesture === 'choose') choose(element as HTMLSelectElement, step.value);
  else click(element);
  const form = element.matches(ANY_FIELD) ? formOf(element) : undefined;
  if (step.gesture !== 'search' && !(form && onlyAsks(form))) return;
  // A framework takes the new value in before the form is sent.
  await nextPaint();
  notePromptReaction();
  // Suggestions come while a visitor is still typing.
  if (step.gesture === 'search') await awaitWork(wait);
  const hasSent = departure.putOff.size > 0 || (underWay.size > 0 && hasStirred());
  const button = step.gesture === 'search' ? pressEnter(element) : !hasSent && form?.querySelector(SUBMITTER);
  if (!button) return;
  step.submitter = unwatched(() => locatorOf(button));
  click(button);
}

async function awaitWork(terms: Wait): Promise<void> {
  for (const endsAt = now() + terms.leftMs; now() < endsAt; ) {
    const wait = { ...terms, fromMs: route.pageTime, leftMs: endsAt - now() };
    if (wait.mode !== 'thorough') finishAnimations();
    await awaitIdle(wait);
    // A timer beside an open request is likely its time-out.
    const timer = wait.mode === 'thorough' || underWay.size > 0 ? undefined : nextTimer(horizonOf(wait));
    if (!timer) return;
    fastForward(timer);
  }
}

/** Drawing them frame by frame would cost more than the step. */
function finishAnimations(): void {
  for (const animation of document.getAnimations()) {
    const ends = Number.isFinite(animation.effect?.getComputedTiming().endTime) && animation.playbackRate !== 0;
    if (ends && animation.playState === 'running') animation.finish();
  }
}

/** Those that the step has brought or changed. A visitor would scroll to a lazy one. */
async function awaitPictures(maxMs: number): Promise<void> {
  const fresh = [...document.images].filter(
    (one) => !one.complete && !awaitedPictures.has(one) && one.checkVisibility(),
  );
  if (fresh.length === 0) return;
  const arrivals = fresh.map((picture) => {
    awaitedPictures.add(picture);
    picture.loading = 'eager';
    return picture.decode().catch(() => {});
  });
  await Promise.race([Promise.all(arrivals), new Promise((done) => setTimeout(done, maxMs))]);
}
