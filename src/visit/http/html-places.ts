import {
  ALWAYS_LAYOUT_NAME,
  callsItselfLayout,
  callsItselfMenu,
  INLINE_TAGS,
  MENU_REACH,
  namesFrom,
} from '../../model/content/markup.js';
import { type Block, LAYOUT } from '../../model/view.js';

export type Attributes = Record<string, string | undefined>;

/** What an element passes on to all that is in it. */
export interface Place {
  area: Block['area'];
  /** Its text is not shown, as far as the markup tells. */
  isUnseen: boolean;
  /** It is no part of the document when scripts run. */
  isInert: boolean;
  inNavigation: boolean;
  /** How many elements further in a link still belongs to a menu, plus one. */
  menuReach?: number;
  inArticle: boolean;
  inMedia: boolean;
  inSvg: boolean;
  formMethod?: string;
  /** The number of the innermost list. */
  list?: number;
}

export const TOP: Place = {
  area: 'other',
  isUnseen: false,
  isInert: false,
  inNavigation: false,
  inArticle: false,
  inMedia: false,
  inSvg: false,
};

const UNSEEN_TAGS = 'title script style datalist canvas object iframe math select textarea noframes noembed'.split(' ');
const CHANGE_OF_TAG = new Map<string, Partial<Place>>([
  ...UNSEEN_TAGS.map((tag) => [tag, { isUnseen: true }] as const),
  ['noscript', { isInert: true }],
  ['nav', { inNavigation: true }],
  ['header', { inNavigation: true }],
  ['article', { inArticle: true }],
  ['section', { inArticle: true }],
  ['video', { inMedia: true, isUnseen: true }],
  ['audio', { inMedia: true, isUnseen: true }],
  ['svg', { inSvg: true, isUnseen: true }],
]);

/** Returns `outer` itself for the many elements that change nothing. */
export function placeWithin(outer: Place, tag: string, attributes: Attributes): Place {
  const { role } = attributes;
  const change = CHANGE_OF_TAG.get(tag);
  let place = change ? { ...outer, ...change } : outer;
  if (tag === 'template' && attributes.shadowrootmode === undefined) place = { ...place, isInert: true };
  if (tag === 'form') place = { ...place, formMethod: attributes.method };
  if (role === 'navigation' || role === 'banner') place = { ...place, inNavigation: true };
  if (callsItselfMenu(tag, role, attributes.class)) place = { ...place, menuReach: MENU_REACH + 1 };
  else if (outer.menuReach) place = { ...place, menuReach: outer.menuReach - 1 };
  if (isHidden(tag, attributes)) place = { ...place, isUnseen: true };
  const area = INLINE_TAGS.has(tag) ? outer.area : areaWithin(place, tag, attributes);
  return area === place.area ? place : { ...place, area };
}

export function isHidden(tag: string, { hidden, style, open }: Attributes): boolean {
  if (hidden !== undefined || (tag === 'dialog' && open === undefined)) return true;
  // A page that hides all of itself does so until its script has run.
  return (
    style !== undefined && tag !== 'body' && tag !== 'html' && /display\s*:\s*none|visibility\s*:\s*hidden/i.test(style)
  );
}

function areaWithin({ area, inArticle }: Place, tag: string, { role, id, class: classes }: Attributes): Block['area'] {
  if (tag === 'main' || role === 'main') return 'main';
  if (area === LAYOUT || tag === 'body' || tag === 'html') return area;
  const names = namesFrom(classes, id);
  if (names !== '' && ALWAYS_LAYOUT_NAME.test(names)) return LAYOUT;
  return area === 'other' && !inArticle && callsItselfLayout(tag, role, names) ? LAYOUT : area;
}
