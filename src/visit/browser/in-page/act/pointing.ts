import type { Pointer } from '../../../../model/view.js';
import { LINKING, linksOf } from '../read/links.js';
import { MAIN } from '../read/roles.js';
import { parentOf, queryAll } from '../read/tree.js';
import { readView } from '../read/view.js';
import { isShown } from '../read/visibility.js';

export const MARKER = 'rendercrawl-marker';
const MARGIN_PX = 6;
/** An empty container has no height of its own. */
const MIN_SIZE_PX = 28;

/** The control of the last step of --click. */
export const pressed: { element?: Element } = {};

export function point(pointer: Pointer): boolean {
  let element = find(pointer);
  // A link in a closed menu is shown by the menu.
  while (element && !(isShown(element) && element.getClientRects().length > 0)) element = parentOf(element);
  if (!element || element === document.body || element === document.documentElement) return false;
  const { top, bottom } = element.getBoundingClientRect();
  if (top < 0 || bottom > innerHeight) element.scrollIntoView({ block: 'center', behavior: 'instant' });
  outline(element);
  return true;
}

function find(pointer: Pointer): Element | undefined {
  if (pointer.to === 'link') {
    const address = (url: string): string => url.replace(/#(?![/!]).*/, '');
    const all = queryAll(LINKING).map((element) => ({ element, urls: linksOf(element).map(({ url }) => url) }));
    const exact = all.filter(({ urls }) => urls.includes(pointer.value));
    const loose = all.filter(({ urls }) => urls.map(address).includes(address(pointer.value)));
    const elements = [...exact, ...loose].map(({ element }) => element);
    return elements.find(isShown) ?? elements[0];
  }
  if (pointer.to === 'control') return pressed.element;
  if (pointer.to === 'content') return document.querySelector(MAIN) ?? undefined;
  const { runs, elements } = readView([]);
  if (pointer.to !== 'text') return elements[pointer.to];
  const element = runs.find(
    ({ text }) => text !== '' && (text.startsWith(pointer.value) || pointer.value.startsWith(text)),
  )?.element;
  return element?.closest('[role="alert"]') ?? element;
}

/** A box of our own in the top layer, which no style or overflow of the page can hide. */
function outline(element: Element): void {
  const box = element.getBoundingClientRect();
  const owner = element.ownerDocument;
  const left = Math.max(0, box.left - MARGIN_PX);
  const top = Math.max(0, box.top - MARGIN_PX);
  const marker = owner.createElement(MARKER);
  marker.style.cssText = `all: initial; position: fixed; box-sizing: border-box; z-index: 2147483647;
    left: ${left}px; top: ${top}px; border: 3px solid #e11d48; border-radius: 6px; box-shadow: 0 0 0 3px #fffc;
    width: ${Math.min(Math.max(box.width + 2 * MARGIN_PX, MIN_SIZE_PX), innerWidth - left)}px;
    height: ${Math.min(Math.max(box.height + 2 * MARGIN_PX, MIN_SIZE_PX), innerHeight - top)}px`;
  marker.popover = 'manual';
  owner.documentElement.append(marker);
  marker.showPopover();
}
