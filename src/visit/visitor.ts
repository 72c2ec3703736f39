import type { Injection } from '../model/drill.js';
import type { Experiment } from '../model/follow-up.js';
import type { AppOrder } from '../model/move.js';
import type { Step } from '../model/step.js';
import type { SkipReason } from '../model/target.js';
import type { Alias } from '../model/url/alias.js';
import type { Expectation, Pointer } from '../model/view.js';
import type { Outcome } from '../model/visit.js';

/** Turns a URL into facts. Whatever a site does becomes part of the outcome; it throws only when it cannot go on. */
export interface Visitor {
  visit(request: VisitRequest): Promise<Outcome>;
  /** How many visits it can take at once just now, if that does not depend on this machine. */
  limit?(): number;
  close(): Promise<void>;
}

/** Plain data, so that it can travel to another machine. */
export interface VisitRequest {
  url: string;
  /**
   * `fast` (the default) reuses a tab and fires long timers early. `thorough` takes a fresh context and waits in real
   * time. `probe` is fast, and does not wait for a page that looks empty but has nothing left to load.
   */
  mode?: 'fast' | 'thorough' | 'probe';
  /** Nothing that the page stores reaches a later load, but for a renewed token. */
  isIsolated?: boolean;
  screenshot?: boolean;
  /** The screenshot is of the first screenful, at a small size. */
  isThumbnail?: boolean;
  /** Where to save a Playwright trace of a thorough load, on this machine. */
  trace?: string;
  pointer?: Pointer;
  /** Texts that belong to the site's layout, and so do not end the wait for content. */
  layout?: string[];
  /** The wait goes on until these are met. */
  expectations?: Expectation[];
  /** The caller loads a blank or loading page again, so this load need not wait to the end. */
  isFirstLoad?: boolean;
  experiment?: Experiment;
  app?: AppOrder;
  /** For an isolated load only. */
  injection?: Injection;
  /** Under --click, the keys of the controls to press; by default all. With none, the controls are only listed. */
  presses?: string[];
  /** Those of them that were tried on a page like this one. The controls that they reveal are left alone. */
  familiar?: string[];
  /** How many presses in a row outside its menus may show no new link, before the rest is left out. */
  allowance?: number;
  /** Under --click, in place of its controls: the URLs of the links to click. */
  follows?: string[];
  /** Under --click, steps to take with the mouse. `screenshot` and `pointer` then apply to what they leave. */
  replay?: Step[];
  /** For a thorough load: a page to load first in the same tab, whose service worker may then answer for this one. */
  after?: string;
  /** Faults that were confirmed on other pages, as `faultsOf` names them. A page that meets one gets a shorter wait. */
  knownFaults?: string[];
  /** Repeated requests that stayed open on healthy pages, as `pollName` names them. They get a shorter wait. */
  longPolls?: string[];
}

/** Asked before every page request, redirects included. */
export interface RequestPolicy {
  /** What is asked of the site's public address is requested from the build or preview instead. */
  alias?: Alias;
  /** Why the URL must not be requested, if it must not. */
  refuse(url: URL): Promise<SkipReason | undefined>;
  /** Resolves when the URL's host may be sent its next request. */
  pace(url: URL): Promise<void>;
}
