import type { Experiment } from '../../../model/follow-up.js';
import type { Render } from '../../../model/render.js';
import { TIMED_OUT, within } from '../../deadline.js';
import { TO_HOLD } from '../protocol.js';
import type { Tab } from '../tabs/tab.js';
import type { Terms } from './settling.js';
import { validReactions } from './validate.js';

const TRIAL_TIMEOUT_MS = 5000;

const holdingTabs = new WeakSet<Tab>();

/** An init script stays with its tab, so the next load needs one that overrules it. */
export async function prepareExperiment(tab: Tab, experiment: Experiment | undefined): Promise<void> {
  const hold = experiment?.hold ?? [];
  if (!holdingTabs.delete(tab) && hold.length === 0) return;
  if (hold.length > 0) holdingTabs.add(tab);
  await tab.page.addInitScript(`window.${TO_HOLD} = ${JSON.stringify(hold)};`);
}

/** Once the page has been read and photographed: fails what never answered, and notes how the page reacts. */
export async function abandonOpenRequests(tab: Tab, { requests }: Render, terms: Terms): Promise<void> {
  if (!requests.some(({ outcome }) => outcome === 'pending')) return;
  const wait = { ...terms, leftMs: TRIAL_TIMEOUT_MS, totalMs: TRIAL_TIMEOUT_MS };
  const answer = await within(TRIAL_TIMEOUT_MS, tab.call('abandon', wait)).catch(() => undefined);
  const reactions = validReactions(answer === TIMED_OUT ? [] : answer?.result);
  for (const [index, request] of requests.entries()) {
    if (request.outcome === 'pending') request.reaction = reactions[index] ?? undefined;
  }
}

export async function noteHashRouter(tab: Tab, render: Render): Promise<void> {
  const answer = await within(TRIAL_TIMEOUT_MS, tab.call('routesAllLinks', undefined)).catch(() => undefined);
  if (answer !== TIMED_OUT && answer?.result === true) render.routesAllLinks = true;
}
