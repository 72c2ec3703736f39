import { type Attempt, lastStepOf, type Step, type Stop } from '../../../model/step.js';
import type { Visit } from '../../../model/visit.js';
import type { Hands, Taken } from './hands.js';

/** Takes the steps on a fresh page, without the first ones if it shows a later control as it is. */
export async function replay(all: Step[], hands: Hands): Promise<Taken | undefined> {
  const isFirstOfItsKey = (step: Step, index: number): boolean =>
    all.findIndex(({ key }) => key === step.key) === index;
  const start = all.findLastIndex((step, index) => isFirstOfItsKey(step, index) && hands.shows(step));
  const steps: Step[] = [];
  const stops: Stop[] = [];
  let taken: Taken | undefined;
  for (const step of all.slice(Math.max(0, start))) {
    // Whatever an earlier step was kept from doing may be missed by all that follows.
    stops.push(...(taken?.attempt.stops ?? []).map((stop) => ({ ...stop, after: [] })));
    taken = await hands.take(step);
    if (!taken) return undefined;
    steps.push(lastStepOf(taken.attempt));
  }
  stops.push(...(taken?.attempt.stops ?? []));
  return taken && { ...taken, attempt: { ...taken.attempt, steps, stops: stops[0] && stops } };
}

/** Clicks the links of a page, and goes back only where the next one is not at hand. Takes those that are done off the list. */
export async function followLinks(urls: string[], attempts: Attempt<Visit>[], hands: Hands): Promise<void> {
  // A link that only a press reveals is not worth a load to find that out.
  const offered = new Set(hands.sight?.reading.links.map(({ url }) => url));
  urls.splice(0, urls.length, ...urls.filter((url) => offered.has(url)));
  for (let isFresh = true; urls[0] && hands.sight && (isFresh || !hands.isOverdue); isFresh = false) {
    const step: Step = {
      key: `0 follow ${urls[0]}`,
      gesture: 'follow',
      purpose: 'navigates',
      role: 'link',
      label: '',
      value: urls[0],
    };
    let taken = await hands.take(step);
    if (!taken && hands.sight?.hasMoved) {
      await hands.goBack();
      taken = await hands.take(step);
    }
    if (!taken && !isFresh) return;
    urls.shift();
    if (taken) attempts.push(taken.attempt);
    // An application that has crashed would fail every later link too.
    if (taken?.attempt.visit && hasCrashed(taken.attempt.visit)) return;
  }
}

function hasCrashed({ render }: Visit): boolean {
  return !render || render.view.screen !== undefined || render.view.blocks.length === 0;
}
