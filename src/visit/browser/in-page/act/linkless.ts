import { textOf } from '../read/links.js';
import { queryAll } from '../read/tree.js';

const NAVIGATION = 'nav, [role="navigation"], [role="menubar"]';
const CANDIDATES = `[role="link"], [role="tab"], [role="menuitem"], [aria-haspopup="menu"], [onclick], :is(${NAVIGATION}) :is(button, a:not([href]), a[href="#"])`;
const REAL_LINK = 'a[href]:not([href="#"], [href^="javascript:"])';
const GOES_SOMEWHERE = /location\b|pushState|navigate|window\.open/;
const MAX_NAMED = 3;
const MIN_ICONS = 3;
/** A page may have thousands of rows, and a few of them tell as much. */
const MAX_EXAMINED = 50;

/** The labels of some controls that look like navigation, and behind which no link can be read. */
export function linklessNavigation(roots: (Document | ShadowRoot)[]): string[] | undefined {
  const found = queryAll(CANDIDATES, roots).slice(0, MAX_EXAMINED).filter(isLinkless);
  const labels = [...new Set(found.map(textOf).filter(Boolean))].slice(0, MAX_NAMED);
  return labels.length > 0 ? labels : undefined;
}

function isLinkless(control: Element): boolean {
  if (control.closest(`${REAL_LINK}, form, [aria-selected="true"], [aria-pressed], :disabled`)) return false;
  if (control.querySelector(REAL_LINK) || !control.checkVisibility()) return false;
  if (control.role === 'link' || GOES_SOMEWHERE.test(control.getAttribute('onclick') ?? '')) return true;
  // What it opens is in the document already, links and all.
  if (document.getElementById(control.getAttribute('aria-controls') ?? '')?.firstElementChild) return false;
  if (control.parentElement?.querySelector(`:scope > :not(a) ${REAL_LINK}`)) return false;
  if (control.role === 'tab') return control.closest(`${NAVIGATION}, header`) !== null && !switchesPanel(control);
  if (control.role === 'menuitem') return true;
  const signs = [
    control.matches('[aria-haspopup="menu"]'),
    control.closest(`${NAVIGATION}, header`) !== null,
    /\p{L}{2}/u.test(control.textContent ?? ''),
    isIconMenu(control.closest(NAVIGATION)),
  ];
  // With only one of these it is more often a switch, a search or a developer's toolbar than a way to a page.
  return signs.filter(Boolean).length > 1;
}

function switchesPanel(tab: Element): boolean {
  return tab.hasAttribute('aria-controls') || document.querySelector('[role="tabpanel"]') !== null;
}

/** A few switches beside a row of links are no menu. */
function isIconMenu(navigation: Element | null): boolean {
  return (
    navigation !== null &&
    navigation.querySelectorAll('button').length >= MIN_ICONS &&
    !navigation.querySelector(REAL_LINK)
  );
}
