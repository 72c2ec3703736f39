import type { Doc } from '../../../../model/doc.js';
import type { Link } from '../../../../model/link.js';
import { bareFragmentOf, decoded, documentOf } from '../../../../model/url/url.js';
import { findControls } from '../act/controls.js';
import { Set } from '../natives.js';
import { hearsHash } from '../watch/input.js';

/** A page that links to more pages than this is no dead end, and its controls need not be counted. */
const FEW_PAGES = 8;
const MAX_HIDDEN_IDS = 50;
/** The browser itself opens these for a fragment. */
const OPENS_BY_ITSELF = 'details, [hidden="until-found"]';

/** The signs of screens that no ordinary link leads to. */
export function readWays(links: Link[]): Pick<Doc, 'hearsHash' | 'hiddenIds' | 'controlCount'> {
  const own = links.filter(({ kind, url }) => kind === 'anchor' && url.startsWith(`${location.origin}/`));
  const here = documentOf(location.href);
  const fragments = own.flatMap(({ url }) => (documentOf(url) === here && bareFragmentOf(url)) || []);
  const hiddenIds = [...new Set(fragments.map((fragment) => decoded(fragment.slice(1))))].filter(isHiddenPanel);
  const isDeadEnd = new Set(own.map(({ url }) => url.replace(/[?#](?![/!]).*/, ''))).size <= FEW_PAGES;
  return {
    hearsHash: hearsHash() || undefined,
    hiddenIds: hiddenIds.length > 0 ? hiddenIds.slice(0, MAX_HIDDEN_IDS) : undefined,
    controlCount: (isDeadEnd && countControls()) || undefined,
  };
}

function isHiddenPanel(id: string): boolean {
  const element = document.getElementById(id);
  return Boolean(element?.firstElementChild && !element.checkVisibility() && !element.closest(OPENS_BY_ITSELF));
}

/** Those that open what is in the document already have had their links read. */
function countControls(): number {
  const opensKnown = (element: Element): boolean =>
    element.localName === 'summary' ||
    (element.role === 'tab' && document.querySelector('[role="tabpanel"] ~ [role="tabpanel"]:not(:empty)') !== null) ||
    Boolean(document.getElementById(element.getAttribute('aria-controls') ?? '')?.hasChildNodes());
  const buttons = findControls().filter(
    ({ control: { gesture, kind = 'way' } }) => gesture === 'click' && kind === 'way',
  );
  return buttons.filter(({ element }) => !opensKnown(element)).length;
}
