import type { ConsentAnswer } from './content/consent.js';
import type { Fingerprint } from './content/fingerprint.js';
import type { ControlTally } from './control-counts.js';
import type { Move } from './move.js';
import type { Tried } from './step.js';
import type { SkipReason } from './target.js';
import type { Block, View } from './view.js';

/** Two looks from inside the application at a page that was also loaded. The second had a fresh start. */
type InApp = [first: Visit, second: Visit];

/** What was observed when one URL was requested. Plain data that survives JSON; it holds no verdict. */
export interface Visit {
  url: string;
  finalUrl: string;
  /** Of the final response; null when none came. */
  status: number | null;
  /** The media type alone, in lower case. */
  contentType?: string;
  redirects: Hop[];
  failure?: Failure;
  /** The last redirect pointed at `finalUrl`, which was not requested for this reason. */
  stoppedBy?: SkipReason;
  retryAfterMs?: number;
  /** The response's headers mark it as a bot challenge. */
  challenged?: boolean;
  /** No request was made: this is the answer that --external-cache has from that time. */
  cachedAt?: string;
  /** Present when the response was an HTML page that was read. */
  doc?: Doc;
  /** How the body begins, where a page's address was answered with a page of the wrong type or an error in text. */
  excerpt?: string;
  /** Its 404 is a search or filter form that shows the query, and has found nothing for it. */
  isEmptyResult?: boolean;
  /** Present when a browser rendered the page. */
  render?: Render;
  /** What the page sent by itself while it loaded. */
  writes?: Write[];
  /** The scripts and data that --block withheld from it, without their queries. */
  blocked?: { url: string; isTracker?: boolean }[];
  /** In a drill: the page made the request that was to fail. */
  injected?: boolean;
  /** In a drill: what the page sent, or was kept from sending. */
  drilled?: DrillRecord;
  /** Present when no document was loaded for it. */
  move?: Move;
  /** Present when a move to this page showed something else than its load. */
  inApp?: InApp;
  /** A move to this page showed the same as its load. */
  wasSameInApp?: boolean;
  /** Of a load that --click has worked. The crawl stores it apart. */
  tried?: Tried<Visit>;
  durationMs: number;
}

/** A request with a method that may change data. */
export interface Write {
  method: string;
  /** Without its query. */
  url: string;
  /** The name of a GraphQL mutation. */
  operation?: string;
}

export interface DrillRecord {
  /** Of a healthy load: digests of the requests that may write, and of the messages to sockets and workers. */
  requests: string[];
  messages: string[];
  /** Of a load with a fault: the endpoints that got no request, as it might have written. */
  withheld: string[];
}

/** What a visitor hands back: the visit, and its bulky parts, which are stored apart. */
export interface Outcome {
  visit: Visit;
  links: Link[];
  /** A PNG in base64. */
  screenshot?: string;
  /** The page that was loaded first, if the request named one to move from. */
  before?: Visit;
}

/** One step of a redirect chain: the URL that redirected, and the status it answered with. */
export interface Hop {
  url: string;
  status: number;
  /** Set when the page itself moved on, by script or meta refresh, and not a Location header. */
  byPage?: boolean;
}

export interface Failure {
  /** `unread`: the page arrived and runs, but what it shows could not be established. */
  kind: 'dns' | 'refused' | 'reset' | 'timeout' | 'tls' | 'redirect-loop' | 'hung' | 'crashed' | 'unread' | 'other';
  message: string;
  /** It is unread as a request of the page was told to wait for longer than the crawl can. */
  isRateLimit?: boolean;
}

/** Links that lead a visitor to another document. `click` is a route that only a click handler reveals. */
export type NavigationKind = 'anchor' | 'form' | 'frame' | 'refresh' | 'click';
/** Links that the page loads as a part of itself. `meta` is a canonical, `hreflang` or `og:image` URL, which machines load. */
export type AssetKind = 'image' | 'script' | 'style' | 'icon' | 'media' | 'font' | 'meta';
export type LinkKind = NavigationKind | AssetKind;

/** One http(s) reference. A page lists each combination of kind, URL and text once. */
export interface Link {
  /** Absolute, with its fragment. */
  url: string;
  kind: LinkKind;
  /** Its text, label or alt, with white space folded. */
  text: string;
  /** The attribute as the page wrote it. */
  href?: string;
  /** It lies in a nav or header landmark. */
  inNavigation?: boolean;
  /** It lies in something else that calls itself a menu or a row of tabs. */
  inMenu?: boolean;
  /** Set by the crawl, where a trial showed that its fragment is a route or is none, whatever its spelling. */
  isRoute?: boolean;
  /** Equal for the links of one `<ul>` or `<ol>` outside the navigation. */
  list?: number;
  /** No visitor meets it: a link that is disabled or hidden on its own, or an image too small to see. */
  unseen?: boolean;
  /** It is only a fragment, and a script handles its clicks, or has to show it first. */
  hasHandler?: boolean;
  /** Set when following it would not be a GET: a form's method, or a link's `data-method`. Lower case. */
  method?: string;
  /** It asks the visitor to confirm before it is followed. */
  confirms?: boolean;
  /** For an asset that the browser requested: its status, or why it could not be used. */
  loaded?: number | string;
}

