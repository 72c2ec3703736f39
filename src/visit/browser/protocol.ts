import type { DataRequest, Reaction } from '../../model/data-request.js';
import type { Doc, ListedControl } from '../../model/doc.js';
import type { Link } from '../../model/link.js';
import type { Way } from '../../model/move.js';
import type { Exception, Render, ScriptLoading } from '../../model/render.js';
import type { Attempt, Step, Stop } from '../../model/step.js';
import type { Expectation, Pointer, View } from '../../model/view.js';

/** The property of `window` that holds the agent. */
export const AGENT = '__rendercrawl';
/** The property of `window` that lists the keys of the requests to hold back. */
export const TO_HOLD = '__rendercrawlToHold';

/** The code inside a page, as Node.js calls it. */
export interface Agent {
  /** Resolves when nothing that the page itself can see is under way, or when the time is up. */
  awaitIdle(wait: Wait): Promise<Rest>;
  /** Moves the page on if there is a way to, by a timer or by scrolling. Otherwise reads it, if it is finished. */
  advance(wait: Wait): Promise<Reading | undefined>;
  /** Makes the requests fail that never answered. Returns the reaction to each of the page's requests. */
  abandon(wait: Wait): Promise<(Reaction | null)[]>;
  /** Scrolls to the symptom and outlines it. False if it is not there. */
  point(pointer: Pointer): boolean;
  routesAllLinks(): Promise<boolean>;
  /** Ends a page that was kept running. */
  stop(clearStorage: boolean): void;
  /** Makes a closed shadow root known. */
  adopt(root: unknown): void;
  /** The links of a frame. */
  anchors(): Link[];
  survey(): Survey;
  /** From the first `look` or `take` on, the page can send nothing that changes data. */
  look(): Sight;
  /** Takes a step, or only prepares it for the mouse. Undefined if the page does not offer it. */
  take(order: StepOrder): Promise<Step | undefined>;
  aim(): Point | undefined;
  /** Resolves when the page has done what the step began. */
  rest(wait: Wait): Promise<void>;
  /** Returns to the route that was first looked at. */
  goBack(): Promise<void>;
  move(order: MoveOrder): MoveResult;
}

/** What an idle page may still need from outside. */
export interface Rest {
  suspectsClosedRoot: boolean;
  awaitsVisitor: boolean;
}

export interface MoveOrder {
  url: string;
  by: Way;
  needsOwnLink: boolean;
  /** Tells the document that was left running from any that has replaced it. */
  timeOrigin: number;
}

export type MoveResult = { atMs: number } | 'ignored' | 'impossible';

/** The agent in a page that a user's test drives. */
export interface Guest extends Pick<Agent, 'point'> {
  /** Notes where everything is scrolled to. */
  arrive(): void;
  awaitIdle(wait: Wait): Promise<void>;
  advance(wait: Wait): Promise<{ reading: Reading; past: RoutePast } | undefined>;
  /** Scrolls back, and removes the outline. */
  leave(): void;
}

/** What happened in this document before it came to its present route. */
export interface RoutePast {
  /** Of the document, where the browser tells. */
  status?: number;
  hasMoved: boolean;
  urls: string[];
  /** Of uncaught exceptions. */
  messages: string[];
}

export interface Survey {
  controls: Control[];
  /** A script may take over the clicks on its links. */
  hasRouter: boolean;
}

/** A page at one moment of `--click`, with what has happened since the last step. */
export interface Sight extends Pick<Attempt<never>, 'effect'> {
  reading: Reading;
  stops: Stop[];
  /** It is at another route, whose controls are left out. */
  hasMoved: boolean;
  /** Where the step led, or would have led. */
  routes: string[];
  /** The document of the same origin that it asked for. */
  departsTo?: string;
  /** A word of the page, for its search box. */
  word?: string;
  controls: Control[];
}

export interface Control
  extends ListedControl,
    Pick<Step, 'gesture' | 'role' | 'label' | 'beside' | 'value' | 'isOnRecord'> {
  /** Its ARIA label, class and id, which tell what an icon does. */
  hints: string;
  /** `way`: it lies in a menu or a tree. `search`: it says that it searches, filters or sorts. */
  kind?: 'way' | 'search' | 'field' | 'toggle' | 'submitter';
  /** For a field: the label of its form's button. */
  button?: string;
  /** The last survey had the same element, under another label. */
  isRelabelled?: boolean;
}

export interface StepOrder {
  step: Step;
  byMouse: boolean;
  /** For what a search box does before Enter is pressed. */
  wait: Wait;
}

export interface Point {
  x: number;
  y: number;
  /** `menu`: the control is hidden in what lies there. `cover`: something else would get the click. */
  over: 'control' | 'menu' | 'cover';
}

export interface Wait {
  mode: 'fast' | 'thorough' | 'probe';
  leftMs: number;
  totalMs: number;
  /** The page time from which timers are waited for; by default, the start of the navigation. */
  fromMs?: number;
  layout: string[];
  expectations: Expectation[];
  waitFor?: string;
  /** The browser still awaits a script or a style sheet for the page. */
  isLoading?: boolean;
  /** The addresses of frames for which no document will come. */
  abandonedFrames?: string[];
  /** Wait for open requests even if the page looks finished. */
  awaitsAnswers?: boolean;
  /** A page that looks unfinished may be read early, since it will be loaded again. */
  mayHandOver?: boolean;
  knownFaults?: string[];
  longPolls?: string[];
  /** The registrable domain whose requests are the page's own. */
  domain: string;
  /** What becomes of the page once it is read. `reset` also empties its storage for the tab's next page. */
  afterwards: 'keep' | 'stop' | 'reset';
}

export interface Reading {
  url: string;
  ended: Render['ended'];
  hastened: boolean;
  shortened?: boolean;
  /** A service worker was let in, and would answer for the tab's later pages. */
  hasServiceWorker: boolean;
  doc: Doc;
  links: Link[];
  view: View;
  requests: DataRequest[];
  loggedErrors: Exception[];
  /** What was thrown and is no Error: its class, and what it holds. */
  thrownObjects: { type: string; message: string }[];
  digests: { message: string; digest: string }[];
  consoleErrors: string[];
  consoleTimesMs: number[];
  violations: NonNullable<Render['violations']>;
  /** The style sheets and scripts that the document may still be waiting for. */
  blockingAssets: string[];
  /** The script elements that do not block the document. */
  scripts: { url: string; loading: ScriptLoading }[];
  /** The frame that holds the page's content. */
  frame?: { url: string; isPending: boolean };
  routeLoop?: Render['routeLoop'];
  refetchLoop?: Render['refetchLoop'];
  workerScope?: string;
  /** When the navigation began, in milliseconds since 1970. */
  timeOrigin: number;
  /** The URLs of elements that fired `error`. */
  rejectedAssets: string[];
}
