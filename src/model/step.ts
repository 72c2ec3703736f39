import type { ControlTally } from './control-counts.js';
import type { View } from './view.js';

/** `search` types a word and presses Enter, `choose` picks an option of a select, and `follow` clicks a plain link. */
export type Gesture = 'click' | 'hover' | 'search' | 'choose' | 'follow';

/**
 * What a control is for, in the order in which a page's controls are tried. One that `pages` shows further records, and
 * one that `filters` other records. One that `commits` says that it acts, so from its press on the tab sends nothing but requests for static files.
 */
export const PURPOSES = ['navigates', 'other', 'pages', 'filters', 'commits'] as const;
export type Purpose = (typeof PURPOSES)[number];

/** How a Playwright test finds an element. */
export type Locator = { role: string; name: string; nth: number } | { css: string };

/** One thing that a visitor does to a page. */
export interface Step {
  /** Finds the control again, also in another load of the page. */
  key: string;
  gesture: Gesture;
  purpose: Purpose;
  /** What a visitor would call it, such as `tab` or `button`. */
  role: string;
  label: string;
  /** For a control without a label: the text next to it. */
  beside?: string;
  /** The word that is typed, the label of the option that is chosen, or the URL of the link. */
  value?: string;
  inLayout?: boolean;
  /** It is a button in the row of a table. */
  isOnRecord?: boolean;
  /** The rest is known once the step has been taken. */
  locator?: Locator;
  /** The fields of its form that were filled in first. */
  fills?: { locator: Locator; value: string }[];
  /** The button that was pressed afterwards, to send the form. */
  submitter?: Locator;
  /** It belongs to a form, which may object to what its fields hold. */
  hasFields?: boolean;
}

/** Something that a page tried and that the crawl or its browser kept from working, or a field that objected. */
export interface Stop {
  kind: 'request' | 'message' | 'permission' | 'validation';
  method?: string;
  url?: string;
  /** The messages of its errors, and the URLs of its failed requests, from before it could have known. */
  after: string[];
}

/** Some steps, and what the last of them did. `Seen` is a visit. */
export interface Attempt<Seen> {
  steps: Step[];
  /** Of the last step, in milliseconds since 1970. */
  startedAt: number;
  durationMs: number;
  /** `changed`: it brought something new to the screen. `none`: nothing at all happened. Absent for anything between. */
  effect?: 'changed' | 'none';
  stops?: Stop[];
  /** What followed the step. It is kept only where something failed or the page looks worse for it. */
  visit?: Seen;
  /** What the page showed before the step. Kept with `visit`. */
  before?: View;
  /** The step sent a form, and `visit` is the load of its answer. */
  isLoad?: boolean;
}

/** A step as the crawl first took it, among others. */
export interface Trial<Seen> extends Attempt<Seen> {
  /** For a link, the page that has it. The trial is stored with the page that it leads to. */
  from?: string;
  /** The same from a fresh context, if the first time looked broken. */
  replay?: Replay<Seen>;
}

export interface Replay<Seen> {
  /** Absent if the page no longer offered the control. */
  attempt?: Attempt<Seen>;
  /** The load that it began with, whose faults are no step's. */
  load: Seen;
  /** Relative to the report's folder. */
  screenshot?: string;
}

/** What --click did on one page. */
export interface Tried<Seen> {
  trials: Trial<Seen>[];
  tally: ControlTally;
}

/** The names of a page's steps that went well. */
export interface StepRecord {
  /** Those that changed the page for certain. */
  changed: string[];
  others: string[];
}

export function lastStepOf({ steps }: { steps: Step[] }): Step {
  return steps.at(-1) as Step;
}

/** A longer label is a card or a headline, whose start is enough to know it by. */
const MAX_NAME_CHARS = 40;
const PLAIN_WORDS = /^[\p{L}\p{N}][\p{L}\p{N} -]{0,24}$/u;

/** The control as a visitor would name it: `the tab Specs`. */
export function controlName({ role, label, beside }: Step): string {
  if (label) return `the ${role} ${named(label)}`;
  return beside ? `the ${role} beside ${named(beside)}` : `the unlabelled ${role}`;
}

/** Equal for the same steps in another crawl, whichever word it searches for. */
export function nameOfSteps(steps: Step[]): string {
  const nameOf = (step: Step): string => {
    const option = step.gesture === 'choose' ? ` = ${step.value}` : '';
    const nth = Number.parseInt(step.key, 10);
    return `${step.gesture === 'hover' ? 'over ' : ''}${controlName(step).slice('the '.length)}${option}${nth > 0 ? ` #${nth + 1}` : ''}`;
  };
  return steps.map(nameOf).join(' > ');
}

function named(text: string): string {
  if (PLAIN_WORDS.test(text)) return text;
  return `"${text.length > MAX_NAME_CHARS ? `${text.slice(0, MAX_NAME_CHARS - 1)}…` : text}"`;
}
