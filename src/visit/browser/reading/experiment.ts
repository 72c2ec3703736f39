import type { Experiment } from '../../../model/follow-up.js';
import type { Render } from '../../../model/visit.js';
import { TIMED_OUT, within } from '../../deadline.js';
import { TO_HOLD } from '../protocol.js';
import type { Tab } from '../tabs/tab.js';
import type { Terms } from './settling.js';
import { validReactions } from './validate.js';

const ABANDON_TIMEOUT_MS = 5000;

/** For a tab that serves no other page. */
export async function prepareExperiment({ page }: Tab, { hold }: Experiment): Promise<void> {
  if (hold.length > 0) await page.addInitScript(`window.${TO_HOLD} = ${JSON.stringify(hold)};`);
}

/** Once the page has been read and photographed: fails what never answered, and notes how the page reacts. */
export async function abandonOpenRequests(tab: Tab, { requests }: Render, terms: Terms): Promise<void> {
  if (!requests.some(({ outcome }) => outcome === 'pending')) return;
  const wait = { ...terms, leftMs: ABANDON_TIMEOUT_MS, totalMs: ABANDON_TIMEOUT_MS };
  const answer = await within(ABANDON_TIMEOUT_MS, tab.call('abandon', wait)).catch(() => undefined);
  const reactions = validReactions(answer === TIMED_OUT ? [] : answer?.result);
  for (const [index, request] of requests.entries()) {
    if (request.outcome === 'pending') request.reaction = reactions[index] ?? undefined;
  }
}
