import { LAYOUT, type Loader } from '../../../../model/view.js';
import { reactsToScrolling } from '../act/scrolling.js';
import { getComputedStyle } from '../natives.js';
import { isLoadingText } from './loading-text.js';
import { findMoving, isDot } from './motion.js';
import { loaderWordIn } from './roles.js';
import { labelOf, namesOf } from './text.js';
import { areaOf, isShown } from './visibility.js';
import type { Run, Span, Walk } from './walk.js';

export interface SeenLoader extends Loader {
  element: Element;
}

/** A container with more text than this has its content, whatever its class still says. */
const MAX_LOADER_CHARS = 60;
const MAX_LOADERS = 20;
const MIN_FEED_ITEMS = 3;
const CHOICE = 'label, [role="option"], [role^="menuitem"], [role="tab"]';
const MOST_OF_SCREEN = 0.8;

/** Finds spinners, skeletons and "Loading…" outside the layout, and gives their runs the role `loader`. */
export function findLoaders(walk: Walk): SeenLoader[] {
  const { runs } = walk;
  const candidates = [...named(walk), ...worded(runs), ...findMoving(walk)];
  const found: (Span & Pick<Loader, 'sign'>)[] = [];
  for (const span of candidates.sort((a, b) => a.start - b.start || b.end - a.end)) {
    if (span.area === LAYOUT || !isShown(span.element) || !takesRoom(span)) continue;
    for (const run of runs.slice(span.start, span.end)) run.role = 'loader';
    if (found.length < MAX_LOADERS && !found.some(({ element }) => element.contains(span.element))) found.push(span);
  }
  // Its words are the surest sign, whatever else it calls itself.
  for (const span of found)
    if (runs.slice(span.start, span.end).some(({ text }) => isLoadingText(text))) span.sign = 'text';
  return found.map((span) => ({
    element: span.element,
    label: runs.slice(span.start, span.end).find(({ text }) => text)?.text ?? labelOf(span.element),
    sign: span.sign,
    areaPx: areaOf(span.element),
    alone: isEdge(runs, span.start - 1, -1) && isEdge(runs, span.end, 1),
    endsFeed: reactsToScrolling() && endsFeed(span.element),
    inline: sharesLine(span, runs),
    covers: coversPage(span.element) || undefined,
    isDot: (span.sign !== 'text' && span.sign !== 'aria' && isDot(span.element)) || undefined,
  }));
}

/** Where a container full of content bears the same word, that word names a part of the layout. */
function named({ loaders, runs }: Walk): Walk['loaders'] {
  const filled = loaders.filter((span) => !holdsNothing(span, runs));
  const wordOf = ({ element }: Span): string | undefined => loaderWordIn(namesOf(element));
  const isPartOf = (span: Span, outer: Span): boolean =>
    outer.element.contains(span.element) && wordOf(span) !== undefined && wordOf(span) === wordOf(outer);
  return loaders.filter((span) => !filled.includes(span) && !filled.some((outer) => isPartOf(span, outer)));
}

function holdsNothing({ element: box, start, end }: Span, runs: Run[]): boolean {
  const inside = runs.slice(start, end);
  const hasObject = inside.some(
    ({ kind, element }) => kind === 'field' || (kind === 'media' && areaOf(element) > 40_000),
  );
  const texts = inside.filter(({ kind, text }) => kind === 'text' && !isLoadingText(text));
  // A spinner may have a caption, but a skeleton stands in for words.
  if (loaderWordIn(namesOf(box)) === 'skeleton' && texts.some(({ text }) => /\p{L}{2}/u.test(text))) return false;
  return !hasObject && texts.length <= 1 && (texts[0]?.chars ?? 0) <= MAX_LOADER_CHARS;
}

function worded(runs: Run[]): Walk['loaders'] {
  return runs.flatMap(({ element, area, role, text }, start) => {
    const isLabel = role === 'code' || role === 'link' || role === 'button' || role === 'quote';
    // "Loading data" heads many a section of a manual.
    const isTitle = role === 'heading' && !/(\.\.|…)$/.test(text) && runs[start + 1]?.area === area;
    if (isLabel || isTitle || !isLoadingText(text)) return [];
    // "Initializing" is also a state that a list can be filtered by.
    const isChoice = !/(\.\.|…)$/.test(text) && element.closest(CHOICE) !== null;
    return isChoice ? [] : [{ element, area, start, end: start + 1, sign: 'text' }];
  });
}

/** A curtain over the whole screen, which hides whatever content lies behind it. */
function coversPage(loader: Element): boolean {
  for (let element: Element | null = loader, up = 0; element && up < 4; element = element.parentElement, up++) {
    const { position, backgroundColor } = getComputedStyle(element);
    if (position !== 'fixed' || backgroundColor === 'rgba(0, 0, 0, 0)') continue;
    const isOnTop = element.contains(document.elementFromPoint(innerWidth / 2, innerHeight / 2));
    return isOnTop && areaOf(element) >= MOST_OF_SCREEN * innerWidth * innerHeight;
  }
  return false;
}

/** A placeholder that has done its job often stays behind as an empty, unstyled box. */
function takesRoom({ element, start, end }: Span): boolean {
  if (end > start) return true;
  return [element, ...element.querySelectorAll('*')].slice(0, 20).some((part) => areaOf(part) > 0 && hasInk(part));
}

function hasInk(element: Element): boolean {
  if (/^(svg|img|canvas|progress)$|-/.test(element.localName)) return true;
  const { backgroundColor, backgroundImage, borderTopWidth, animationName } = getComputedStyle(element);
  if (backgroundColor !== 'rgba(0, 0, 0, 0)' || backgroundImage !== 'none' || borderTopWidth !== '0px') return true;
  if (animationName !== 'none' || element.ariaBusy === 'true' || element.role === 'progressbar') return true;
  return ['::before', '::after'].some((pseudo) => getComputedStyle(element, pseudo).content !== 'none');
}

/** Whether the next run in this direction, other loaders aside, is a heading or beyond the content. */
function isEdge(runs: Run[], index: number, step: number): boolean {
  let at = index;
  while (runs[at]?.role === 'loader') at += step;
  const run = runs[at];
  return run === undefined || run.role === 'heading' || run.area === LAYOUT;
}

function endsFeed(loader: Element): boolean {
  for (let element: Element | null = loader, up = 0; element && up < 3; element = element.parentElement, up++) {
    const before = element.previousElementSibling;
    if (before) return isFeedItem(before) || (before.lastElementChild !== null && isFeedItem(before.lastElementChild));
  }
  return false;
}

function isFeedItem(item: Element): boolean {
  const isLike = (other: Element): boolean => other.localName === item.localName && other.className === item.className;
  const count = [...(item.parentElement?.children ?? [])].filter(isLike).length;
  if (item.closest('nav, header')) return false;
  // A few paragraphs are an article.
  return count >= (item.localName === 'p' ? 8 : MIN_FEED_ITEMS) && /\S/.test(item.textContent ?? '');
}

function sharesLine({ element, start, end }: Span, runs: Run[]): boolean {
  if (element.closest('button, a')) return true;
  if (!getComputedStyle(element).display.startsWith('inline')) return false;
  return [runs[start - 1], runs[end]].some(
    (run) => run?.kind === 'text' && run.role !== 'loader' && run.element === element.parentElement,
  );
}
