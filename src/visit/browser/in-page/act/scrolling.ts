import {
  getComputedStyle,
  MutationObserver,
  Promise,
  requestAnimationFrame,
  Set,
  setTimeout,
  wrap,
} from '../natives.js';
import { noteWork } from '../watch/activity.js';
import { awaitPaint } from '../watch/timers.js';

/** An endless feed is followed this many times. */
const MAX_PASSES = 6;
const MAX_STOPS_PER_PASS = 25;
/** A frame that does not come, as in a hidden tab, must not hold the page. */
const PAINT_TIMEOUT_MS = 2000;
/** Links are observed to prefetch them, headings for a table of contents, and images are checked over HTTP. */
const OBSERVED_FOR_NOTHING = /^(a|h[1-6])$/;

/** What the page observes and has not been shown yet. */
const unseen = new Set<Element>();
const listeners = new Set<EventTarget>();
/** A virtual list keeps only the rows in sight. These links were on the page, and went as it was scrolled. */
export const passedLinks = new Set<Element>();
let passes = 0;
let scrolledHeight = 0;

export function watchScrolling(): void {
  wrap(IntersectionObserver.prototype, 'observe', (proceed, [element]) => {
    proceed();
    if (!OBSERVED_FOR_NOTHING.test(element.localName)) unseen.add(element);
  });
  // Some components draw nothing until they are told their size.
  wrap(ResizeObserver.prototype, 'observe', (proceed) => {
    proceed();
    awaitPaint();
  });
  wrap(EventTarget.prototype, 'addEventListener', (proceed, [type], target) => {
    if (type === 'scroll' || type === 'scrollend') listeners.add(target ?? window);
    return proceed();
  });
  const onscroll = Object.getOwnPropertyDescriptor(HTMLElement.prototype, 'onscroll') as { set(to: unknown): void };
  wrap(onscroll, 'set', (proceed, _, element) => {
    listeners.add(element as unknown as Element);
    return proceed();
  });
  Object.defineProperty(HTMLElement.prototype, 'onscroll', onscroll);
}

/** Scrolls through the page as a visitor would, if the page would notice. False when there was nothing to do. */
export async function scrollOn(): Promise<boolean> {
  if (passes >= MAX_PASSES) return false;
  if (reactsToScrolling()) unlock();
  const scrollers = listeningScrollers();
  const height = scrollers.reduce((sum, scroller) => sum + scroller.scrollHeight, 0);
  const hasGrown = height > scrolledHeight;
  if (!hasGrown && unseen.size === 0) return false;
  passes++;
  scrolledHeight = height;
  const removals = new MutationObserver(keepRemovedLinks);
  removals.observe(document, { childList: true, subtree: true });
  await showObserved();
  if (hasGrown) await sweepAll(scrollers);
  removals.disconnect();
  noteWork();
  return true;
}

export function reactsToScrolling(): boolean {
  return passes > 0 || unseen.size > 0 || listeners.has(window) || listeners.has(document);
}

export function scrollBack(): void {
  if (passes > 0) scrollTo({ top: 0, behavior: 'instant' });
}

/** For another route in the same document. */
export function scrollAfresh(): void {
  passes = scrolledHeight = 0;
  passedLinks.clear();
}

export function nextPaint(): Promise<void> {
  return new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, PAINT_TIMEOUT_MS);
  });
}

/** A dialog pins the body to stop the page from scrolling, and one that was hidden or answered may leave it so. */
function unlock(): void {
  const { body } = document;
  if (!body || body.scrollHeight <= innerHeight + 1) return;
  const { position, overflowY } = getComputedStyle(body);
  if (position !== 'fixed' || (/auto|scroll/.test(overflowY) && body.scrollHeight > body.clientHeight + 1)) return;
  for (const [name, value] of Object.entries({ position: 'static', overflow: 'visible' }))
    body.style.setProperty(name, value, 'important');
}

function listeningScrollers(): Element[] {
  if (window.onscroll || document.onscroll) listeners.add(window);
  for (const element of document.querySelectorAll('[onscroll]'))
    listeners.add(element === document.body ? window : element);
  const targets = [...listeners].map((target) => (target instanceof Element ? target : document.scrollingElement));
  return [...new Set(targets)].filter(
    (element): element is Element => element !== null && element.scrollHeight > element.clientHeight + 1,
  );
}

async function showObserved(): Promise<void> {
  const waiting = [...unseen];
  unseen.clear();
  if (waiting.length === 0) return;
  let left = waiting.filter((element) => element.getClientRects().length > 0);
  for (let stop = 1; ; stop++) {
    await nextPaint();
    left = left.filter((element) => element.isConnected && !isInViewport(element));
    // Out of stops, the last one is the likeliest to load more.
    const next = stop < MAX_STOPS_PER_PASS ? left.shift() : left.splice(0).pop();
    if (!next) return;
    next.scrollIntoView({ block: 'start', behavior: 'instant' });
  }
}

function keepRemovedLinks(records: MutationRecord[]): void {
  for (const node of records.flatMap(({ removedNodes }) => [...removedNodes])) {
    if (!(node instanceof Element)) continue;
    for (const link of node.matches('a') ? [node] : node.querySelectorAll('a')) passedLinks.add(link);
  }
}

async function sweepAll(scrollers: Element[]): Promise<void> {
  const passedBefore = passedLinks.size;
  scrollers.forEach(sweep);
  await nextPaint();
  if (passedLinks.size === passedBefore || passes > 1) return;
  // A virtual list draws only where the scrolling rests.
  for (const scroller of scrollers) {
    for (
      let stop = 1;
      stop <= MAX_STOPS_PER_PASS && (stop - 1) * scroller.clientHeight < scroller.scrollHeight;
      stop++
    ) {
      scroller.scrollTo({ top: stop * scroller.clientHeight, behavior: 'instant' });
      await nextPaint();
    }
  }
}

/** Tells the listeners of each screenful at once; waiting for the browser's own event would cost a frame apiece. */
function sweep(scroller: Element): void {
  const target = scroller === document.scrollingElement ? document : scroller;
  const bottom = scroller.scrollHeight;
  const step = Math.max(scroller.clientHeight, bottom / MAX_STOPS_PER_PASS, 1);
  for (let top = scroller.scrollTop + step; top < bottom; top += step) {
    scroller.scrollTo({ top, behavior: 'instant' });
    target.dispatchEvent(new Event('scroll', { bubbles: target === document }));
  }
  scroller.scrollTo({ top: bottom, behavior: 'instant' });
}

function isInViewport(element: Element): boolean {
  const { top, bottom } = element.getBoundingClientRect();
  return top >= 0 ? bottom <= innerHeight || top < innerHeight / 2 : bottom > innerHeight / 2;
}
