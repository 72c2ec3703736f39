import type { Loader } from '../../../../model/view.js';
import { getComputedStyle } from '../natives.js';
import type { Run, Span, Walk } from './walk.js';

/** A moving drawing that is larger is an illustration. */
const MAX_SPINNER_PX = 160;

/** Empty boxes and small drawings that move without end. */
export function findMoving({ runs, empties }: Walk): Walk['loaders'] {
  const moving = document
    .getAnimations()
    .filter(({ effect }) => effect?.getComputedTiming().iterations === Number.POSITIVE_INFINITY)
    .flatMap(({ effect }) => (effect as KeyframeEffect).target ?? []);
  for (const animation of document.querySelectorAll('animateTransform[repeatCount="indefinite"]'))
    moving.push(animation);
  if (moving.length === 0) return [];

  const isMovingIcon = (element: Element | null): boolean =>
    element?.localName === 'svg' && moving.some((target) => element.contains(target));
  const boxes = empties.filter(({ element }) => moving.includes(element) || isMovingIcon(element.firstElementChild));
  const drawings = runs.flatMap((run, start): Span[] =>
    run.kind === 'media' && isMovingIcon(run.element) && isSmall(run) ? [{ ...run, start, end: start + 1 }] : [],
  );
  return [...boxes, ...drawings].map((span) => ({ ...span, sign: signOf(span.element) }));
}

function isSmall({ element }: Run): boolean {
  const { width, height } = element.getBoundingClientRect();
  return Math.max(width, height) <= MAX_SPINNER_PX;
}

/** A turning ring with a gap in its border is a spinner, whatever it is called. */
function signOf(element: Element): Loader['sign'] {
  const style = getComputedStyle(element);
  const colours = [style.borderRightColor, style.borderBottomColor, style.borderLeftColor];
  const isRing = style.borderTopLeftRadius !== '0px' && colours.some((colour) => colour !== style.borderTopColor);
  return isRing && style.borderTopWidth !== '0px' ? 'shape' : 'motion';
}
