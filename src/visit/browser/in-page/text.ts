import { tidy } from '../../../model/markup.js';

export { tidy };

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
