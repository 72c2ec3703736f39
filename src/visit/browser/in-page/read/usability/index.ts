import { LAYOUT, type Obstacle, type View } from '../../../../../model/view.js';
import type { Run } from '../walk.js';
import { findBarrier } from './barrier.js';
import { findInvisibleText } from './invisible-text.js';
import { findScrollLock } from './scroll-lock.js';
import { readStyles } from './styles.js';

/** Text is looked at in this many places, evenly spread. */
const SAMPLES = 12;
/** A banner with a longer text says something. One without is a button that floats. */
const MAX_LABEL_CHARS = 20;

/** Whether a visitor can use the page, as far as its layout and styles tell for certain. */
export function readUsability(runs: Run[]): Pick<View, 'obstacles' | 'styles'> {
  if (window !== window.top || !document.body) return {};
  const texts = runs.filter(({ kind, overlay }) => kind === 'text' && !overlay);
  const content = texts.filter(({ area }) => area !== LAYOUT);
  const menu = texts.filter(({ area, element }) => area === LAYOUT && element.closest('nav'));
  const styles = readStyles(spreadOver(texts));
  // A page locks its scrolling while a dialog or a request for consent is open.
  const isInterrupted = runs.some(
    ({ overlay, area, chars }) => overlay === 'dialog' || (overlay && area !== LAYOUT && chars > MAX_LABEL_CHARS),
  );
  const found: (Obstacle | false | undefined)[] = [
    findBarrier(),
    !isInterrupted && findScrollLock(content),
    findInvisibleText(spreadOver(content)) ?? findInvisibleText(spreadOver(menu)),
    styles && !styles.hasBase && styles.boxes === 0 && { kind: 'unstyled' },
  ];
  const obstacles = found.filter((one): one is Obstacle => Boolean(one));
  return { obstacles: obstacles.length > 0 ? obstacles : undefined, styles };
}

function spreadOver(runs: Run[]): Run[] {
  const count = Math.min(SAMPLES, runs.length);
  return Array.from({ length: count }, (_, at) => runs[Math.floor((at * runs.length) / count)] as Run);
}
