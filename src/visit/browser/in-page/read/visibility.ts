import { getComputedStyle } from '../natives.js';

/** Whether the element and all in it are out of sight. `thorough` adds the checks that need its box and style. */
export function isHidden(element: Element, thorough: boolean): boolean {
  if (!element.checkVisibility()) return getComputedStyle(element).display !== 'contents';
  if (!thorough) return false;
  const style = getComputedStyle(element);
  if (style.opacity === '0' && element.getAnimations().length === 0) return true;
  if (element === document.documentElement || element === document.body) return false;
  const box = element.getBoundingClientRect();
  if ((box.width <= 1 || box.height <= 1) && style.overflow !== 'visible') return !holdsPane(element);
  if (style.position === 'fixed')
    return box.right <= 0 || box.bottom <= 0 || box.left >= innerWidth || box.top >= innerHeight;
  if (style.position !== 'absolute') return false;
  return box.right + scrollX <= 0 || box.bottom + scrollY <= 0 || /^rect\((0|1)px/.test(style.clip);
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
