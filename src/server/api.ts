// The HTTP API of `rendercrawl serve`, as plain types for the server and the web UI.
//
//   POST   /api/crawl                        CrawlRequest -> audit-json, when the crawl has ended
//   POST   /api/crawl/start                  CrawlRequest -> Started
//   GET    /api/crawl/:id                    -> JobState
//   POST   /api/crawl/:id/cancel             -> Job, once it has ended
//   POST   /api/crawl/:id/resume             -> Job, queued again
//   DELETE /api/crawl/:id                    -> 204; cancels it first
//   GET    /api/crawl/:id/events             -> server-sent JobEvents
//   GET    /api/crawl/:id/report/:format     -> any --format, as an attachment
//   GET    /api/crawl/:id/viewer             -> ViewerData
//   GET    /api/crawl/:id/screenshots/:name  -> PNG; a `screenshot` path is relative to /api/crawl/:id/
//   GET    /api/crawl/:id/compare/:otherId   -> ViewerData of :id, with :otherId as its baseline
//   GET    /api/crawl/:id/compare/:otherId/report/:format   -> the same in any --format
//   GET    /api/crawls                       -> JobList
//   GET    /healthz, /openapi.json           -> Health, and the OpenAPI document
//   GET    /                                 -> <div id="root">, /app.css and /app.js; /bookmarklet.js is the loader
//
// A failure answers with an ApiError. When the server has a token, all below /api/ needs it: as
// `Authorization: Bearer TOKEN`. A GET may carry `?token=TOKEN` instead, which the web UI never does.
// The shell allows no inline script or <style>, and loads from its own origin only (images also from data: and blob:).

import type { Progress } from '../model/progress.js';
import type { StopReason, Summary } from '../model/report.js';
import type { CatSettings } from '../options/cat-crawler.js';
import type { OptionsInput } from '../options/schema.js';

/** Our own options that a request may set. None names a file, a folder, a browser, a command or a proxy. */
export const API_OPTIONS = [
  'scope',
  'include',
  'exclude',
  'maxDepth',
  'maxTime',
  'sitemap',
  'external',
  'click',
  'screenshots',
  'waitFor',
  'device',
  'locale',
  'rateLimit',
  'retries',
  'robotsAgent',
  'ignoreRobots',
  'header',
  'basicAuth',
  'block',
  'allow',
  'userAgent',
  'insecure',
  'rules',
  'ignore',
  'expect',
  'coreFlows',
] as const satisfies (keyof OptionsInput)[];

/** Each is a browser tab on a machine that other clients share. */
export const MAX_CONCURRENCY = 64;

export type ApiOptions = CatSettings &
  Pick<OptionsInput, (typeof API_OPTIONS)[number]> & {
    /** A Playwright storage state. */
    session?: Record<string, unknown>;
  };

export interface CrawlRequest {
  /** http or https. Without a scheme, https is assumed, or http for this machine. */
  url: string;
  options?: ApiOptions;
}

export interface Started {
  jobId: string;
}

/** A cancelled crawl is `completed` if it has a partial report, and otherwise `failed`. */
export type JobStatus = 'queued' | 'running' | 'completed' | 'failed';

export interface Job {
  jobId: string;
  status: JobStatus;
  url: string;
  /** As requested, without secrets. */
  options: ApiOptions;
  /** It was given a sign-in. */
  signedIn?: boolean;
  createdAt: string;
  endedAt?: string;
  /** Null until it starts. */
  progress: Progress | null;
  /** Why it failed. A completed one that could not be resumed keeps its report, and says why here. */
  error: string | null;
  /** A client cancelled it, or the server stopped or died under it. */
  cutOff?: 'cancelled' | 'restart';
  /** Present once it is completed, which is when it has a report. */
  summary?: Summary;
  stopReason?: StopReason;
}

/** A sign-in is not saved, so a crawl that had one cannot go on. */
export function canResume({ status, stopReason = 'max-pages', signedIn }: Job): boolean {
  return status === 'completed' && !signedIn && ['interrupted', 'max-time', 'server-gone'].includes(stopReason);
}

export interface JobState extends Job {
  /** audit-json, once it is completed. */
  result: object | null;
}

/** Newest first. */
export interface JobList {
  crawls: Job[];
}

/** A URL that looked broken on both loads. The report has the last word on it. */
export interface Suspect {
  url: string;
  status: number | null;
  message: string;
  screenshot?: string;
}

/**
 * The data of each event, by its name. Every connection starts with `job` and all suspects so far, so a client that
 * reconnects should key suspects by URL. The stream ends after `end`, on which an EventSource must be closed.
 */
export interface JobEvents {
  /** Also when the status changes to running. */
  job: Job;
  progress: Progress;
  suspect: Suspect;
  end: Job;
}

export interface Health {
  ok: true;
  /** Whether /api/ needs a token. */
  tokenRequired: boolean;
}

export type ErrorCode =
  | 'INVALID_REQUEST'
  | 'UNAUTHORIZED'
  | 'FORBIDDEN'
  | 'PRIVATE_TARGET'
  | 'NOT_FOUND'
  | 'NO_REPORT'
  | 'CRAWL_FAILED'
  | 'QUEUE_FULL'
  | 'SHUTTING_DOWN'
  | 'INTERNAL';

export interface ApiError {
  error: string;
  code: ErrorCode;
  /** The first field at fault, such as `url`, `options.maxPages` or `options.pathLimits[0].maxPages`. */
  field?: string;
}
