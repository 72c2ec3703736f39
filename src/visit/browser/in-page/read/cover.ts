import { LAYOUT } from '../../../../model/view.js';
import { getComputedStyle } from '../natives.js';
import { isLoadingText } from './loading-text.js';
import { isForm } from './overlays.js';
import { MAIN } from './roles.js';
import { namesOf } from './text.js';
import { frameDocumentOf } from './tree.js';
import { type Run, type Span, type Walk, walkPage } from './walk.js';

/** A dialog's backdrop lets the page show through. An error overlay may too, but cannot be closed for good. */
const MIN_ALPHA = { any: 0.85, error: 0.5 };
/** Less is what an application's HTML holds until the application draws over it. */
const MIN_HIDDEN_CHARS = 40;
const SAMPLES = 3;

/** Whether one layer hides the whole page. What the layer says then becomes a dialog, also where it is a frame. */
export function markCover(walk: Walk): boolean {
  const layer = walk.layers.find(
    (span) => isOpaque(span.element) && !isContent(span, walk) && hidesPage(span, walk.runs),
  );
  if (!layer) return false;
  const own = walk.runs.slice(layer.start, layer.end);
  for (const run of own) run.overlay = 'dialog';
  for (const { element } of own) {
    const root = frameDocumentOf(element)?.documentElement;
    for (const run of root ? walkPage(root).runs : []) walk.runs.push({ ...run, overlay: 'dialog' });
  }
  return true;
}

/** A form, or one slide of a stack. */
function isContent({ element, start, end }: Span, { runs, layers }: Walk): boolean {
  const [name] = element.classList;
  const isLike = ({ element: other }: Span): boolean =>
    other !== element && other.parentNode === element.parentNode && name !== undefined && other.classList[0] === name;
  return isForm(runs.slice(start, end)) || layers.some(isLike);
}

function isOpaque(layer: Element): boolean {
  if (layer.querySelector(`${MAIN}, nav`) || layer.getAnimations().length > 0) return false;
  const named = [layer, (layer.getRootNode() as ShadowRoot).host ?? layer];
  const isError = named.some((element) => /error/.test(`${element.localName} ${namesOf(element)}`));
  const inner = frameDocumentOf(layer);
  const painted = inner?.body ? [layer, inner.body, ...inner.elementsFromPoint(1, 1)] : [layer];
  return painted.some((element) => alphaOf(element) >= MIN_ALPHA[isError ? 'error' : 'any']);
}

function alphaOf(element: Element): number {
  const { backgroundColor, opacity } = getComputedStyle(element);
  const alpha = /^rgba\(.*, ([\d.]+)\)$|\/ ([\d.]+)\)$/.exec(backgroundColor);
  return Number(alpha?.[1] ?? alpha?.[2] ?? 1) * Number(opacity);
}

/** Asked where the page's text stands, since a backdrop behind the page fills the screen too. */
function hidesPage({ element: layer, start, end }: Span, runs: Run[]): boolean {
  const texts = runs.filter((run, at) => (at < start || at >= end) && !run.overlay && run.kind === 'text');
  const content = texts.filter(({ area, text }) => area !== LAYOUT && !isLoadingText(text));
  if (content.reduce((sum, { chars }) => sum + chars, 0) < MIN_HIDDEN_CHARS) return false;
  const root = layer.getRootNode() as Document | ShadowRoot;
  let samples = 0;
  for (const { element } of content) {
    const { left, top, width, height } = element.getBoundingClientRect();
    const [x, y] = [left + width / 2, top + height / 2];
    if (x < 0 || y < 0 || x >= innerWidth || y >= innerHeight) continue;
    if (getComputedStyle(element).pointerEvents === 'none' || !layer.contains(root.elementFromPoint(x, y)))
      return false;
    if (++samples === SAMPLES) break;
  }
  // A landing page may lay its first screen over a spacer, and have all its text further down.
  return samples > 0;
}
