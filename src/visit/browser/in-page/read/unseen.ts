import type { Link } from '../../../../model/link.js';
import { listensForClicks } from '../watch/input.js';

// References that no visitor follows as they are written.

const DISABLED = '[aria-disabled="true"], [disabled], .disabled, .disabled > a';
const OPENED_BY_VISITORS = 'details, dialog, footer, [popover], [role="menu"], [role="tabpanel"], [role="dialog"]';
/** It ends where a value should follow. */
const OPEN_END = /[/=](undefined|null|false|NaN)?$/;
/** The words that may stand beside a link and belong to it. */
const MAX_LABEL_CHARS = 60;
/** Enough to tell what is usual for a page's links. */
const SAMPLED_LINKS = 50;
const RARE = { slash: 0.1, listener: 0.5 };

export function isUnseen(element: Element, { kind, url, inNavigation }: Link): boolean {
  if (element.localName === 'img') return isBeacon(element as HTMLImageElement);
  if (kind !== 'anchor' || element.localName !== 'a' || !element.isConnected) return false;
  if (element.matches(DISABLED)) return true;
  if (element.checkVisibility({ visibilityProperty: true })) return false;
  if (breaksOff(url)) return true;
  return !inNavigation && (isScripted(element) || isHiddenAlone(element));
}

/** An image that is there to be requested, not to be seen. */
function isBeacon(image: HTMLImageElement): boolean {
  const isTiny = (name: 'width' | 'height'): boolean =>
    /^[0-3](px)?$/.test(image.getAttribute(name) ?? image.style[name]);
  const isHidden = image.hidden === true || image.style.display === 'none';
  return (isTiny('width') && isTiny('height')) || (!image.alt && isHidden);
}

function breaksOff(url: string): boolean {
  if (!OPEN_END.test(url)) return false;
  return !url.endsWith('/') || shareOfLinks(({ href }) => href !== url && href.endsWith('/')) < RARE.slash;
}

/** A script of its own decides where it leads. A router listens on every link, and changes none. */
function isScripted(link: Element): boolean {
  return listensForClicks(link) && shareOfLinks(listensForClicks) < RARE.listener;
}

/** Hidden with no other link beside it, and so not in a menu, a tab or a section that a visitor opens. */
function isHiddenAlone(link: Element): boolean {
  if (link.checkVisibility() || link.closest(OPENED_BY_VISITORS)) return false;
  let hidden = link;
  while (hidden.parentElement && !hidden.parentElement.checkVisibility()) hidden = hidden.parentElement;
  if (hidden.getElementsByTagName('a').length > 1) return false;
  return (hidden.textContent ?? '').trim().length <= (link.textContent ?? '').length + MAX_LABEL_CHARS;
}

/** Among the page's first links into the site, its home page aside. NaN if it has none. */
function shareOfLinks(test: (link: HTMLAnchorElement | HTMLAreaElement) => boolean): number {
  const first = Array.from({ length: Math.min(SAMPLED_LINKS, document.links.length) }, (_, at) => document.links[at]);
  const own = first.flatMap((link) => (link?.origin === location.origin && link.pathname !== '/' ? link : []));
  return own.filter(test).length / own.length;
}
