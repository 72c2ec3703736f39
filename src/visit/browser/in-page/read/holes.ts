import { type Hole, LAYOUT } from '../../../../model/view.js';
import { getComputedStyle } from '../natives.js';
import { labelOf, namesOf } from './text.js';
import type { Run, Span, Walk } from './walk.js';

export interface SeenHole extends Hole {
  element: Element;
}

const MAX_HOLES = 10;
const LIST_TAG = /^(ul|ol|dl|tbody|table|section|article|main)$|outlet|router-view/;
const CONTENT_NAME =
  /list|grid|results?|items|feed|content|cards|table|chart|outlet|(?<![a-z])(rows|app|view)|(?<![a-z-])root/;
/** Empty by design, or for as long as all is well. */
const SPARE_NAME =
  /modal|portal|toast|overlay|spac(er|ing)|divider|clear|icon|anchor|backdrop|tooltip|popup|dialog|error|alert|notif|announc|banner|promo|sentinel|\bads?\b|snackbar|teleport/;
const NO_VALUE = /(^|: )([-–—…?]+|\.{3}|n\/a)$/i;

/** Places outside the layout that were made for content and have none. */
export function findHoles({ runs, empties, hasMain }: Walk): SeenHole[] {
  const holes: SeenHole[] = [];
  const isContent = ({ area, overlay }: Pick<Run, 'area' | 'overlay'>): boolean =>
    area === (hasMain ? 'main' : 'other') && !overlay;
  for (const span of empties) {
    if (holes.length === MAX_HOLES) break;
    if (!isContent(span) || !isMadeForContent(span)) continue;
    holes.push({ element: span.element, label: labelOf(span.element), under: headingOver(runs, span.start) });
  }
  runs.forEach((run, index) => {
    if (holes.length >= MAX_HOLES || !isContent(run)) return;
    const under = run.role === 'heading' ? headingOver(runs, index + 1) : undefined;
    const isUnfilled = run.role !== 'cell' && run.chars < 40 && NO_VALUE.test(run.text);
    if (isUnfilled || (under !== undefined && !holes.some((hole) => hole.under === under))) {
      holes.push({ element: run.element, label: labelOf(run.element), under });
    }
  });
  return holes;
}

function isMadeForContent({ element }: Span): boolean {
  const names = namesOf(element);
  const tag = element.localName;
  if (SPARE_NAME.test(names) || element.ariaHidden === 'true' || element.ariaLive) return false;
  // A list of pages to turn to is empty when there is only one.
  if (element.closest('nav, [role="navigation"]')) return false;
  if (!LIST_TAG.test(tag) && !(/^(div|p)$/.test(tag) && (element.id || CONTENT_NAME.test(names)))) return false;
  return !/absolute|fixed/.test(getComputedStyle(element).position);
}

/** The heading just before this place, if its section ends right here. */
function headingOver(runs: Run[], index: number): string | undefined {
  const [before, after] = [runs[index - 1], runs[index]];
  if (before?.role !== 'heading' || before.area === LAYOUT || isFolded(before)) return undefined;
  // One heading may hold several runs, as a name and a time do.
  if (after && headingOf(after) !== null && headingOf(after) === headingOf(before)) return undefined;
  const ends = after?.area !== before.area || (after.role === 'heading' && levelOf(after) <= levelOf(before));
  return ends ? before.text.slice(0, 80) : undefined;
}

/** The heading of an accordion's panel, which opens on a click. */
function isFolded({ element }: Run): boolean {
  return element.closest('[aria-expanded="false"], details:not([open]) > summary') !== null;
}

function headingOf({ element }: Run): Element | null {
  return element.closest('h1, h2, h3, h4, h5, h6, [role="heading"]');
}

function levelOf(run: Run): number {
  return Number(/^h(\d)$/.exec(headingOf(run)?.localName ?? '')?.[1] ?? 2);
}
