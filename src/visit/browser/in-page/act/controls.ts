import { hashOf } from '../../../../model/content/fingerprint.js';
import { type Block, LAYOUT } from '../../../../model/view.js';
import type { Control } from '../../protocol.js';
import { getComputedStyle, Map, WeakSet, wrap } from '../natives.js';
import { areaWithin, MAIN } from '../read/roles.js';
import { namesOf, tidy } from '../read/text.js';
import { parentOf, queryAll } from '../read/tree.js';
import { isShown, spansScreen } from '../read/visibility.js';
import { listensForClicks } from '../watch/input.js';
import { ANY_FIELD, formOf, ONE_LINE, onlyAsks, otherOptions, SUBMITTER, saysSearch, takesWord } from './forms.js';
import { labelOfControl, roleInPlainWords, textBeside } from './naming.js';

export interface FoundControl {
  element: Element;
  control: Control;
}

type Use = Pick<Control, 'gesture' | 'value'>;

const roles = (names: string): string => names.replace(/\w+/g, '[role="$&"]');
const CLICKABLE = `button, summary, input[type="button"], input[type="submit"], a[href], [aria-expanded], ${roles('button, link, menuitem, tab, treeitem')}`;
const OPENER = '[aria-haspopup], [aria-expanded], [role="tab"]';
/** These switch something on or off, or pick one of several. */
const TOGGLE = `input[type="checkbox"], input[type="radio"], [aria-pressed], [aria-checked], [aria-sort], ${roles('checkbox, radio, switch, combobox, option, columnheader, menuitemcheckbox, menuitemradio')}`;
const CHOSEN = '[role="option"][aria-selected="true"], [type="radio"]:checked, [role="radio"][aria-checked="true"]';
const DISABLED = ':disabled, [aria-disabled="true"], [inert]';
/** A click on these, or on what is in them, only gives them the focus. */
const TAKES_INPUT = `input:not([type="button"], [type="submit"]), label, select, textarea, [contenteditable], video, audio, ${roles('slider, listbox')}`;
/** What is hidden in a menu is shown by a style sheet, on a hover that no script can imitate. */
const MENU = 'nav, header, [role="menu"], [role="navigation"], [class*="menu" i], [class*="dropdown" i]';
const WAYS = `nav, aside, ${roles('navigation, menubar, tree, treeitem, link')}, [class*="tree" i], [class*="sidebar" i]`;
/** A field in one of these belongs to a record. */
const RECORD = 'tbody tr, [role="row"], [role="dialog"], dialog';
/** A listener around one of these serves the whole page. */
const LANDMARK = 'main, nav, h1';
/** Styles are looked up for this many elements. */
const MAX_STYLED_ELEMENTS = 5000;

const MAX_LABEL_CHARS = 200;

const listening = { click: new WeakSet<EventTarget>(), hover: new WeakSet<EventTarget>() };
/** Every router has to follow the Back button. */
export const router = { isThere: false };

export function watchListeners(): void {
  wrap(EventTarget.prototype, 'addEventListener', (proceed, [type], target) => {
    if (target && /^(click|(mouse|pointer)(down|up))$/.test(type)) listening.click.add(target);
    if (target && /^(mouse|pointer)(enter|over)$/.test(type)) listening.hover.add(target);
    if (/^(popstate|hashchange|navigate)$/.test(type)) router.isThere = true;
    return proceed();
  });
}

/** What a visitor could click, hover over, type into or choose from, apart from plain links. Frames are pages of their own. */
export function findControls(): FoundControl[] {
  const found: FoundControl[] = [];
  const counts = new Map<string, number>();
  const places = new Map<Element, Place>();
  const hasMain = document.querySelector(MAIN) !== null;
  const elements = queryAll('*').filter((element) => element.ownerDocument === document);
  for (const [index, element] of elements.entries()) {
    const uses = usesOf(element, index < MAX_STYLED_ELEMENTS);
    if (uses.length === 0) continue;
    const label = labelOfControl(element);
    const beside = /[\p{L}\p{N}]/u.test(label) ? undefined : textBeside(element);
    const hints = tidy(`${element.getAttribute('aria-label') ?? ''} ${namesOf(element)}`);
    const { area, path } = placeOf(element, places);
    const inLayout = area === LAYOUT || (area === 'other' && hasMain) || undefined;
    const facts = {
      role: roleInPlainWords(element),
      label,
      beside,
      hints,
      inLayout,
      isOnRecord: element.matches(':is(tbody tr, [role="row"]) :is(button, a, [role="button"])') || undefined,
      kind: kindOf(element),
      button: submitterLabelOf(element),
    };
    for (const use of uses) {
      // An arrow turns as its branch opens, and is known by the branch's name.
      const words = beside ? `(${beside})` : label;
      const name = [use.gesture, element.localName, withoutNumbers(words), use.value ?? []].flat().join(' ');
      const nth = counts.get(name) ?? 0;
      counts.set(name, nth + 1);
      const isInformal = use.gesture === 'hover' || facts.role === 'control' || undefined;
      const control = { ...facts, ...use, isInformal, key: `${nth} ${name}`, shape: hashOf(`${use.gesture}${path}`) };
      found.push({ element, control });
    }
  }
  return found;
}

