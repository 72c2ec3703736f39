import type { Probe } from './saved-crawl.js';
import type { Pointer } from './view.js';
import type { Visit } from './visit.js';

/** What the audit wants observed before it gives its verdict. */
export type FollowUp = SecondLoad | ReferrerLoad | ProbeRequest | ThumbnailLoad | LinkClicks | StepReplay;

export interface Suspicion {
  /** What the screenshot should point at. */
  pointer?: Pointer;
  /** Texts that belong to the site's layout, and so do not end the wait for content. */
  layout?: string[];
  experiment?: Experiment;
}

/** How a second load differs from the first, to learn what the page needs. */
export interface Experiment {
  /** The loose keys of the requests that failed. Each is kept back until the page is at rest. */
  hold: string[];
  /** A request stayed open. It is waited for until the deadline, and then made to fail. */
  awaitsAnswers: boolean;
}

export interface SecondLoad extends Suspicion {
  kind: 'second-load';
  targetId: number;
  /** Present if the experiment may first be made with a first load's shortcuts. True if that leaves nothing to learn. */
  isSettledBy?(quick: Visit): boolean;
}

export interface ReferrerLoad {
  kind: 'referrer';
  targetId: number;
  referrerId: number;
}

/** Nothing is kept of it but a picture: a small one, unless it points at something. */
export interface ThumbnailLoad extends Pick<Suspicion, 'pointer'> {
  kind: 'thumbnail';
  targetId: number;
}

/** Under --click: the page's links to these targets are to be clicked. */
export interface LinkClicks {
  kind: 'links';
  targetId: number;
  linkIds: number[];
}

/** Under --click: one of the page's trials looked broken. Without an index, it is the click on a link to the page. */
export interface StepReplay extends Pick<Suspicion, 'pointer'> {
  kind: 'replay';
  targetId: number;
  index?: number;
}

export interface ProbeRequest extends Omit<Probe, 'visit'> {
  kind: 'probe';
}
