import { setTimeout as sleep } from 'node:timers/promises';
import { type Deadline, within } from '../../deadline.js';
import type { Traffic } from '../network/traffic.js';
import type { Reading, Wait } from '../protocol.js';
import type { Tab } from '../tabs/tab.js';
import { revealClosedRoots } from './closed-roots.js';
import type { Navigation } from './navigation.js';
import { validReading } from './validate.js';

const BETWEEN_DOCUMENTS_MS = 10;
const REVEAL_TIMEOUT_MS = 3000;

export interface Loading {
  tab: Tab;
  traffic: Traffic;
  navigation: Navigation;
  deadline: Deadline;
}

/** Waits for the page to settle, through any navigations of its own, and reads it. Undefined if no page is left. */
export async function settle(loading: Loading, terms: Omit<Wait, 'leftMs' | 'totalMs'>): Promise<Reading | undefined> {
  const { tab, traffic, navigation, deadline } = loading;
  const wait = (): Wait => ({ ...terms, leftMs: deadline.leftMs, totalMs: deadline.totalMs });
  const isShowing = (): boolean => navigation.state === 'showing';
  while (navigation.state !== 'over') {
    const awaitIdle = isShowing() ? await tab.call('awaitIdle', wait()) : undefined;
    if (awaitIdle?.result.suspectsClosedRoot) {
      const revealing = traffic.html().then((html) => revealClosedRoots(tab, html));
      // It fails when the page has moved on meanwhile.
      await within(REVEAL_TIMEOUT_MS, revealing).catch(() => {});
    }
    if (!awaitIdle) await sleep(BETWEEN_DOCUMENTS_MS);
    else if (isShowing() && !(await traffic.awaitScripts(deadline.leftMs))) {
      const reading = (await tab.call('advance', wait()))?.result;
      if (reading) return validReading(reading);
    }
  }
  return undefined;
}

/** Ends the visit of an unpainted tab as soon as its page, or one that it moves on to, needs to be painted. */
export async function abortIfPaintingIsNeeded(tab: Tab, navigation: Navigation): Promise<void> {
  const isOver = (): boolean => navigation.state === 'over';
  while (!isOver()) {
    const answer = await tab.call('needsPainting', undefined);
    if (answer?.result === false || isOver()) return;
    if (answer) {
      tab.needsPainting = true;
      tab.isReusable = false;
      navigation.end();
    } else await sleep(BETWEEN_DOCUMENTS_MS);
  }
}
