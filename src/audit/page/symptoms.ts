import type { Hole, Loader, Pointer } from '../../model/view.js';
import { hasLittleElse, type Page, quote } from './page.js';

/** What a visitor sees of a failed request. */
export interface Symptom {
  /** Completes the sentence "… and the page …". */
  seen: string;
  pointer?: Pointer;
  text?: string;
}

export const KEPT_LOADING: Symptom = { seen: 'kept loading', pointer: { to: 'loader' } };
export const NEXT_TO_NOTHING: Symptom = { seen: 'shows next to nothing', pointer: { to: 'content' } };

/** A title and a line beneath it. */
const THIN_PROSE_CHARS = 60;
const LIST = /^(ul|ol|dl|tbody|table)\b/;

export function isThin(page: Page): boolean {
  return page.content.media === 0 && hasLittleElse(page, THIN_PROSE_CHARS);
}

/** The page as a whole has failed, whichever request is to blame. */
export function wreckOf({ view, content, messages }: Page): Symptom | undefined {
  if (view.screen) return shows(view.screen.text, { to: 'screen' });
  const dialog = messages.find(({ block }) => block.overlay);
  if (dialog && (content.loader || content.isEmpty)) return shows(dialog.block.text);
  if (content.loader) return KEPT_LOADING;
  return content.isEmpty ? { seen: 'stayed blank', pointer: { to: 'content' } } : undefined;
}

/** A container under a heading, with nothing in it. A heading that merely ends the page is no sign of anything. */
export function emptySection({ view }: Page): string | undefined {
  return view.holes.find(({ under, label }) => under !== undefined && !/^h\d/.test(label))?.under;
}

/** Any visitor would see that something is missing. */
export function conspicuousGap(page: Page): Symptom | undefined {
  const { placeholders } = page.view;
  if (placeholders[0]) return shows(placeholders[0].text);
  const section = emptySection(page);
  if (section) return { seen: `shows nothing under ${quote(section)}`, pointer: { to: 'hole' } };
  return showsLoader(page) ? KEPT_LOADING : undefined;
}

export function showsLoader({ view }: Page): boolean {
  // One that is only named like a loader, and says something else, may be a widget at rest.
  const isSure = ({ sign, label }: Loader): boolean => sign !== 'motion' && !(sign === 'name' && label.includes(' '));
  return view.loaders.some((loader) => isSure(loader) && !loader.inline && !loader.isDot);
}

export function isList({ label }: Hole): boolean {
  return LIST.test(label);
}

export function leftEmpty({ under, label }: Hole): Symptom {
  return { seen: under ? `shows nothing under ${quote(under)}` : `left ${label} empty`, pointer: { to: 'hole' } };
}

export function shows(text: string, pointer: Pointer = { to: 'text', value: text }): Symptom {
  return { seen: `shows ${quote(text)}`, pointer, text };
}
