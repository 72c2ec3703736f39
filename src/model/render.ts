import type { DataRequest } from './data-request.js';
import type { AssetKind } from './link.js';
import type { View } from './view.js';

/** How a script that does not block the document was loaded. An imported one is a `module`, and an added one `async`. */
export type ScriptLoading = 'async' | 'defer' | 'module';

export interface Render {
  /** `settled`: nothing was left to wait for. `restless`: it looked complete, but never went quiet. */
  ended: 'settled' | 'restless' | 'deadline';
  /** Timers were fired early or a wait was cut short, so a visitor may have seen something else. */
  hastened?: boolean;
  /** It got a shorter wait, having met a fault that was confirmed on other pages. */
  shortened?: boolean;
  view: View;
  requests: DataRequest[];
  /** Scripts, styles, images and fonts that did not load. */
  failedAssets: { url: string; kind: AssetKind; reason: string; loading?: ScriptLoading }[];
  /** Style sheets and scripts that the document waits for before it shows anything, with no answer when it was read. */
  pendingAssets?: { url: string; kind: AssetKind }[];
  /** Other sites' scripts and data, which `--external block` withheld from the page. */
  blocked?: string[];
  throttled?: Throttled[];
  exceptions: Exception[];
  /** The Error objects that were passed to `console.error` and are not among the exceptions. */
  loggedErrors?: Exception[];
  consoleErrors: string[];
  /** When each of those was last logged. Like every `atMs`, it counts from the start of the navigation. */
  consoleTimesMs?: number[];
  /** The scripts, styles and embeds that the page's Content Security Policy refused. One without a URL is inline. */
  violations?: { directive: string; url?: string }[];
  /** Visible frames of the site's own pages that X-Frame-Options or `frame-ancestors` refused. */
  refusedFrames?: string[];
  /** Present if the document of the frame that holds the page's content failed. The status is null when none came. */
  contentFrame?: { url: string; status: number | null };
  /** The addresses between which the page keeps redirecting, through the history API or its hash. */
  routeLoop?: string[];
  /** A request that the page never stops making, each time straight after the last answer. */
  refetchLoop?: { url: string; method: string; count: number };
  /** The scope of the service worker that the page asked for. */
  workerScope?: string;
  /** A click on any link leads to a hash route. Tried only on a page that has a dead link. */
  routesAllLinks?: boolean;
}

/** A request of the page that one of the site's own hosts answered with 429, or with 503 and Retry-After. */
export interface Throttled {
  url: string;
  method: string;
  status: number;
  retryAfterMs?: number;
}

export interface Exception {
  message: string;
  /** The script that threw, where the stack names one. */
  source?: string;
  /** The frames, one to a line, as V8 prints them. */
  stack?: string;
  /** What a framework hands the browser in place of a server's error, and prints beside that error. */
  digest?: string;
  atMs?: number;
}
