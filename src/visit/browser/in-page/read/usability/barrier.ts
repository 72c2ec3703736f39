import type { Obstacle } from '../../../../../model/view.js';
import { getComputedStyle } from '../../natives.js';
import { handlesClicks } from '../../watch/input.js';
import { labelOf, tidy } from '../text.js';
import { shadowRootOf } from '../tree.js';
import { isShown, spansScreen } from '../visibility.js';
import { walkPage } from '../walk.js';

const CONTROL =
  'a[href], button, input, select, textarea, summary, iframe, [role="button"], [role="link"], [role="tab"], [onclick]';
/** Escape closes these, or a visitor expects to answer them. */
const DIALOG = 'dialog[open], [role="dialog"], [role="alertdialog"], [aria-modal="true"], :popover-open';
const BAR = 'header, nav, [role="banner"], [role="navigation"]';
const MAX_BAR_SHARE = 0.25;
/** Dialogs are put at the end of a page, so controls are looked for at both ends. */
const MAX_SEARCHED = 150;
const MAX_LABEL_CHARS = 60;

/** Something that takes every click in place of the page's controls, and offers no way to close it. */
export function findBarrier(): Obstacle | undefined {
  // Most pages are cleared here, with no hit test but this one.
  const barrier = barrierAt(document.elementFromPoint(innerWidth / 2, innerHeight / 2));
  if (!barrier) return undefined;
  const all = [...document.querySelectorAll(CONTROL)];
  const searched = all.length > MAX_SEARCHED * 2 ? [...all.slice(0, MAX_SEARCHED), ...all.slice(-MAX_SEARCHED)] : all;
  const covered: Element[] = [];
  const isDeaf = whyDeaf(barrier) !== undefined;
  for (const control of searched) {
    const hit = control !== barrier && isShown(control) && hitOn(control);
    if (!hit) continue;
    if (control.contains(hit)) {
      if (!liesInBar(control)) return undefined;
    } else if (barrier.contains(control) ? isDeaf && !barrier.contains(hit) : barrier.contains(hit))
      covered.push(control);
  }
  const [first] = covered;
  if (!first || mayGoAway(barrier)) return undefined;
  const text = tidy(first.textContent || first.getAttribute('aria-label'), MAX_LABEL_CHARS) || undefined;
  return { kind: 'covered', element: labelOf(barrier), style: whyDeaf(barrier), text };
}

/** A layer over the whole screen, or a wrapper that ignores clicks and lets them fall through to what lies around it. */
function barrierAt(hit: Element | null): Element | undefined {
  for (let box = hit; box && box !== document.body; box = box.parentElement) {
    if (/fixed|absolute/.test(getComputedStyle(box).position) && spansScreen(box)) return box;
  }
  const wrappers = [document.body, ...document.querySelectorAll('body > *, body > * > main')];
  return wrappers.find((wrapper) => whyDeaf(wrapper) && hit?.contains(wrapper) && wrapper.querySelector(CONTROL));
}

function whyDeaf(element: Element): string | undefined {
  if (element.hasAttribute('inert')) return 'inert';
  return getComputedStyle(element).pointerEvents === 'none' ? 'pointer-events: none' : undefined;
}

function hitOn(control: Element): Element | null {
  const box = control.getClientRects()[0];
  return box && box.width > 1 ? document.elementFromPoint(box.left + box.width / 2, box.top + box.height / 2) : null;
}

/** A header may stay on top of a stray backdrop. */
function liesInBar(control: Element): boolean {
  const bar = control.closest(BAR);
  return bar !== null && bar.getBoundingClientRect().height <= innerHeight * MAX_BAR_SHARE;
}

/** It fades, or there is something to press or to answer on top of the page. A backdrop with nothing on it is no dialog. */
function mayGoAway(barrier: Element): boolean {
  const ends = ({ effect, playState }: Animation): boolean =>
    playState === 'running' && effect?.getComputedTiming().iterations !== Number.POSITIVE_INFINITY;
  if (barrier.getAnimations().some(ends)) return true;
  const isOnTop = (element: Element): boolean => isShown(element) && element.contains(hitOn(element));
  if ([...document.querySelectorAll(DIALOG)].some((dialog) => isOnTop(dialog) && hasContent(dialog))) return true;
  const around = [...document.querySelectorAll('body > *')].filter((one) => !one.contains(barrier) && isOnTop(one));
  const shown = [barrier, ...around].flatMap((box) => [box, ...box.querySelectorAll('*')].slice(0, MAX_SEARCHED));
  const offersPress = (element: Element): boolean =>
    shadowRootOf(element) !== undefined ||
    ((handlesClicks(element) || getComputedStyle(element).cursor === 'pointer') && isOnTop(element));
  return shown.some((element) => offersPress(element) && (element !== barrier || hasContent(barrier)));
}

function hasContent(element: Element): boolean {
  return walkPage(element).runs.length > 0;
}
