import { within } from '../../deadline.js';
import type { Survey, Wait } from '../protocol.js';
import type { Workplace } from '../reading/workplace.js';
import type { Exploration, Hands } from './exploration.js';

/** How long the page has to finish what one click began. */
const REACTION_MS = 3000;
const STOP_TIMEOUT_MS = 1000;

/** Carries the exploration on in a page that has been read. Whatever goes wrong only ends this round of it. */
export async function clickThrough(place: Workplace, exploration: Exploration): Promise<void> {
  const { tab, interception } = place;
  let isOver = false;
  const working = exploration.work(handsFor(place, () => isOver));
  await within(exploration.leftMs, working).catch(() => {});
  isOver = true;
  if (interception.isReadOnly) {
    // Nothing is intercepted while a tab closes, so no script may run by then.
    const stopping = tab.cdp.send('Emulation.setScriptExecutionDisabled', { value: true });
    await within(STOP_TIMEOUT_MS, stopping).catch(() => {});
  } else if (exploration.leftMs <= 0) tab.isReusable = false;
}

function handsFor({ tab, traffic, interception }: Workplace, isOver: () => boolean): Hands {
  const survey = async (): Promise<Survey | undefined> =>
    isOver() ? undefined : (await tab.call('survey', undefined))?.result;

  async function surveyWhenIdle(): Promise<Survey | undefined> {
    const endsAt = performance.now() + REACTION_MS;
    const leftMs = (): number => endsAt - performance.now();
    const terms: Omit<Wait, 'leftMs'> = {
      mode: 'fast',
      totalMs: REACTION_MS,
      layout: [],
      expectations: [],
      domain: tab.domain,
      afterwards: 'keep',
    };
    do await tab.call('awaitIdle', { ...terms, leftMs: leftMs() });
    while (await traffic.awaitScripts(leftMs()));
    return survey();
  }

  return {
    survey,
    async press(key) {
      if (isOver()) return undefined;
      tab.isReusable = false;
      await interception.makeReadOnly();
      await tab.call('press', key);
      return surveyWhenIdle();
    },
    goBack: () => tab.call('goBack', undefined).then(surveyWhenIdle),
  };
}
