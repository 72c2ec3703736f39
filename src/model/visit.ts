import type { Doc } from './doc.js';
import type { Link } from './link.js';
import type { Move } from './move.js';
import type { Render } from './render.js';
import type { Tried } from './step.js';
import type { SkipReason } from './target.js';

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

export function isSuccess(status: number | null): boolean {
  return status !== null && status >= 200 && status < 300;
}

export function isHtml(contentType: string | undefined): boolean {
  return contentType === 'text/html' || contentType === 'application/xhtml+xml';
}
