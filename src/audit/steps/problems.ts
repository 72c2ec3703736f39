import { controlName, lastStepOf, type Step } from '../../model/step.js';
import { brokenInApp } from '../page/rules/broken-in-app.js';
import { generalised, quote } from '../page/wording.js';
import type { RuleInfo } from '../rule.js';
import type { CrawledSite, TargetProblem } from '../site/crawled-site.js';
import type { Breakage } from './judge.js';
import { reproductionOf } from './reproduction.js';
import { type Judged, judgedTrials } from './trials.js';

export const brokenControl: RuleInfo<'broken-control'> = {
  id: 'broken-control',
  severity: 'error',
  help: 'Under --click, a step throws, loses a script or a request, breaks the page, or no longer does anything.',
  needsBrowser: true,
};

/** What broke after a step, both among the others and from a fresh context. */
export function* stepProblems(site: CrawledSite): Iterable<TargetProblem & { rule: string }> {
  const inApp = new Set(site.pageProblems.flatMap(({ rule, targetId }) => (rule === brokenInApp.id ? targetId : [])));
  for (const judged of judgedTrials(site)) {
    const { page, trial, confirmed, template, name } = judged;
    if (!confirmed || (trial.from !== undefined && inApp.has(page.id))) continue;
    const { evidence, requests, signals, row } = confirmed;
    const { steps } = trial.replay?.attempt ?? trial;
    const [step, start] = [lastStepOf({ steps }), trial.from ?? page.url];
    const what = [confirmed.fault ?? confirmed.cause, confirmed.seen && `the page ${confirmed.seen}`]
      .filter(Boolean)
      .join(', and ');
    const problem = {
      targetId: page.id,
      cause: causeOf(judged, confirmed),
      requests,
      signals,
      row,
      screenshot: trial.replay?.screenshot,
      times: [trial, trial.replay?.attempt ?? trial].map((one) => ({
        fromMs: one.startedAt,
        toMs: one.startedAt + one.durationMs,
      })),
      steps: [`Open ${start}`, ...steps.flatMap(instructionsFor)],
      reproduction: reproductionOf(start, steps, confirmed, site.record.signedIn),
    };
    if (trial.from === undefined) {
      const message = `${phraseOf(step, GERUNDS)} fails: ${what}.`;
      // Which of a template's pages gets the press depends on the order of its records.
      const identity = { name: template, key: name };
      yield {
        ...problem,
        ...identity,
        rule: brokenControl.id,
        message,
        evidence: { control: controlName(step), ...evidence },
      };
    } else {
      const message = `It loads well, but not when reached by its link on ${site.nameOf(start)}: ${what}.`;
      yield { ...problem, rule: brokenInApp.id, message, evidence: { ...evidence, from: start } };
    }
  }
}

/** A fault has the cause that it has on a load. Without one, a control that many pages share is one cause. */
export function causeOf({ trial }: Judged, { cause, seen = '', evidence }: Breakage): string {
  const control = controlName(lastStepOf(trial));
  if (evidence.effect === 'none') return `${control} does nothing`;
  if (trial.from !== undefined) return `inside the app, ${cause ?? `the page ${generalised(seen)}`}`;
  return cause ?? `after ${control}, the page ${generalised(seen)}`;
}

/** Why this crawl could not have seen a past finding about a step on this page. Undefined if it could. */
export function whyStepUnseen(
  site: CrawledSite,
  pageId: number,
  { rule, message }: { rule: string; message: string },
): string | undefined {
  if (site.record.options.click !== true) return 'only --click takes its steps';
  const isIt = ({ page, trial }: Judged): boolean =>
    page.id === pageId &&
    (rule === brokenInApp.id ? trial.from !== undefined : message.includes(`${controlName(lastStepOf(trial))} fails:`));
  const trials = judgedTrials(site).filter(isIt);
  if (trials.length === 0) return 'its control was not pressed this time';
  if (trials.some(({ suspected }) => suspected) && !trials.some(({ trial }) => trial.replay?.attempt))
    return 'its steps could not be taken again';
  const isInert = ({ trial }: Judged): boolean => (trial.replay?.attempt ?? trial).effect === 'none';
  return trials.every(isInert) ? 'its control does nothing' : undefined;
}

const VERBS = { click: 'Press', follow: 'Click', hover: 'Hover over', search: 'Search for', choose: 'Choose' };
const GERUNDS = {
  click: 'Pressing',
  follow: 'Clicking',
  hover: 'Hovering over',
  search: 'Searching for',
  choose: 'Choosing',
};

function phraseOf(step: Step, verbs: Record<Step['gesture'], string>): string {
  const { gesture, value = '' } = step;
  const object = gesture === 'search' || gesture === 'choose' ? ` ${quote(value)} in` : '';
  return `${verbs[gesture]}${object} ${controlName(step)}`;
}

function instructionsFor(step: Step): string[] {
  const { fills = [], submitter } = step;
  return [
    ...(fills.length > 0 ? [`Fill the form in with ${fills.map(({ value }) => quote(value)).join(', ')}`] : []),
    phraseOf(step, VERBS),
    ...(submitter ? ['Send the form'] : []),
  ];
}
