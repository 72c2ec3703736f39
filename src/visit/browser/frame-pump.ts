import { setTimeout as sleep } from 'node:timers/promises';
import { TIMED_OUT, within } from '../deadline.js';
import type { Tab } from './tab.js';

const BETWEEN_DOCUMENTS_MS = 20;
/** A frame that was under way when the document changed may never end, and no other can begin before it has. */
const LAST_FRAME_TIMEOUT_MS = 2000;

/**
 * Gives an unpainted tab the frames that its page asks for. Animation callbacks and observers run as ever, but nothing
 * is drawn. The function returned ends this, and tells whether every frame came through.
 */
export function pumpFrames(tab: Tab): () => Promise<boolean> {
  let isActive = true;
  let isHealthy = true;
  let frame: Promise<unknown> = Promise.resolve();

  async function pump(): Promise<void> {
    while (isActive) {
      const answer = await tab.call('frameIsDue', undefined);
      if (!isActive) return;
      // A page that has been read stops, and so does not want its frame.
      frame = answer?.result
        ? tab.cdp.send('HeadlessExperimental.beginFrame', { noDisplayUpdates: true })
        : sleep(BETWEEN_DOCUMENTS_MS);
      await frame;
    }
  }

  pump().catch(() => {
    isHealthy = false;
  });
  return async () => {
    isActive = false;
    return (await within(LAST_FRAME_TIMEOUT_MS, frame).catch(() => TIMED_OUT)) !== TIMED_OUT && isHealthy;
  };
}
