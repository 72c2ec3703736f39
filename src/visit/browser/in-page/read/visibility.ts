import { getComputedStyle } from '../natives.js';

const SCREEN_MARGIN = 0.05;

/** Whether the element and all in it are out of sight. `thorough` adds the checks that need its box and style. */
export function isHidden(element: Element, thorough: boolean): boolean {
  if (!element.checkVisibility()) return getComputedStyle(element).display !== 'contents';
  if (!thorough) return false;
  const style = getComputedStyle(element);
  if (style.opacity === '0' && element.getAnimations().length === 0) return true;
  if (element === document.documentElement || element === document.body) return false;
  const box = element.getBoundingClientRect();
  if ((box.width <= 1 || box.height <= 1) && style.overflow !== 'visible') return !holdsPane(element);
  if (style.position === 'fixed') {
    return box.right <= 0 || box.bottom <= 0 || box.left >= innerWidth || box.top >= innerHeight;
  }
  if (style.position !== 'absolute') return false;
  if (box.right + scrollX <= 0 || box.bottom + scrollY <= 0 || /^rect\((0|1)px/.test(style.clip)) return true;
  return box.width > 1 && isPushedAside(element, box);
}

/** A closed drawer lies beside the screen or beside the box that clips it. A column of a wide table can be scrolled to. */
function isPushedAside(element: Element, { left, right }: DOMRect): boolean {
  const { body, documentElement } = element.ownerDocument;
  for (let outer = (element as HTMLElement).offsetParent; outer && outer !== body; outer = outer.parentElement) {
    const { overflowX } = getComputedStyle(outer);
    if (overflowX === 'visible') continue;
    const clip = outer.getBoundingClientRect();
    return /hidden|clip/.test(overflowX) && (left >= clip.right - 1 || right <= clip.left + 1);
  }
  return left + scrollX >= documentElement.clientWidth;
}

export function isOutOfFlow(element: Element): boolean {
  const { position } = getComputedStyle(element);
  return position === 'fixed' || position === 'absolute';
}

export function spansScreen(element: Element): boolean {
  const { left, top, right, bottom } = element.getBoundingClientRect();
  const [x, y] = [innerWidth * SCREEN_MARGIN, innerHeight * SCREEN_MARGIN];
  return left <= x && top <= y && right >= innerWidth - x && bottom >= innerHeight - y;
}

/** A box clips only what is laid out in it. One that has no size may hold a pane that is fixed to the screen. */
function holdsPane(element: Element): boolean {
  if (element.childElementCount === 0) return false;
  const root = element.getRootNode() as Document | ShadowRoot;
  return element.contains(root.elementFromPoint(innerWidth / 2, innerHeight / 2));
}

/** `visibility` can be undone further in, so it is asked of the element that holds the text. */
export function showsText(element: Element): boolean {
  return getComputedStyle(element).visibility === 'visible';
}

export function isShown(element: Element): boolean {
  return element.checkVisibility({ visibilityProperty: true }) && !isHidden(element, true);
}

export function areaOf(element: Element): number {
  const { width, height } = element.getBoundingClientRect();
  return Math.round(width * height);
}

export function isRed(element: Element): boolean {
  const [red = 0, green = 0, blue = 0] = /^rgb/.test(getComputedStyle(element).color)
    ? (getComputedStyle(element).color.match(/[\d.]+/g) ?? []).map(Number)
    : [];
  return red >= 130 && green <= red * 0.45 && blue <= red * 0.5;
}

export function isMonospaced(element: Element): boolean {
  return /mono|courier/i.test(getComputedStyle(element).fontFamily);
}
