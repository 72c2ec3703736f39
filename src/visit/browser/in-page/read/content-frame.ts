import { LAYOUT } from '../../../../model/view.js';
import { URL } from '../natives.js';
import { frameDocumentOf } from './tree.js';
import { areaOf } from './visibility.js';
import type { Run, Span, Walk } from './walk.js';

const MIN_SHARE = { ofScreen: 0.25, ofContent: 0.5 };
/** With more prose above and below it, a frame is an example in an article. */
const MAX_PROSE_CHARS = 300;

/** The frame of the page's own origin that fills most of its content area. */
export function findContentFrame({ frames, runs, hasMain }: Walk): Span | undefined {
  const [frame] = frames
    .filter(
      ({ element, area, start, end }) => area !== LAYOUT && isOwn(element) && !(end > start && runs[start]?.overlay),
    )
    .sort((a, b) => areaOf(b.element) - areaOf(a.element));
  if (!frame || areaOf(frame.element) < MIN_SHARE.ofScreen * innerWidth * innerHeight) return undefined;
  // An editor's sheet is a form field, and may well be empty.
  if (frameDocumentOf(frame.element)?.body?.isContentEditable) return undefined;
  // The other frames of a frameset are its menu and its banner.
  if (frame.element.localName === 'frame') return frame;
  const box = frame.element.getBoundingClientRect();
  if (box.top + scrollY >= innerHeight) return undefined;
  const isInMain = hasMain && frame.area === 'main';
  const content = runs.filter(({ area, overlay }) => !overlay && (isInMain ? area === 'main' : area !== LAYOUT));
  return fills(frame.element, box, content) ? frame : undefined;
}

/** Of its document, or else of the one that it was told to load. */
export function addressOfFrame(frame: Element): string {
  const address = frameDocumentOf(frame)?.URL ?? 'about:blank';
  return address === 'about:blank' ? (frame as HTMLIFrameElement).src : address;
}

function isOwn(frame: Element): boolean {
  const address = addressOfFrame(frame);
  return address === 'about:srcdoc' || (address.startsWith('http') && URL.parse(address)?.origin === origin);
}

function fills(frame: Element, box: DOMRect, content: Run[]): boolean {
  let { left, right, top, bottom } = box;
  let proseChars = 0;
  for (const { element, role, chars } of content) {
    const other = element.getBoundingClientRect();
    if (role === undefined && other.left < box.right && other.right > box.left) proseChars += chars;
    if (proseChars > MAX_PROSE_CHARS) return false;
    // A list beside the frame may scroll on far below it.
    if (element.contains(frame) || other.right <= box.left || other.left >= box.right) continue;
    [left, right] = [Math.min(left, other.left), Math.max(right, other.right)];
    [top, bottom] = [Math.min(top, other.top), Math.max(bottom, other.bottom)];
  }
  return box.width * box.height > MIN_SHARE.ofContent * (right - left) * (bottom - top);
}
