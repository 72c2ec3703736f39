export interface Size {
  width: number;
  height: number;
}

export interface Box extends Size {
  left: number;
  top: number;
}

export const CORNERS = ['top left', 'top right', 'bottom left', 'bottom right'] as const;
export type Corner = (typeof CORNERS)[number];

/** The least in which the form can be used. */
const MIN: Size = { width: 320, height: 240 };
const FIRST: Size = { width: 460, height: 720 };
const MARGIN = 16;

export function firstBox(view: Size): Box {
  const width = Math.min(FIRST.width, view.width - 2 * MARGIN);
  const height = Math.min(FIRST.height, view.height - 2 * MARGIN);
  return { left: view.width - width - MARGIN, top: MARGIN, width, height };
}

/** The box stays whole within the view, and shrinks only if the view is smaller than it. */
export function moved(box: Box, dx: number, dy: number, view: Size): Box {
  const width = Math.min(box.width, view.width);
  const height = Math.min(box.height, view.height);
  const left = clamp(box.left + dx, 0, view.width - width);
  return { left, top: clamp(box.top + dy, 0, view.height - height), width, height };
}

/** The opposite corner stays where it is. */
export function resized(box: Box, corner: Corner, dx: number, dy: number, view: Size): Box {
  const [left, width] = stretched([box.left, box.width], corner.endsWith('left'), dx, MIN.width, view.width);
  const [top, height] = stretched([box.top, box.height], corner.startsWith('top'), dy, MIN.height, view.height);
  return { left, top, width, height };
}

type Span = [start: number, length: number];

function stretched([start, length]: Span, atStart: boolean, by: number, min: number, room: number): Span {
  if (!atStart) return [start, clamp(length + by, min, room - start)];
  const newLength = clamp(length - by, min, start + length);
  return [start + length - newLength, newLength];
}

function clamp(value: number, min: number, max: number): number {
  return Math.min(Math.max(value, min), max);
}