/** It leads somewhere by its href, and so is known without a click. */
export function isPlainLink(element: Element): element is HTMLAnchorElement {
  return element.localName === 'a' && !/^\s*(#!?\s*$|$|javascript:)/i.test(element.getAttribute('href') ?? '');
}

/** A time or a count in a label changes while the control stays the same. */
function withoutNumbers(label: string): string {
  return label.replace(/\d+([:./-]\d+)+|\(\d+\)/g, '#');
}

interface Place {
  area: Block['area'];
  path: string;
}

/** Classes are left out of the path, since they change with a control's state. */
function placeOf(element: Element | undefined, known: Map<Element, Place>): Place {
  if (!element) return { area: 'other', path: '' };
  let place = known.get(element);
  if (!place) {
    const { area, path } = placeOf(parentOf(element), known);
    const { localName, role } = element;
    place = { area: areaWithin(area, element, role, namesOf(element)), path: `${path} ${localName}${role ?? ''}` };
    known.set(element, place);
  }
  return place;
}

function usesOf(element: Element, isStyled: boolean): Use[] {
  if (element.matches(`select, ${ONE_LINE}`)) {
    if (element.closest(DISABLED) || !isShown(element)) return [];
    if (element.localName === 'input') return takesWord(element) ? [{ gesture: 'search' }] : [];
    return isOfRecord(element)
      ? []
      : otherOptions(element as HTMLSelectElement).map((value) => ({ gesture: 'choose', value }));
  }
  if (element.matches(TOGGLE)) return isUsableToggle(element) ? [{ gesture: 'click' }] : [];
  const isClickable = element.matches(CLICKABLE) || (isStyled && startsPointer(element));
  const uses: Use[] = [];
  if (takesHover(element) && mayOpenMenu(element, isClickable)) uses.push({ gesture: 'hover' });
  if (isClickable || (takesClick(element) && !isContainer(element))) uses.push({ gesture: 'click' });
  return uses.length > 0 && isUsable(element) ? uses : [];
}

/** Elsewhere a hover shows a tooltip, or only lights a row up. */
function mayOpenMenu(element: Element, isClickable: boolean): boolean {
  if (element.closest('[role="tooltip"]')) return false;
  if (element.matches('[aria-haspopup], [aria-expanded]')) return true;
  if (element.matches('[aria-label], [title], [aria-describedby]') || element.closest('svg, td')) return false;
  return liesIn(element, MENU) || !(isClickable || isContainer(element));
}

/** It listens for what is in it, or is the backdrop of a dialog. Nothing about it invites a click. */
function isContainer(element: Element): boolean {
  if (getComputedStyle(element).cursor === 'pointer') return false;
  const isLong = (element.textContent ?? '').length > MAX_LABEL_CHARS;
  return isLong || element.querySelector(`${CLICKABLE}, ${ANY_FIELD}`) !== null || spansScreen(element);
}

function kindOf(element: Element): Control['kind'] {
  const form = formOf(element);
  if (form && element.matches(SUBMITTER)) return 'submitter';
  if (element.matches(`select, ${ONE_LINE}`) || (form && element.matches(TOGGLE)))
    return saysSearch(element) ? 'search' : 'field';
  if (element.matches(TOGGLE))
    return element.matches('[aria-sort], [role="columnheader"]') || saysSearch(element) ? 'search' : 'toggle';
  return liesIn(element, WAYS) ? 'way' : undefined;
}

/** A wrapper of the whole page is often named after the menu or sidebar that it has room for. */
function liesIn(element: Element, selector: string): boolean {
  const around = element.closest(selector);
  return around !== null && around !== document.body && around.querySelector(`body, ${MAIN}`) === null;
}

/** A field is used together with its form's button, which may say that it acts. */
function submitterLabelOf(element: Element): string | undefined {
  const submitter = element.matches('input, select') && formOf(element)?.querySelector(SUBMITTER);
  return submitter ? labelOfControl(submitter) : undefined;
}

/** It is part of what a form would save, or of one row of a table, and so narrows no list. */
function isOfRecord(field: Element): boolean {
  const form = formOf(field);
  return form ? !onlyAsks(form) : field.closest(RECORD) !== null && !saysSearch(field);
}

function isUsableToggle(element: Element): boolean {
  if (element.closest(DISABLED) || element.matches(CHOSEN) || element.querySelector('a[href], input')) return false;
  const isField = element.localName === 'input';
  if (isField ? isOfRecord(element) : element.closest('form[method="post" i], tbody tr')) return false;
  // A styled checkbox is hidden behind its label.
  return isShown(element) || (isField && [...((element as HTMLInputElement).labels ?? [])].some(isShown));
}

function takesClick(element: Element): boolean {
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
  if (element === document.body || element === document.documentElement) return false;
  if (element.closest(`${DISABLED}, ${TAKES_INPUT}, ${TOGGLE}`)) return false;
  if (!element.matches(CLICKABLE) && holdsWholePage(element)) return false;
  const button = element.closest('button, input');
  const form = button && formOf(button);
  if (
    form &&
    !button.matches('[type="button"]') &&
    (button !== element || !button.matches(SUBMITTER) || isSearch(form))
  )
    return false;
  const link = element.closest('a');
  if (link?.matches('[data-method], [data-turbo-method], [download]')) return false;
  if (link && isPlainLink(link) && !element.matches(OPENER)) return false;
  return isShown(element) || liesIn(element, MENU);
}

/** It is sent with each of its fields, so its button needs no press of its own. */
function isSearch(form: HTMLFormElement): boolean {
  return onlyAsks(form) && [...form.querySelectorAll(`select, ${ONE_LINE}`)].some(saysSearch);
}
