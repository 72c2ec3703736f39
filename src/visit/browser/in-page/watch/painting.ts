import { NEEDS_PAINTING, type UnlessUnpainted, type Wait } from '../../protocol.js';
import { Promise, setTimeout } from '../natives.js';
import { activity } from './activity.js';

// An unpainted tab has no frames. This tells Node.js when a page cannot do without them.

const POLL_MS = 500;

let onWanted: (answer: typeof NEEDS_PAINTING) => void;
const wanted = new Promise<typeof NEEDS_PAINTING>((resolve) => {
  onWanted = resolve;
});
let isPolling = false;

export function wantPaint(): void {
  onWanted(NEEDS_PAINTING);
}

/** In an unpainted tab, the work is given up as soon as the page needs to be painted. */
export function unlessUnpainted<Result>({ isUnpainted }: Wait, work: Promise<Result>): UnlessUnpainted<Result> {
  if (!isUnpainted) return work;
  if (!isPolling) poll();
  isPolling = true;
  return Promise.race([wanted, work]);
}

function poll(): void {
  if (activity.stopped) return;
  if (needsItUnasked()) wantPaint();
  else setTimeout(poll, POLL_MS);
}

/** The end of an animation may reveal content, and what a frame's scripts ask for is not watched. */
function needsItUnasked(): boolean {
  const ends = ({ effect }: Animation): boolean => effect?.getComputedTiming().iterations !== Number.POSITIVE_INFINITY;
  return window.length > 0 || document.getAnimations().some(ends);
}
