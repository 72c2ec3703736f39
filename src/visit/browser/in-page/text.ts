import { MAX_TEXT_LENGTH } from '../../../model/limits.js';

/** Folds white space and cuts to the length that a visit keeps. */
export function tidy(text: string | null | undefined, maxLength = MAX_TEXT_LENGTH): string {
  return text
    ? text
        .replace(/[\s\u200b\ufeff]+/g, ' ')
        .trim()
        .slice(0, maxLength)
    : '';
}

/** An element's class and id, in lower case, with camelCase split by hyphens. */
export function namesOf(element: Element): string {
  const names = `${element.getAttribute('class') ?? ''} ${element.getAttribute('id') ?? ''}`;
  return names.length === 1 ? '' : names.replace(/([a-z])([A-Z])/g, '$1-$2').toLowerCase();
}

/** Such as `ul#orders` or `div.spinner`. */
export function labelOf(element: Element): string {
  const id = element.getAttribute('id');
  const name = element.classList[0];
  return tidy(element.localName + (id ? `#${id}` : name ? `.${name}` : ''), 80);
}
