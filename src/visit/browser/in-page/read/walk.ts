import { createFingerprinter, type Fingerprinter } from '../../../../model/content/fingerprint.js';
import { INLINE_TAGS } from '../../../../model/content/markup.js';
import { type Block, LAYOUT, type Loader } from '../../../../model/view.js';
import { getComputedStyle, Set } from '../natives.js';
import { momentOf } from '../watch/activity.js';
import { markOverlay } from './overlays.js';
import { alarmOf, areaWithin, loaderSign, roleOfTag } from './roles.js';
import { namesOf, tidy } from './text.js';
import { frameDocumentOf, shadowRootOf } from './tree.js';
import { isHidden, isOutOfFlow, showsText, spansScreen } from './visibility.js';

/** What an element passes on to all that is in it. */
interface Place {
  area: Block['area'];
  role?: Block['role'];
  alarm?: Block['alarm'];
  moment: number;
}

/** One visible thing. Runs are listed in reading order. */
export interface Run extends Place {
  kind: 'text' | 'media' | 'field';
  element: Element;
  overlay?: Block['overlay'];
  /** With white space folded, and without any code that is set in its line. */
  text: string;
  chars: number;
}

/** An element, and the runs inside it: from `start` up to `end`. */
export interface Span {
  element: Element;
  area: Block['area'];
  start: number;
  end: number;
}

export interface Walk {
  runs: Run[];
  /** Elements that call themselves a loader. */
  loaders: (Span & { sign: Loader['sign'] })[];
  /** Shown containers with nothing in them. */
  empties: Span[];
  frames: Span[];
  /** Boxes that are laid over, or under, the whole screen. */
  layers: Span[];
  codeBlocks: number;
  hasMain: boolean;
  prints: Record<'main' | 'other', Fingerprinter>;
}

/** Boxes and styles are looked up for this many elements. A page with more is not blank, and the rest are only read. */
const THOROUGH_ELEMENTS = 400;
/** Larger than an icon or a tracking pixel. */
const MIN_MEDIA_PX = 48;
/** Dialogs and toasts are put at the end of the body, so the elements this near the root are always looked at. */
const PORTAL_DEPTH = 4;
const MAX_DEPTH = 1000;
const UNSEEN = new Set('head script style template noscript link meta source track datalist'.split(' '));
const MEDIA = new Set('img svg canvas video audio embed object iframe frame math'.split(' '));
const FIELDS = new Set(['input', 'select', 'textarea']);

