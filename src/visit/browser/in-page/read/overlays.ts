import type { Block } from '../../../../model/view.js';
import { getComputedStyle } from '../natives.js';
import { MAIN, TEXT_FIELD } from './roles.js';

interface Covered {
  element: Element;
  role?: Block['role'];
  overlay?: Block['overlay'];
}

const MODAL = 'dialog, [aria-modal="true"]';
const DIALOG = `${MODAL}, [role="dialog"], [role="alertdialog"]`;
/** A fixed box that is larger or holds more is a pane of the application. */
const MAX_BANNER = { shareOfScreen: 0.4, runs: 20 };
const MOSTLY = 0.7;
const TRANSLUCENT = /^rgba\(.*, 0\.\d+\)$|\/ 0\.\d+\)$/;

/** Marks the runs from `start` on, if the element that holds them lies on top of the page. */
export function markOverlay(element: Element, runs: Covered[], start: number): void {
  if (!liesOnTop(element, runs.length - start) || element.querySelector(MAIN)) return;
  if (isNavigation(element, runs.slice(start)) || isForm(runs.slice(start))) return;
  const { left, right, top, bottom } = element.getBoundingClientRect();
  const [x, y] = [innerWidth / 2, innerHeight / 2];
  const overlay = left < x && right > x && top < y && bottom > y ? 'dialog' : 'banner';
  for (const run of runs.slice(start)) run.overlay ??= overlay;
}

function liesOnTop(element: Element, runs: number): boolean {
  if (element.matches(DIALOG)) return element.matches(MODAL) || isLifted(element);
  if (runs > MAX_BANNER.runs) return false;
  const { position, backgroundColor } = getComputedStyle(element);
  if (position !== 'fixed') return false;
  const { width, height } = element.getBoundingClientRect();
  return width * height <= MAX_BANNER.shareOfScreen * innerWidth * innerHeight || TRANSLUCENT.test(backgroundColor);
}

/** It is out of the page's flow, by itself or in a wrapper. A note with buttons in it may have a dialog's role too. */
function isLifted(element: Element): boolean {
  if (/absolute|fixed|sticky/.test(getComputedStyle(element).position)) return true;
  const wrapper = element.parentElement;
  return wrapper !== null && wrapper.textContent?.trim() === element.textContent?.trim() && isLifted(wrapper);
}

/** A bar that stays in place, and is mostly links. */
function isNavigation(element: Element, runs: Covered[]): boolean {
  return !element.matches(DIALOG) && runs.filter(({ role }) => role === 'link').length > runs.length * MOSTLY;
}

/** A form to fill in is what the visitor came for, wherever it stands. One field is an invitation to a newsletter. */
export function isForm(runs: Covered[]): boolean {
  const fields = runs.filter(({ element }) => element.matches(TEXT_FIELD));
  return fields.length > 1 || fields.some(({ element }) => element.matches('[type="password"], textarea'));
}
