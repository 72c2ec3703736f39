import { hashOf } from '../../../../model/fingerprint.js';
import { type Block, LAYOUT } from '../../../../model/view.js';
import type { Control } from '../../protocol.js';
import { getComputedStyle, Map, WeakSet, wrap } from '../natives.js';
import { textOf } from '../read/links.js';
import { areaWithin, MAIN } from '../read/roles.js';
import { namesOf, tidy } from '../read/text.js';
import { parentOf, queryAll } from '../read/tree.js';
import { isShown } from '../read/visibility.js';
import { listensForClicks } from '../watch/input.js';

export interface FoundControl extends Omit<Control, 'shape' | 'inLayout'> {
  element: Element;
  gesture: 'click' | 'hover';
}

const roles = (names: string): string => names.replace(/\w+/g, '[role="$&"]');
const CLICKABLE = `button, summary, input[type="button"], a[href], [aria-expanded], ${roles('button, link, menuitem, tab, treeitem')}`;
const OPENER = '[aria-haspopup], [aria-expanded], [role="tab"]';
/** These change a setting or take input; they lead nowhere. */
const INERT = `:disabled, [aria-disabled="true"], [aria-pressed], [aria-checked], input:not([type="button"]), label, select, option, textarea, [contenteditable], video, audio, ${roles('checkbox, radio, switch, slider, combobox, listbox, option, columnheader, menuitemcheckbox, menuitemradio')}`;
/** What is hidden in a menu is shown by a style sheet, on a hover that no script can imitate. */
const MENU = 'nav, header, [role="menu"], [role="navigation"], [class*="menu" i], [class*="dropdown" i]';
/** A listener around one of these serves the whole page. */
const LANDMARK = 'main, nav, h1';
/** Styles are looked up for this many elements. */
const MAX_STYLED_ELEMENTS = 5000;

const listening = { click: new WeakSet<EventTarget>(), hover: new WeakSet<EventTarget>() };

export function watchListeners(): void {
  wrap(EventTarget.prototype, 'addEventListener', (proceed, [type], target) => {
    if (target && /^(click|(mouse|pointer)(down|up))$/.test(type)) listening.click.add(target);
    if (target && /^(mouse|pointer)(enter|over)$/.test(type)) listening.hover.add(target);
    return proceed();
  });
}

/** What a visitor could click or hover over, apart from plain links. Frames are pages of their own. */
export function findControls(): FoundControl[] {
  const found: FoundControl[] = [];
  const counts = new Map<string, number>();
  const elements = queryAll('*').filter((element) => element.ownerDocument === document);
  for (const [index, element] of elements.entries()) {
    const gestures: FoundControl['gesture'][] = [];
    if (takesHover(element)) gestures.push('hover');
    if (takesClick(element) || (index < MAX_STYLED_ELEMENTS && startsPointer(element))) gestures.push('click');
    if (gestures.length === 0 || !isUsable(element)) continue;
    const label = textOf(element) || tidy(element.getAttribute('value'));
    for (const gesture of gestures) {
      const kind = `${gesture} ${element.localName} ${label}`;
      const nth = counts.get(kind) ?? 0;
      counts.set(kind, nth + 1);
      const hints = tidy(`${element.getAttribute('aria-label') ?? ''} ${namesOf(element)}`);
      found.push({ key: `${nth} ${kind}`, label, hints, element, gesture });
    }
  }
  return found;
}

/** Where a control stands. Classes are left out, since they change with its state. */
export function placeOf({ element, gesture }: FoundControl): Pick<Control, 'shape' | 'inLayout'> {
  const path: Element[] = [];
  for (let around: Element | undefined = element; around; around = parentOf(around)) path.unshift(around);
  const area = path.reduce<Block['area']>((outer, one) => areaWithin(outer, one, one.role, namesOf(one)), 'other');
  const isBesideMain = area === 'other' && document.querySelector(MAIN) !== null;
  const shape = hashOf(`${gesture} ${path.map(({ localName, role }) => localName + (role ?? '')).join(' ')}`);
  return { shape, inLayout: area === LAYOUT || isBesideMain };
}

/** It leads somewhere by its href, and so is known without a click. */
export function isPlainLink(element: Element): element is HTMLAnchorElement {
  return element.localName === 'a' && !/^\s*(#!?\s*$|$|javascript:)/i.test(element.getAttribute('href') ?? '');
}

function takesClick(element: Element): boolean {
  if (element.matches(CLICKABLE)) return true;
  const { onclick, onmousedown } = element as HTMLElement;
  return (
    Boolean(onclick || onmousedown || listening.click.has(element) || listensForClicks(element)) &&
    !element.querySelector(LANDMARK)
  );
}

function takesHover(element: Element): boolean {
  const { onmouseenter, onmouseover } = element as HTMLElement;
  // React listens at its root, and keeps each element's handlers in a property.
  const propsName = Object.keys(element).find((name) => name.startsWith('__reactProps'));
  const props = propsName && Reflect.get(element, propsName);
  const byReact = props && (props.onMouseEnter || props.onMouseOver || props.onPointerEnter);
  return (
    Boolean(onmouseenter || onmouseover || byReact || listening.hover.has(element)) &&
    !element.querySelector('main, h1')
  );
}

/** The cursor is inherited, so only the outermost element counts. */
function startsPointer(element: Element): boolean {
  const points = (one?: Element): boolean => one !== undefined && getComputedStyle(one).cursor === 'pointer';
  return points(element) && !points(parentOf(element));
}

/** A framework listens at its root for every event there is. */
function holdsWholePage(element: Element): boolean {
  if (element.parentElement !== document.body || element.querySelector(CLICKABLE) === null) return false;
  return element.querySelectorAll(CLICKABLE).length * 2 > document.querySelectorAll(CLICKABLE).length;
}

function isUsable(element: Element): boolean {
  if (element === document.body || element === document.documentElement || element.closest(INERT)) return false;
  if (!element.matches(CLICKABLE) && holdsWholePage(element)) return false;
  const button = element.closest('button');
  if (button?.form && button.type !== 'button') return false;
  const link = element.closest('a');
  if (link?.matches('[data-method], [data-turbo-method], [download]')) return false;
  if (link && isPlainLink(link) && !element.matches(OPENER)) return false;
  return isShown(element) || element.closest(MENU) !== null;
}
