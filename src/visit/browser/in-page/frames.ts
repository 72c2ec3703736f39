import { activity } from './activity.js';
import { clearTimeout, now, Promise, setTimeout } from './natives.js';

// In a tab that is not painted, a frame comes only when Node.js sends one. This tells it when.

const FRAME_MS = 16;
/** For what needs frames without saying so: CSS transitions, lazy images, the scripts of an iframe. */
const UNASKED_FRAME_MS = 500;

let isWanted = false;
let onWanted: (() => void) | undefined;

export function wantFrame(): void {
  isWanted = true;
  onWanted?.();
}

/** Resolves when the page should have its next frame. */
export function frameIsDue(): Promise<void> {
  const earliestAt = now() + FRAME_MS;
  return new Promise((resolve) => {
    const due = (): void => {
      onWanted = undefined;
      isWanted = false;
      resolve();
    };
    const unasked = setTimeout(due, UNASKED_FRAME_MS);
    onWanted = () => {
      onWanted = undefined;
      clearTimeout(unasked);
      setTimeout(due, activity.stopped ? 0 : earliestAt - now());
    };
    if (isWanted) onWanted();
  });
}
