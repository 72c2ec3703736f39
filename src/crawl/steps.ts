import type { LinkClicks, StepReplay } from '../model/follow-up.js';
import type { Visits } from '../model/saved-crawl.js';
import { lastStepOf, nameOfSteps, type Trial } from '../model/step.js';
import type { Visit } from '../model/visit.js';
import type { Examiner, Subject } from './examiner.js';

/** As much of a crawl as the steps that the audit asks for need. A recheck has it too. */
export interface StepParts {
  examiner: Examiner;
  subjectOf(targetId: number): Subject;
  visitsOf(targetId: number): Visits | undefined;
  putVisits(visits: Visits): void;
  /** Saves a PNG and returns its path. Its name is made from the texts. */
  shoot?(base64: string | undefined, ...names: string[]): string | undefined;
}

/** Clicks one page's links to others, and stores each click with the page that it leads to. */
export async function clickLinks({ targetId, linkIds }: LinkClicks, parts: StepParts): Promise<void> {
  const from = parts.subjectOf(targetId);
  const urls = linkIds.map((id) => parts.subjectOf(id).url);
  const { visit } = await parts.examiner.takeSteps(from, { follows: urls });
  for (const [index, id] of linkIds.entries()) {
    const attempt = visit.tried?.trials.find((trial) => lastStepOf(trial).value === urls[index]);
    const arrival = { ...(attempt ?? { steps: [], startedAt: Date.now(), durationMs: 0 }), from: from.url };
    parts.putVisits({ ...(parts.visitsOf(id) as Visits), arrival });
  }
}

/** Takes the steps of one trial again, from a fresh context. */
export async function replaySteps({ targetId, index, pointer }: StepReplay, parts: StepParts): Promise<void> {
  const trialIn = ({ arrival, tried }: Visits) =>
    (index === undefined ? arrival : tried?.trials[index]) as Trial<Visit>;
  const page = parts.subjectOf(targetId);
  const { steps, from = page.url } = trialIn(parts.visitsOf(targetId) as Visits);
  const { visit, screenshot } = await parts.examiner.takeSteps({ ...page, url: from }, { replay: steps, pointer });
  const { tried, doc, ...load } = visit;
  // Another replay on this page may have been stored meanwhile.
  const visits = structuredClone(parts.visitsOf(targetId) as Visits);
  const name = `${page.url} ${nameOfSteps(steps)}`;
  trialIn(visits).replay = { attempt: tried?.trials[0], load, screenshot: parts.shoot?.(screenshot, name) };
  parts.putVisits(visits);
}
