import type { Block } from './view.js';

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

/** It failed, and not by a "no" that the app may reckon with. */
export function hasBrokenDown(request: DataRequest): boolean {
  const isRefusal = request.outcome === 'http-error' && (Number(request.status) < 500 || request.status === 501);
  return hasFailed(request) && !isRefusal;
}

export function hasFailed({ outcome }: DataRequest): boolean {
  return outcome !== 'ok' && outcome !== 'pending' && outcome !== 'cancelled';
}