/** What an HTML document says of itself, read alike with and without a browser. */
export interface Doc {
  title: string | null;
  lang?: string;
  canonical?: string;
  /** From `<link rel="alternate" hreflang>`. */
  alternates: { lang: string; url: string }[];
  /** From `og:image`. */
  image?: string;
  noindex?: boolean;
  hasPasswordField?: boolean;
  /** The actions of its first GET forms that have no named field, and so send no query. */
  bareForms?: string[];
  /** Every id and `<a name>`: what a fragment can point at. */
  ids: string[];
  /** Of the text in `<main>`, or without one, of the text outside header, nav, aside and footer. */
  fingerprint: Fingerprint;
  /** The labels of some controls that look like navigation and are no links. */
  linkless?: string[];
  /** A script listens for changes of the address. */
  hearsHash?: boolean;
  /** The hidden panels that its own links name by their fragments. */
  hiddenIds?: string[];
  /** Of a page that links to few others: how many things besides links a visitor could press. */
  controlCount?: number;
  /** What --click could press. */
  controls?: ListedControl[];
  /** The controls that are not among them. */
  unlisted?: ControlTally;
  /** Under --click: a script may take over the clicks on its links. */
  hasRouter?: boolean;
  /** By the key of each control that --click pressed: a hash of where it led, or 0 for nowhere. */
  pressed?: Record<string, number>;
  /** The page asked for consent, and this was the crawl's answer. */
  consent?: ConsentAnswer;
  /** The limits that this page ran into. */
  truncated?: Truncation[];
}

export interface ListedControl {
  /** Finds it again, also in another load of the page. */
  key: string;
  /** Equal for controls that stand at the same place in their pages' markup. */
  shape: number;
  /** Only a cursor or a listener gives it away, as they do a tooltip's icon or a heading that folds. */
  isInformal?: boolean;
  /** It lies in the site's header, navigation, sidebar or footer. */
  inLayout?: boolean;
}

/** How a script that does not block the document was loaded. An imported one is a `module`, and an added one `async`. */
export type ScriptLoading = 'async' | 'defer' | 'module';

export type Truncation = 'size' | 'links' | 'ids' | 'requests' | 'screenshot';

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

/** One fetch, XMLHttpRequest, WebSocket or event stream, in the order they started. */
export interface DataRequest {
  url: string;
  method: string;
  /** The GraphQL operation's name, which tells apart requests that share a URL. */
  operation?: string;
  /** Set for a connection that stays open. It is `ok` once it has opened. */
  transport?: 'websocket' | 'event-stream';
  status: number | null;
  outcome: RequestOutcome;
  atMs?: number;
  /** Of a failure: how its response begins, its request id header, and the frames of the code that made it. */
  body?: string;
  requestId?: string;
  stack?: string;
  /** Of JSON that the page parsed: the paths of its first keys, without any value. */
  shape?: string[];
  /** The browser's error, or what the body said. */
  detail?: string;
  /** It was answered with the page's own document, as a single-page application answers any unknown address. */
  isAppShell?: boolean;
  /** Made for a page that the visitor may open next. */
  prefetch?: boolean;
  /** The page never looked at the answer. */
  unread?: boolean;
  /** What the page drew in its content area between this answer and the next one. */
  drew?: Drawing;
  /** What it drew at any time after this answer. Recorded for failures only. */
  drewLater?: Drawing;
  /** What it drew from requests that it made only after this one had failed. */
  drewInstead?: Drawing;
  /** Present if a second load made this request fail at a time when nothing else was going on. */
  reaction?: Reaction;
}

/** What changed on a page at rest when one request failed. What was on the screen before is left out. */
export interface Reaction {
  /** The first new texts, and any that stand out. */
  blocks: Block[];
  drew?: Drawing;
  /** What it drew from requests that it went on to make. */
  drewInstead?: Drawing;
  /** A sign of loading went away. */
  endedLoading?: boolean;
}

export type RequestOutcome =
  | 'ok'
  | 'pending'
  | 'cancelled'
  | 'http-error'
  | 'network-error'
  | 'cors'
  /** A success status, but an answer that the page failed to parse, or an HTML document where JSON was expected. */
  | 'not-data'
  /** A success status, but a body that reports errors and carries no data. */
  | 'error-body';

export interface Drawing {
  chars: number;
  /** Separate runs of text, plus pictures and controls. */
  parts: number;
  /** How it begins. */
  text: string;
}

const ASSET_KINDS: ReadonlySet<LinkKind> = new Set<AssetKind>([
  'image',
  'script',
  'style',
  'icon',
  'media',
  'font',
  'meta',
]);

export function isAsset(kind: LinkKind): kind is AssetKind {
  return ASSET_KINDS.has(kind);
}

export function isSuccess(status: number | null): boolean {
  return status !== null && status >= 200 && status < 300;
}

export function isHtml(contentType: string | undefined): boolean {
  return contentType === 'text/html' || contentType === 'application/xhtml+xml';
}

export function noteTruncation(doc: Doc, limit: Truncation): void {
  doc.truncated = [...new Set([...(doc.truncated ?? []), limit])];
}

/** It failed, and not by a "no" that the app may reckon with. */
export function hasBrokenDown(request: DataRequest): boolean {
  const isRefusal = request.outcome === 'http-error' && (Number(request.status) < 500 || request.status === 501);
  return hasFailed(request) && !isRefusal;
}

export function hasFailed({ outcome }: DataRequest): boolean {
  return outcome !== 'ok' && outcome !== 'pending' && outcome !== 'cancelled';
}
