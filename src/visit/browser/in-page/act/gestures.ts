import type { Point } from '../../protocol.js';
import { parentOf } from '../read/tree.js';
import { isShown } from '../read/visibility.js';

export function hover(element: Element): void {
  for (const type of ['pointerover', 'mouseover', 'pointermove', 'mousemove']) fire(element, type);
  for (let around: Element | undefined = element; around; around = parentOf(around)) {
    for (const type of ['pointerenter', 'mouseenter']) fire(around, type, false);
  }
}

export function click(element: Element): void {
  for (const type of ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click']) fire(element, type);
}

/** Where the mouse has to go: to the control, or while that is hidden, to the menu that holds it. */
export function pointFor(control: Element): Point | undefined {
  const label = [...((control as HTMLInputElement).labels ?? [])].find(isShown);
  const goal = isInSight(control) ? control : (label ?? control);
  let element: Element | undefined = goal;
  while (element && !isInSight(element)) element = parentOf(element);
  if (!element) return undefined;
  element.scrollIntoView({ block: 'nearest', inline: 'nearest', behavior: 'instant' });
  if (!isHit(element)) element.scrollIntoView({ block: 'center', inline: 'center', behavior: 'instant' });
  return { ...middleOf(element), over: element !== goal ? 'menu' : isHit(element) ? 'control' : 'cover' };
}

function isInSight(element: Element): boolean {
  return isShown(element) && element.getClientRects().length > 0;
}

/** A click there would reach it, and no other control inside it. */
function isHit(element: Element): boolean {
  const { x, y } = middleOf(element);
  const hit = (element.getRootNode() as Document | ShadowRoot).elementFromPoint(x, y);
  const inner = hit?.closest('a[href], button, input, select');
  return element.contains(hit) && (!inner || inner.contains(element));
}

function middleOf(element: Element): { x: number; y: number } {
  const { left, top, width, height } = element.getClientRects()[0] ?? element.getBoundingClientRect();
  return { x: left + width / 2, y: top + height / 2 };
}

function fire(element: Element, type: string, bubbles = true): void {
  const { x: clientX, y: clientY } = middleOf(element);
  const init = { bubbles, composed: bubbles, cancelable: true, view: window, detail: 1, clientX, clientY };
  // The mouse's own id, which a handler may capture.
  const pointer = { pointerType: 'mouse', pointerId: 1, isPrimary: true };
  element.dispatchEvent(new (type.startsWith('mouse') ? MouseEvent : PointerEvent)(type, { ...init, ...pointer }));
}
