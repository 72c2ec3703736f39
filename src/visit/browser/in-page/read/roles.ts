import { ALWAYS_LAYOUT_NAME, callsItselfLayout } from '../../../../model/content/markup.js';
import { type Block, LAYOUT, type Loader } from '../../../../model/view.js';
import { isLoadingText } from './loading-text.js';

// What an element is for, told by its tag, its ARIA role and the names that its author gave it.

export const MAIN = 'main, [role="main"]';
export const TEXT_FIELD = 'textarea, input:not([type="checkbox"], [type="radio"], [type="button"], [type="submit"])';
const ERROR_NAME = /(^|[\s_-])(error|failure|failed|fatal|crash|not-found)([\s_-]|$)/;
const ALARM_NAME = /(^|[\s_-])(danger|destructive)([\s_-]|$)/;
const LOADER_NAME =
  /(^|[\s_-])(spinner|loader|preloader|skeleton|shimmer|throbber|circular-progress|animate-(spin|pulse)|fa-spin)([\s_-]|$)|(^|\s)(is-|\w+[-_]+)?loading([-_]+\w+)?(\s|$)|placeholder-(glow|wave)/;

const ROLE_OF_TAG: Record<string, Block['role']> = {
  __proto__: null as never,
  h1: 'heading',
  h2: 'heading',
  h3: 'heading',
  h4: 'heading',
  h5: 'heading',
  h6: 'heading',
  pre: 'code',
  code: 'code',
  kbd: 'code',
  samp: 'code',
  tt: 'code',
  var: 'code',
  blockquote: 'quote',
  q: 'quote',
  td: 'cell',
  th: 'cell',
  dt: 'cell',
  a: 'link',
  button: 'button',
  summary: 'button',
};

/** A table with no header cell and no more rows than this lays out a page, and holds no data. */
const MAX_LAYOUT_ROWS = 4;

export function roleOfTag(element: Element, tag: string): Block['role'] {
  const table = tag === 'td' ? element.closest('table') : null;
  const isLayout = table !== null && table.rows.length <= MAX_LAYOUT_ROWS && table.querySelector('th, thead') === null;
  return isLayout ? undefined : ROLE_OF_TAG[tag];
}

export function areaWithin(outer: Block['area'], element: Element, role: string | null, names: string): Block['area'] {
  if (element.localName === 'main' || role === 'main') return 'main';
  if (outer === LAYOUT || element === document.body || element === document.documentElement) return outer;
  if (ALWAYS_LAYOUT_NAME.test(names)) return LAYOUT;
  if (outer === 'main') return outer;
  const isLayout = callsItselfLayout(element.localName, role, names);
  return isLayout && !element.closest('article, section') && !fillsScreen(element) ? LAYOUT : outer;
}

/** Landing pages put all they have into a header. */
function fillsScreen(element: Element): boolean {
  const { width, height } = element.getBoundingClientRect();
  return width > innerWidth * 0.6 && height > innerHeight * 0.6 && element.localName !== 'footer';
}

export function alarmOf(element: Element, role: string | null, names: string): Block['alarm'] {
  if (element === document.body || element === document.documentElement) return undefined;
  if (ERROR_NAME.test(names)) return 'named';
  return role === 'alert' || role === 'alertdialog' || ALARM_NAME.test(names) ? 'styled' : undefined;
}

export function loaderSign(element: Element, role: string | null, names: string): Loader['sign'] | undefined {
  const tag = element.localName;
  if (tag === 'body' || tag === 'html') return undefined;
  if (role === 'progressbar' || tag === 'progress') {
    return element.hasAttribute('aria-valuenow') || element.hasAttribute('value') ? undefined : 'aria';
  }
  if (element.ariaBusy === 'true' || isLoadingText(element.ariaLabel ?? '')) return 'aria';
  return LOADER_NAME.test(names) || (tag.includes('-') && LOADER_NAME.test(tag)) ? 'name' : undefined;
}

/** The word in these names that sounds like a loader. */
export function loaderWordIn(names: string): string | undefined {
  return LOADER_NAME.exec(names)?.[2];
}
