import { Promise, setTimeout } from '../natives.js';
import { activity } from './activity.js';

// An unpainted tab has no frames. This tells Node.js when a page cannot do without them.

const POLL_MS = 500;

let isWanted = false;
let onChange: (() => void) | undefined;

export function wantPaint(): void {
  isWanted = true;
  onChange?.();
}

/** Resolves with true as soon as the page needs to be painted, and with false once it has been read without one. */
export function needsPainting(): Promise<boolean> {
  return new Promise((resolve) => {
    onChange = () => resolve(!activity.stopped);
    const poll = (): void => {
      if (isWanted || activity.stopped || needsItUnasked()) onChange?.();
      else setTimeout(poll, POLL_MS);
    };
    poll();
  });
}

/** The end of an animation may reveal content, and what a frame's scripts ask for is not watched. */
function needsItUnasked(): boolean {
  const ends = ({ effect }: Animation): boolean => effect?.getComputedTiming().iterations !== Number.POSITIVE_INFINITY;
  return window.length > 0 || document.getAnimations().some(ends);
}
