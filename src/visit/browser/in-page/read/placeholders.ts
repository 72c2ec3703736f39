import { looksLikeKey, looseValueIn, markupIn, placeholderIn } from '../../../../model/content/placeholders.js';
import { LAYOUT, type Placeholder } from '../../../../model/view.js';
import { tidy } from './text.js';
import { isMonospaced } from './visibility.js';
import type { Run } from './walk.js';

/** Of each kind. */
const MAX_PLACEHOLDERS = 5;
const MAX_TOKEN_CHARS = 60;
const EDITOR = 'textarea, [contenteditable]';
/** Texts that an application words itself. Others may be a record's. */
const OWN_WORDS = 'button, label, legend, summary, th, [role="button"], [role="tab"]';

export function findPlaceholders(runs: Run[], isAboutCode: boolean): Placeholder[] {
  const prose = runs.filter(({ role }) => role !== 'code' && role !== 'quote');
  const hasEditor = (): boolean => document.querySelector(EDITOR) !== null;
  // A link names another page, whose subject may well be NaN.
  const isName = ({ element, text }: Run): boolean => element.localName === 'a' && text !== 'undefined';
  const values = firstWith(prose, (run) => placeholderIn(run.text, isAboutCode || isName(run)));
  const loose =
    isAboutCode || values.length > 0
      ? []
      : firstWith(prose, ({ text, role }) => (role === 'cell' ? undefined : looseValueIn(text)));
  const markup = isAboutCode ? [] : firstWith(prose, ({ text }) => markupIn(text, hasEditor));
  const keys = isAboutCode ? [] : firstWith(prose, (run) => (isKey(run) ? run.text : undefined));
  return [
    ...values.map(placeholderOf),
    ...loose.map((one): Placeholder => ({ ...placeholderOf(one), isDoubtful: true })),
    ...markup.map((one): Placeholder => ({ ...placeholderOf(one), kind: 'markup' })),
    ...keys.map((one): Placeholder => {
      const isSure = one.element.closest(OWN_WORDS) || (one.role === 'heading' && keys.length > 1);
      return { ...placeholderOf(one), kind: 'key', isDoubtful: isSure ? undefined : true };
    }),
  ];
}

type Found = Run & { token: string };

function firstWith(runs: Run[], tokenIn: (run: Run) => string | undefined): Found[] {
  const found: Found[] = [];
  for (const run of runs) {
    const token = tokenIn(run);
    // Data that is set like code, in a page that is not, is meant to be raw.
    if (token === undefined || (isMonospaced(run.element) && !isMonospaced(document.body))) continue;
    if (!(run.element as HTMLElement).isContentEditable && found.push({ ...run, token }) === MAX_PLACEHOLDERS) break;
  }
  return found;
}

/** A record may be named like a key: in a table, or in its own address. */
function isKey({ text, area, element }: Run): boolean {
  if (!looksLikeKey(text) || element.closest(area === LAYOUT ? 'td' : 'td, dl')) return false;
  return ![location.href, element.closest('a')?.href].some((address) => address?.includes(text));
}

function placeholderOf({ token, text }: Found): Placeholder {
  return { token: token.slice(0, MAX_TOKEN_CHARS), text: tidy(text) };
}
