import type { Step } from '../../../../model/step.js';
import { MAIN } from '../read/roles.js';
import { namesOf, tidy } from '../read/text.js';
import { isShown } from '../read/visibility.js';
import { firstTextIn, labelOfControl, locatorOf } from './naming.js';

// Search boxes, selects and forms: which only ask for something, and how a visitor uses them.

export const SUBMITTER = 'button:not([type="button"], [type="reset"]), input[type="submit"], input[type="image"]';
export const ONE_LINE = 'input:is(:not([type]), [type="text" i], [type="search" i])';
export const ANY_FIELD =
  'input:not([type="hidden"], [type="button"], [type="submit"], [type="image"]), select, textarea';
/** Only a form that keeps or sends something asks for these. */
const PERSONAL = 'textarea, input:is([type="password" i], [type="email" i], [type="file" i], [type="tel" i])';
/** With these a form acts on the rows that are ticked. */
const BULK = 'td [type="checkbox" i], th [type="checkbox" i], select[name*="action" i]:not([name*="transaction" i])';
const SEARCHING =
  /search|query|filter|find|keyword|sort|such|recherch|busca|pesquis|cerca|zoek|szukaj|s[öø]k|поиск|検索|搜索|검색/i;
const MAX_OPTIONS = 4;
const MAX_FILLS = 12;
const WORD = /\p{L}{4,20}|\p{Script=Han}{2}/u;
/** Where the names of records stand, the likeliest first. */
const NAMES = [':is(li, tr, article) :is(h2, h3, a)', 'td, li', 'h2, h3, a', 'h1, p'];
const SAMPLES: Record<string, string> = {
  text: 'Sample',
  search: 'Sample',
  textarea: 'Sample',
  email: 'visitor@example.com',
  url: 'https://example.com/',
  tel: '2025550100',
  number: '1',
  date: '2030-01-15',
  password: 'Sample-words-1',
};

type Field = HTMLInputElement & HTMLSelectElement;

/** Taken from the prototypes, since React watches the element's own property to tell a script's change from a visitor's. */
const setters = [HTMLInputElement, HTMLSelectElement, HTMLTextAreaElement].map(
  (type) => [type, Object.getOwnPropertyDescriptor(type.prototype, 'value')?.set] as const,
);

export function formOf(element: Element): HTMLFormElement | undefined {
  return (element as Field).form ?? undefined;
}

/** A form that is sent by GET, and has fields that could narrow a list. */
export function onlyAsks(form: HTMLFormElement): boolean {
  const isGet = /^(get)?$/i.test(form.getAttribute('method') ?? '') && !form.querySelector('[formmethod]');
  const fields = [...form.querySelectorAll(ANY_FIELD)];
  if (!isGet || fields.length === 0 || form.querySelector(`${PERSONAL}, ${BULK}`)) return false;
  // A form that a script sends has no method either. It often stands in a dialog, with its button outside.
  const isPlain =
    !form.closest('dialog, [role="dialog"], .modal') &&
    (form.querySelector(SUBMITTER) || !form.querySelector(ONE_LINE));
  return Boolean(isPlain) || fields.some(saysSearch);
}

/** It says that it searches, filters or sorts. */
export function saysSearch(field: Element): boolean {
  if (field.matches('[type="search" i], [role="searchbox"], [name="q"], [name="s"]')) return true;
  const form = formOf(field);
  const submitter = form?.querySelector(SUBMITTER);
  const names = [
    field.getAttribute('name'),
    namesOf(field),
    labelOfControl(field),
    submitter && labelOfControl(submitter),
  ];
  return field.closest('search, [role="search"]') !== null || SEARCHING.test(names.join(' '));
}

/** Of a form's fields only the first gets the word, unless another is the search box. */
export function takesWord(field: Element): boolean {
  const form = formOf(field);
  if (field.matches('[readonly]') || !form) return !field.matches('[readonly]') && saysSearch(field);
  if (!onlyAsks(form)) return field.matches('[type="search" i]');
  const lines = [...form.querySelectorAll(ONE_LINE)].filter(isShown);
  return field === (lines.find((one) => one.matches('[type="search" i]')) ?? lines[0]);
}

/** The labels of some options besides the one that is chosen. */
export function otherOptions({ options }: HTMLSelectElement): string[] {
  const others = [...options].filter(
    ({ selected, disabled, hidden, value }) => !selected && !disabled && !hidden && value,
  );
  return others.slice(0, MAX_OPTIONS).map(({ label }) => tidy(label));
}

/** A word that the site's search is likely to know. */
export function wordOfPage(): string {
  const content = document.querySelector(MAIN) ?? document.body;
  for (const selector of NAMES) {
    for (const element of content.querySelectorAll(selector)) {
      const word =
        !element.closest('nav, header, footer, form') && isShown(element) && WORD.exec(firstTextIn(element))?.[0];
      if (word) return word;
    }
  }
  return WORD.exec(document.title)?.[0] ?? 'news';
}

export function enter(field: Element, value: string): void {
  (field as HTMLElement).focus({ preventScroll: true });
  setters.find(([type]) => field instanceof type)?.[1]?.call(field, value);
  for (const type of ['input', 'change']) field.dispatchEvent(new Event(type, { bubbles: true, composed: true }));
}

export function choose(select: HTMLSelectElement, label: string | undefined): void {
  const option = [...select.options].find((one) => tidy(one.label) === label);
  if (option) enter(select, option.value);
}

/** Sends the field's form as Enter does. A search box without a form may have a button beside it, which is returned. */
export function pressEnter(field: Element): Element | undefined {
  const init = { key: 'Enter', code: 'Enter', keyCode: 13, which: 13, bubbles: true, composed: true, cancelable: true };
  const fire = (type: string): boolean => field.dispatchEvent(new KeyboardEvent(type, init));
  const form = formOf(field);
  if (fire('keydown') && fire('keypress') && form && onlyAsks(form)) {
    const submitter = form.querySelector<HTMLElement>(SUBMITTER);
    if (submitter) submitter.click();
    else HTMLFormElement.prototype.requestSubmit.call(form);
  }
  fire('keyup');
  const buttons = form ? [] : [...(field.parentElement?.querySelectorAll(':scope > button') ?? [])];
  return buttons.find((button) => SEARCHING.test(labelOfControl(button)));
}

/** Gives a form's empty fields what lets its handler get past their validation. */
export function fillIn(form: HTMLFormElement): NonNullable<Step['fills']> {
  const isEmpty = (field: Field): boolean => field.value === '' && field.type in SAMPLES && !field.readOnly;
  const fields = [...form.querySelectorAll<Field>(`:is(${ANY_FIELD}):enabled`)].filter(
    (one) => isEmpty(one) && isShown(one),
  );
  return fields.slice(0, MAX_FILLS).map((field) => {
    const value = SAMPLES[/e-?mail/i.test(field.name) ? 'email' : field.type] as string;
    enter(field, value);
    return { locator: locatorOf(field), value };
  });
}
