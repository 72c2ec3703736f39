import { setTimeout as sleep } from 'node:timers/promises';
import { type Deadline, within } from '../../deadline.js';
import type { Traffic } from '../network/traffic.js';
import type { Reading, Wait } from '../protocol.js';
import type { Tab } from '../tabs/tab.js';
import { revealClosedRoots } from './closed-roots.js';
import type { FrameDocuments } from './frame-documents.js';
import type { Navigation } from './navigation.js';
import { validReading } from './validate.js';

const BETWEEN_DOCUMENTS_MS = 10;
const REVEAL_TIMEOUT_MS = 3000;
const INPUT_TIMEOUT_MS = 1000;

export interface Loading {
  tab: Tab;
  traffic: Traffic;
  frames: FrameDocuments;
  navigation: Navigation;
  deadline: Deadline;
}

export type Terms = Omit<Wait, 'leftMs' | 'totalMs'>;

/** Waits for the page to settle, through any navigations of its own, and reads it. Undefined if no page is left. */
export async function settle(loading: Loading, terms: Terms): Promise<Reading | undefined> {
  const { tab, traffic, frames, navigation, deadline } = loading;
  const wait = (): Wait => ({
    ...terms,
    leftMs: deadline.leftMs,
    totalMs: deadline.totalMs,
    isLoading: traffic.isLoading,
    abandonedFrames: frames.abandoned,
  });
  const isShowing = (): boolean => navigation.state === 'showing';
  while (navigation.state !== 'over') {
    const rest = isShowing() ? (await tab.call('awaitIdle', wait()))?.result : undefined;
    if (rest?.suspectsClosedRoot) {
      const revealing = traffic.html().then((html) => revealClosedRoots(tab, html));
      // It fails when the page has moved on meanwhile.
      await within(REVEAL_TIMEOUT_MS, revealing).catch(() => {});
    }
    if (!rest) await sleep(BETWEEN_DOCUMENTS_MS);
    else if (rest.awaitsVisitor) await within(INPUT_TIMEOUT_MS, showSignsOfVisitor(tab)).catch(() => {});
    else if (isShowing() && !(await traffic.awaitScripts(deadline.leftMs))) {
      const reading = (await tab.call('advance', wait()))?.result;
      if (reading) return validReading(reading);
    }
  }
  return undefined;
}

/** Two moves of the mouse in a corner, as some scripts ignore the first, and a touch of the Shift key. */
async function showSignsOfVisitor({ cdp }: Tab): Promise<void> {
  const shift = { key: 'Shift', code: 'ShiftLeft', windowsVirtualKeyCode: 16 };
  for (const x of [0, 1]) await cdp.send('Input.dispatchMouseEvent', { type: 'mouseMoved', x, y: 0 });
  for (const type of ['rawKeyDown', 'keyUp'] as const) await cdp.send('Input.dispatchKeyEvent', { type, ...shift });
}
