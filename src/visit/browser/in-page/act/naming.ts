import type { Locator } from '../../../../model/step.js';
import { textOf } from '../read/links.js';
import { tidy } from '../read/text.js';
import { parentOf, queryAll } from '../read/tree.js';
import { isShown } from '../read/visibility.js';

// What a visitor, and a Playwright test, would call an element.

const FIELD = 'input:not([type="button"], [type="submit"], [type="image"]), select, textarea';
/** What a branch of a tree or a menu holds once it is open is no part of its label. */
const NESTED = 'ul, ol, [role="group"], [role="menu"]';
const MAX_BESIDE = { levels: 3, chars: 60 };
const ROLE_OF_TAG: Record<string, string> = { button: 'button', select: 'combobox', textarea: 'textbox' };
const ROLE_OF_INPUT: Record<string, string> = {
  search: 'searchbox',
  checkbox: 'checkbox',
  radio: 'radio',
  button: 'button',
  submit: 'button',
  text: 'textbox',
  email: 'textbox',
};
const IN_PLAIN_WORDS: Record<string, string> = {
  menuitem: 'menu item',
  menuitemcheckbox: 'menu item',
  menuitemradio: 'menu item',
  treeitem: 'branch',
  columnheader: 'column header',
  combobox: 'list',
  searchbox: 'search box',
  textbox: 'field',
  radio: 'option',
};
const KNOWN_TO_VISITORS = /^(button|link|tab|checkbox|switch|option)$/;

export function labelOfControl(element: Element): string {
  const given = tidy(element.getAttribute('aria-label'));
  if (element.matches(FIELD)) return given || labelOfField(element as HTMLInputElement);
  const text = (element.querySelector(NESTED) ? firstTextIn(element) : textOf(element)) || valueOf(element);
  // An arrow or a cross says less than its label.
  return /[\p{L}\p{N}]/u.test(text) ? text : given || text;
}

/** The first words around a control that has none, such as the name of the branch that an arrow opens. */
export function textBeside(element: Element): string | undefined {
  let around = parentOf(element);
  for (let level = 0; around && level < MAX_BESIDE.levels; level++, around = parentOf(around)) {
    const text = firstTextIn(around);
    if (text) return text.slice(0, MAX_BESIDE.chars);
  }
  return undefined;
}

export function roleInPlainWords(element: Element): string {
  const role = ariaRoleOf(element) ?? '';
  if (element.localName === 'summary') return 'section';
  if (element.localName === 'th') return 'column header';
  return IN_PLAIN_WORDS[role] ?? (KNOWN_TO_VISITORS.test(role) ? role : element.localName === 'a' ? 'link' : 'control');
}

export function locatorOf(element: Element): Locator {
  const [role, name] = [ariaRoleOf(element), plainNameOf(element)];
  if (!role || !name) return { css: pathTo(element) };
  const isAlike = (other: Element): boolean =>
    other === element || (ariaRoleOf(other) === role && plainNameOf(other) === name && isShown(other));
  return { role, name, nth: queryAll('a, button, input, select, textarea, [role]').filter(isAlike).indexOf(element) };
}

function ariaRoleOf(element: Element): string | undefined {
  if (element.role) return element.role;
  if (element.localName === 'input') return ROLE_OF_INPUT[(element as HTMLInputElement).type];
  return element.matches('a[href]') ? 'link' : ROLE_OF_TAG[element.localName];
}

/** Its accessible name, where that is plain to see. */
function plainNameOf(element: Element): string | undefined {
  if (element.hasAttribute('aria-labelledby')) return undefined;
  const given = tidy(element.getAttribute('aria-label'));
  if (given || element.matches(FIELD)) return given;
  return element.childElementCount === 0 ? tidy(element.textContent) || valueOf(element) : undefined;
}

/** Playwright's descendant combinator also reaches into shadow roots. */
function pathTo(element: Element): string {
  const { id, localName, parentElement } = element;
  const name = element.matches(FIELD) && element.getAttribute('name');
  const isSteady = (selector: string): boolean => !/\d/.test(selector) && queryAll(selector).length === 1;
  const own = [id && `#${CSS.escape(id)}`, name && `${localName}[name="${CSS.escape(name)}"]`].find(
    (selector) => selector && isSteady(selector),
  );
  const parent = parentOf(element);
  if (own || !parent || /^(body|main)$/.test(localName)) return own || localName;
  const siblings = [...(element.parentNode as ParentNode).children].filter((one) => one.localName === localName);
  const place = siblings.length > 1 ? `:nth-of-type(${siblings.indexOf(element) + 1})` : '';
  return `${pathTo(parent)}${parentElement ? ' > ' : ' '}${localName}${place}`;
}

function labelOfField({ labels, placeholder, title, name }: HTMLInputElement): string {
  return (labels?.[0] && firstTextIn(labels[0])) || tidy(placeholder || title || name);
}

function valueOf(element: Element): string {
  return tidy(element.getAttribute('value'));
}

export function firstTextIn(element: Element): string {
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const isWords = /[\p{L}\p{N}]/u.test(node.nodeValue ?? '') && !node.parentElement?.closest('script, style, option');
    if (isWords) return tidy(node.nodeValue);
  }
  return '';
}