/** Goes once through what is rendered, into shadow roots and slots. */
export function walkPage(root: Element | null = document.documentElement): Walk {
  const prints = { main: createFingerprinter(), other: createFingerprinter() };
  const walk: Walk = {
    runs: [],
    loaders: [],
    empties: [],
    frames: [],
    layers: [],
    codeBlocks: 0,
    hasMain: false,
    prints,
  };
  const { runs } = walk;
  let elements = 0;
  let open: Run | undefined;

  function addText(text: string, holder: Element, place: Place, moment: number): void {
    if (!/\S/.test(text)) {
      if (open) open.text += ' ';
      if (place.area !== LAYOUT) prints[place.area].add(' ');
      return;
    }
    if (elements < THOROUGH_ELEMENTS && !showsText(holder)) return;
    if (place.area !== LAYOUT) prints[place.area].add(text);
    if (!open) {
      open = { ...place, kind: 'text', element: holder, text: '', chars: 0 };
      runs.push(open);
    }
    if (open.role !== place.role) open.role = mixed(open.role, place.role, holder);
    open.alarm ??= place.alarm;
    open.moment = Math.max(open.moment, moment);
    // Quoted code is set off, so that no rule takes it for the page's own words.
    open.text += place.role === 'code' && open.role !== 'code' ? `\`${text}\`` : text;
  }

  function endRun(): void {
    if (!open) return;
    if (open.area !== LAYOUT) prints[open.area].add(' ');
    open.text = tidy(open.text, Number.POSITIVE_INFINITY);
    open.chars = open.text.length;
    if (open.chars === 0) runs.pop();
    open = undefined;
  }

  function addObject(kind: Run['kind'], element: Element, place: Place): void {
    endRun();
    runs.push({ ...place, kind, element, text: '', chars: 0 });
  }

  function visitChildren(element: Element, place: Place, depth: number): void {
    const assigned = element.localName === 'slot' ? (element as HTMLSlotElement).assignedNodes?.() : undefined;
    const visitNode = (node: Node): void => {
      if (node.nodeType === 1) visit(node as Element, place, depth + 1);
      else if (node.nodeType === 3)
        addText((node as Text).data, element, place, Math.max(place.moment, momentOf(node)));
    };
    if (assigned?.length) assigned.forEach(visitNode);
    else for (let node = (shadowRootOf(element) ?? element).firstChild; node; node = node.nextSibling) visitNode(node);
  }

  function visit(element: Element, outer: Place, depth: number): void {
    const tag = element.localName;
    if (UNSEEN.has(tag) || depth > MAX_DEPTH) return;
    const isInline = INLINE_TAGS.has(tag);
    const role = element.getAttribute('role');
    const names = namesOf(element);
    const ownAlarm = alarmOf(element, role, names);
    const sign = outer.role === 'code' ? undefined : loaderSign(element, role, names);
    const thorough = ++elements < THOROUGH_ELEMENTS || sign !== undefined || ownAlarm !== undefined;
    const isLifted = !isInline && (thorough || depth <= PORTAL_DEPTH) && isOutOfFlow(element);
    if ((thorough || !isInline || element.hasAttribute('hidden')) && isHidden(element, thorough || isLifted)) return;

    const area = isInline ? outer.area : areaWithin(outer.area, element, role, names);
    const ownRole = role === 'heading' || role === 'button' ? role : roleOfTag(element, tag);
    const place: Place = {
      area,
      role: outer.role === undefined || (outer.role === 'cell' && ownRole) ? ownRole : outer.role,
      alarm: outer.alarm === 'named' ? outer.alarm : (ownAlarm ?? outer.alarm),
      moment: Math.max(outer.moment, momentOf(element)),
    };
    walk.hasMain ||= area === 'main';
    if (!isInline || sign) endRun();
    // Links that a style sheet sets apart often have no space between them.
    if (tag === 'a' && open?.role === 'link') open.text += ' ';
    const start = runs.length;

    if (MEDIA.has(tag)) {
      if (!sign && isMedia(element)) addObject('media', element, place);
    } else if (FIELDS.has(tag)) addObject('field', element, place);
    else if (tag === 'pre' && !shadowRootOf(element)) {
      walk.codeBlocks++;
      addText(element.textContent ?? '', element, { ...place, role: 'code' }, place.moment);
    } else visitChildren(element, place, depth);

    if (!isInline || sign) endRun();
    if (!isInline && runs.length > start && (thorough || depth <= PORTAL_DEPTH)) markOverlay(element, runs, start);
    if (isLifted && spansScreen(element)) walk.layers.push({ element, area, start, end: runs.length });
    if (tag === 'iframe' || tag === 'frame') walk.frames.push({ element, area, start, end: runs.length });
    if (sign) walk.loaders.push({ element, area, start, end: runs.length, sign });
    else if (!isInline && runs.length === start && area !== LAYOUT && !MEDIA.has(tag)) {
      if (thorough && isPainted(element)) addObject('media', element, place);
      else walk.empties.push({ element, area, start, end: start });
    }
  }

  if (root) visit(root, { area: 'other', moment: 0 }, 0);
  endRun();
  return walk;
}

/** A line keeps a role only if all of it has that role, or if the role comes from around the line. */
function mixed(earlier: Block['role'], later: Block['role'], holder: Element): Block['role'] {
  return (earlier === 'cell' || later === 'cell') && holder.closest('td, th, dt') ? 'cell' : undefined;
}

function isMedia(element: Element): boolean {
  const { width, height } = element.getBoundingClientRect();
  const tag = element.localName;
  if (tag === 'audio' || tag === 'math') return width > 0;
  if (tag === 'img' && !(element as HTMLImageElement).complete) return true;
  const isDescribed = tag === 'img' && Boolean(element.getAttribute('alt')) && !element.closest('a, button');
  if (Math.min(width, height) < (isDescribed ? 1 : MIN_MEDIA_PX) || !showsText(element)) return false;
  if (tag === 'svg') return element.childElementCount > 0;
  const inner = frameDocumentOf(element);
  // A frame that has not loaded, or was not let in, may well hold content.
  const isUnknown = !inner || (inner.URL === 'about:blank' && /^(?!about:)./.test(element.getAttribute('src') ?? ''));
  return isUnknown || walkPage(inner.documentElement).runs.length > 0;
}

/** An element with no children can still show a picture, or text from its style sheet. */
function isPainted(element: Element): boolean {
  if (element === document.body || element === document.documentElement) return false;
  const { width, height } = element.getBoundingClientRect();
  if (width < MIN_MEDIA_PX || height === 0) return false;
  if (getComputedStyle(element).backgroundImage.includes('url(')) return height >= MIN_MEDIA_PX;
  if (element.getAttribute('role') === 'img') return true;
  return ['::before', '::after'].some((pseudo) => /^".*\p{L}{3}/u.test(getComputedStyle(element, pseudo).content));
}
