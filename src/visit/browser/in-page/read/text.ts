import { namesFrom, tidy } from '../../../../model/content/markup.js';

export { tidy };

export function namesOf(element: Element): string {
  return namesFrom(element.getAttribute('class'), element.getAttribute('id'));
}

/** Such as `ul#orders` or `div.spinner`. */
export function labelOf(element: Element): string {
  const id = element.getAttribute('id');
  const name = element.classList[0];
  return tidy(element.localName + (id ? `#${id}` : name ? `.${name}` : ''), 80);
}
