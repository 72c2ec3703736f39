import { type Block, LAYOUT, type Loader, type View } from '../view.js';

/** The part of a view that is the page's own. Both the wait for a page and the rules that judge it rest on this. */
export interface Content {
  blocks: Block[];
  /** The text of dialogs and banners, which lie on top of the content and are no part of it. */
  overlay: Block[];
  chars: number;
  /** Characters outside headings, links and buttons. */
  proseChars: number;
  media: number;
  fields: number;
  isEmpty: boolean;
  /** A spinner or skeleton that stands where content should be. */
  loader?: Loader;
}

/** Up to a short sentence, such as a subtitle, does not make a page's content. */
const THIN_PROSE_CHARS = 60;
const THIN_CHARS = 160;
/** About a card or a few lines of text: larger than any icon or badge. */
const SKELETON_AREA_PX = 15_000;
const LIVE_MEDIA = /^(canvas|video|audio|iframe|frame|embed|object)\b/;
const NO_LAYOUT: ReadonlySet<string> = new Set();

/** `layout` holds the keys of what the site repeats on most pages, for sites whose markup does not say what the layout is. */
export function contentOf(view: View, layout: ReadonlySet<string> = NO_LAYOUT): Content {
  const inside = view.blocks.filter((block) => block.area !== LAYOUT && !block.overlay);
  const mainIsEmpty = view.hasMain && !inside.some((block) => block.area === 'main');
  const blocks = inside.filter((block) => block.role !== 'loader' && !isInLayout(block, layout));
  const chars = Math.max(0, view.chars - (lengthOf(inside) - lengthOf(blocks)));
  const proseChars = chars - lengthOf(blocks.filter(isLabel));
  const ofLayout = view.objects?.filter(({ name }) => layout.has(name)) ?? [];
  const media = view.media - ofLayout.filter(({ kind }) => kind === 'media').length;
  const fields = view.fields - ofLayout.filter(({ kind }) => kind === 'field').length;
  const hasObjects = media + fields > 0;
  const isThin = media === 0 && proseChars < THIN_PROSE_CHARS && chars < THIN_CHARS;
  return {
    blocks,
    overlay: view.blocks.filter((block) => block.overlay && !isInLayout(block, layout)),
    chars,
    proseChars,
    media,
    fields,
    // A skip link or a back-to-top button outside an empty <main> is no content.
    isEmpty: !hasObjects && (chars === 0 || (mainIsEmpty && isThin && proseChars === 0)),
    loader: view.loaders.find((loader) => standsForContent(loader, view, isThin, chars === 0 && !hasObjects)),
  };
}

/** What a block is known by on other pages. The text of `<main>` is always the page's own, its links aside. */
export function layoutKeyOf({ text, area, role }: Block): string | undefined {
  return area === 'main' && role !== 'link' ? undefined : `${role ?? 'text'}: ${text}`;
}

export function isInLayout(block: Block, layout: ReadonlySet<string>): boolean {
  return layout.size > 0 && layout.has(layoutKeyOf(block) ?? '');
}

function standsForContent(loader: Loader, view: View, isThin: boolean, isAllThereIs: boolean): boolean {
  if (isAllThereIs || loader.covers || (loader.sign !== 'motion' && isSplash(view))) return true;
  if (loader.inline || loader.endsFeed || loader.isDot) return false;
  if (loader.sign === 'motion') return isThin && (loader.alone || loader.areaPx >= SKELETON_AREA_PX);
  if (isThin) return true;
  // Beside code samples, a loader is the subject of the page.
  if (view.codeBlocks > 0) return false;
  return loader.sign === 'text' || loader.alone || loader.areaPx >= SKELETON_AREA_PX;
}

/** One still picture and no word but a loader's, as an application shows until it has started. */
export function isSplash({ blocks, media, fields, objects = [] }: View): boolean {
  const [picture] = objects;
  const isAlone = media === 1 && fields === 0 && blocks.every(({ role }) => role === 'loader');
  return isAlone && picture !== undefined && !LIVE_MEDIA.test(picture.name);
}

export function hasRecord({ sections = [] }: View): boolean {
  return sections.some(({ records }) => records > 0);
}

export function listsRecords({ sections = [] }: View): boolean {
  return sections.some(({ records }) => records > 1);
}

export function isLabel({ role }: Block): boolean {
  return role === 'heading' || role === 'link' || role === 'button';
}

function lengthOf(blocks: Block[]): number {
  return blocks.reduce((sum, block) => sum + block.text.length, 0);
}
