import { activity } from './activity.js';
import { Promise, setTimeout } from './natives.js';

// An unpainted tab has no frames. This tells Node.js when a page cannot do without them.

const LOOK_EVERY_MS = 500;

let isWanted = false;
let onChange: (() => void) | undefined;

export function wantFrame(): void {
  isWanted = true;
  onChange?.();
}

/** Resolves with true as soon as the page needs a frame, and with false once it has been read without one. */
export function needsFrames(): Promise<boolean> {
  return new Promise((resolve) => {
    onChange = () => resolve(!activity.stopped);
    const look = (): void => {
      if (isWanted || activity.stopped || needsThemUnasked()) onChange?.();
      else setTimeout(look, LOOK_EVERY_MS);
    };
    look();
  });
}

/** The end of an animation may reveal content, and what a frame's scripts ask for is not watched. */
function needsThemUnasked(): boolean {
  const ends = ({ effect }: Animation): boolean => effect?.getComputedTiming().iterations !== Number.POSITIVE_INFINITY;
  return window.length > 0 || document.getAnimations().some(ends);
}
