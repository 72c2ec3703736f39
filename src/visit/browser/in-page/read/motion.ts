import type { Loader } from '../../../../model/view.js';
import { getComputedStyle } from '../natives.js';
import type { Run, Span, Walk } from './walk.js';

/** A moving drawing that is larger is an illustration. */
const MAX_SPINNER_PX = 160;
const MAX_DOT_PX = 24;

/** Empty boxes and small drawings that move without end. */
export function findMoving({ runs, empties }: Walk): Walk['loaders'] {
  const moving = movingElements();
  if (moving.length === 0) return [];

  const isMovingIcon = (element: Element | null): boolean =>
    element?.localName === 'svg' && moving.some((target) => element.contains(target));
  const boxes = empties.filter(({ element }) => moving.includes(element) || isMovingIcon(element.firstElementChild));
  const drawings = runs.flatMap((run, start): Span[] =>
    run.kind === 'media' && isMovingIcon(run.element) && isSmall(run) ? [{ ...run, start, end: start + 1 }] : [],
  );
  return [...boxes, ...drawings].map((span) => ({ ...span, sign: signOf(span.element) }));
}

/** A small thing that moves without turning, and has no row of its like beside it. */
export function isDot(element: Element): boolean {
  const { width, height } = element.getBoundingClientRect();
  const animations = element.getAnimations({ subtree: true });
  if (Math.max(width, height) > MAX_DOT_PX || animations.length === 0 || signOf(element) === 'shape') return false;
  const frames = animations.flatMap(({ effect }) => (effect as KeyframeEffect).getKeyframes());
  const turns = frames.some(({ transform, rotate }) => rotate !== undefined || /rotate/.test(String(transform)));
  const moving = [...(element.parentElement?.children ?? [])].filter((other) => other.getAnimations().length > 0);
  return !turns && moving.length < 3;
}

/** How many things on the page move without end, in its layout too, status lights aside. */
export function countMoving(): number {
  return movingElements().filter((element) => !isDot(element)).length;
}

function movingElements(): Element[] {
  const effects = document.getAnimations().map(({ effect }) => effect as KeyframeEffect | null);
  const endless = effects.filter((effect) => effect?.getComputedTiming().iterations === Number.POSITIVE_INFINITY);
  const inDrawings = [...document.querySelectorAll('animateTransform[repeatCount="indefinite"]')];
  return [
    ...endless.flatMap((effect) => effect?.target ?? []),
    ...inDrawings.filter((animation) => animation.closest('svg')?.checkVisibility()),
  ];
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
