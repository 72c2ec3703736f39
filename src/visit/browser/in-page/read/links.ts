import { callsItselfMenu, MENU_REACH, referencesOf, tidy } from '../../../../model/content/markup.js';
import { MAX_LINKS_PER_PAGE, MAX_PAGE_BYTES } from '../../../../model/limits.js';
import type { Link } from '../../../../model/link.js';
import { decoded } from '../../../../model/url/url.js';
import { linkKey } from '../../reading/link-lists.js';
import { Map, URL } from '../natives.js';
import { handlesClicks } from '../watch/input.js';
import { isUnseen } from './unseen.js';
import { isShown } from './visibility.js';

export const LINKING =
  'a, area, form, [formaction], iframe, frame, meta[http-equiv="refresh" i], img, image, source, video, audio, track, ' +
  'embed, object, input[type="image"], script[src], link[href], [style*="url("]';

const NAVIGATION = 'nav, header, [role="navigation"], [role="banner"]';
/** Set once links have been left out. */
export const linkLimit = { isReached: false };

/** Every http(s) reference of these elements, each combination of kind, URL and text once. */
export function collectLinks(elements: Element[]): Link[] {
  const links: Link[] = [];
  const seen = new Map<string, Link>();
  const lists = new Map<Element, number>();
  // Under a long `<base>`, the links can be far larger than their page.
  let chars = 0;
  for (const element of elements) {
    for (const link of linksOf(element)) {
      const key = linkKey(link);
      const earlier = seen.get(key);
      if (earlier?.unseen && !isUnseen(element, link)) earlier.unseen = undefined;
      if (earlier) continue;
      seen.set(key, link);
      chars += link.url.length;
      if (links.length === MAX_LINKS_PER_PAGE || chars > MAX_PAGE_BYTES) {
        linkLimit.isReached = true;
        return links;
      }
      if (link.kind === 'anchor' && element.closest(NAVIGATION)) link.inNavigation = true;
      else if (link.kind === 'anchor' && isInMenu(element)) link.inMenu = true;
      const list = link.kind === 'anchor' && !link.inNavigation && element.closest('ul, ol');
      if (list) link.list = lists.get(list) ?? lists.set(list, lists.size).get(list);
      if (isUnseen(element, link)) link.unseen = true;
      if (link.href?.startsWith('#') && (handlesClicks(element) || awaitsScript(element, link))) link.hasHandler = true;
      links.push(link);
    }
  }
  return links;
}

function isInMenu(link: Element): boolean {
  let around: Element | null = link;
  for (let steps = 0; around && steps <= MENU_REACH; steps++, around = around.parentElement) {
    if (callsItselfMenu(around.localName, around.getAttribute('role'), around.getAttribute('class'))) return true;
  }
  return false;
}

/** A script that shows a banner also handles its links, often by a listener further out or one that it adds only then. */
function awaitsScript(element: Element, { inNavigation, inMenu }: Link): boolean {
  if (inNavigation || inMenu || document.scripts.length === 0) return false;
  return !element.checkVisibility({ visibilityProperty: true }) && !element.closest('details');
}

export function linksOf(element: Element): Link[] {
  const references = referencesOf({
    tag: element.localName,
    attribute: (name) => element.getAttribute(name),
    text: () => textOf(element),
    isShown: () => isShown(element),
    isInMedia: () => element.closest('video, audio') !== null,
    formMethod: () => (element as HTMLButtonElement).form?.getAttribute('method'),
  });
  const links: Link[] = [];
  for (const { kind, href, text, method, confirms } of references) {
    const parsed = kind === 'anchor' && (element as HTMLAnchorElement).href;
    const url = typeof parsed === 'string' ? parsed : resolve(href, element);
    if (/^https?:/.test(url))
      links.push({ kind, text, href: tidy(href), method, confirms, url: withPlainFragment(url) });
  }
  return links;
}

/** Hash routers have no fragment left for a place on the page, so some write `#/guide?id=setup`. That is no new page. */
function withPlainFragment(url: string): string {
  const [, route, id] = url.includes('?id=') ? (/^(.*#!?\/[^?]*)\?id=([^&#]+)$/.exec(url) ?? []) : [];
  const isHeading = id !== undefined && /^h[1-6]$/.test(document.getElementById(decoded(id))?.localName ?? '');
  return isHeading && location.href.split('?id=')[0] === route ? `${route}#${id}` : url;
}

export function textOf(element: Element): string {
  const labelled = (): string | null | undefined =>
    element.getAttribute('aria-label') ??
    element.getAttribute('alt') ??
    element.querySelector('img[alt]')?.getAttribute('alt') ??
    element.getAttribute('title');
  return tidy(element.textContent) || tidy(labelled());
}

export function resolve(href: string, node: Node): string {
  if (!URL.canParse(href, node.baseURI)) return '';
  const owner = node.ownerDocument ?? (node as Document);
  if (owner.characterSet === 'UTF-8') return new URL(href, node.baseURI).href;
  // Only an element encodes a query in the page's own encoding.
  return Object.assign(owner.createElement('a'), { href }).href;
}
