import type { Obstacle } from '../../../../../model/view.js';
import { getComputedStyle } from '../../natives.js';
import { takesWheel } from '../../watch/input.js';
import { labelOf, tidy } from '../text.js';
import { parentOf } from '../tree.js';
import { isShown } from '../visibility.js';
import type { Run } from '../walk.js';

/** This many texts in a row are out of reach, and the last of them by this share of a screen. */
const LOST = { texts: 2, shareOfScreen: 0.15 };
/** A smaller box cuts its text short by design. */
const MIN_PANE_SHARE = 0.7;
const MAX_TEXT_CHARS = 60;
const SCROLLS = /auto|scroll/;
const CLIPS = /hidden|clip/;

/** What keeps a visitor from scrolling to the end of the page's content. */
export function findScrollLock(content: Run[]): Obstacle | undefined {
  const last = content.at(-1);
  if (!last || !isBelowScreen(last.element, LOST.shareOfScreen)) return undefined;
  const lock = lockAround(last.element);
  if (!lock) return undefined;
  const lost = content.slice(-LOST.texts);
  const isLost = ({ element }: Run): boolean => isBelowScreen(element, 0) && lockAround(element)?.box === lock.box;
  if (content.length <= LOST.texts || !lost.every(isLost)) return undefined;
  return { kind: 'unscrollable', element: labelOf(lock.box), style: lock.style, text: tidy(last.text, MAX_TEXT_CHARS) };
}

/** As it stands when the page is at its top, since a script can scroll where a visitor cannot. */
function isBelowScreen(element: Element, byShare: number): boolean {
  let { top } = element.getBoundingClientRect();
  for (let box = parentOf(element); box; box = parentOf(box)) top += box.scrollTop;
  return top >= innerHeight * (1 + byShare) && isShown(element);
}

function lockAround(element: Element): { box: Element; style: string } | undefined {
  const { documentElement: root, body } = document;
  // The screen takes its overflow from the root, or else from the body.
  const ofScreen = getComputedStyle(root).overflowY === 'visible' ? body : root;
  let lock: ReturnType<typeof lockAround>;
  for (let box: Element | undefined = element; box; box = box.assignedSlot ?? parentOf(box)) {
    const { overflowY, position, transform } = getComputedStyle(box);
    // A script moves it, as in a slide show, on a map or with a scroll bar of its own.
    if (takesWheel(box) || transform !== 'none') return undefined;
    if (lock || box === root) continue;
    const isTaller = box !== ofScreen && box.scrollHeight > box.clientHeight + 1;
    const isPane = box.clientHeight >= innerHeight * MIN_PANE_SHARE;
    if (isTaller && SCROLLS.test(overflowY)) return undefined;
    const isCut = isTaller && CLIPS.test(overflowY);
    if (!isCut && position !== 'fixed') continue;
    if (!isPane || box.getBoundingClientRect().top + scrollY >= innerHeight) return undefined;
    if (isCut && box.clientHeight > innerHeight + 1) return undefined;
    lock = { box, style: isCut ? `overflow: ${overflowY}` : 'position: fixed' };
  }
  if (takesWheel(window) || takesWheel(document)) return undefined;
  const { overflowY } = getComputedStyle(ofScreen);
  return lock ?? (CLIPS.test(overflowY) ? { box: ofScreen, style: `overflow: ${overflowY}` } : undefined);
}
