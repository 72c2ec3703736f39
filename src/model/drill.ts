import type { CrawlRecord } from './saved-crawl.js';

export const FAULTS = ['error', 'offline', 'hang', 'garbage'] as const;
export type Fault = (typeof FAULTS)[number];

/** What the fault `error` answers with. */
export const ERROR_TEXT = 'Internal Server Error';

/** Worst first. */
export const DRILL_OUTCOMES = ['blank', 'stuck', 'silent', 'explained', 'unaffected'] as const;
export type DrillOutcome = (typeof DRILL_OUTCOMES)[number];

export const OUTCOME_MEANINGS: Record<DrillOutcome, string> = {
  blank: 'nothing is left of the content',
  stuck: 'the page never stops loading',
  silent: 'content is gone without a word, or shown as empty',
  explained: 'the page says that something failed',
  unaffected: 'the page looks as it does when healthy',
};

/** What the browser does to endpoints during one load. */
export interface Injection {
  /** As `endpointOf` names them on the page at `pageUrl`. */
  endpoints: string[];
  pageUrl: string;
  /** `empty` is no failure: the real answer, with its records taken out. */
  fault: Fault | 'empty';
  /** The endpoints that the page calls when it is healthy. */
  usual: string[];
}

/** One endpoint on one page, under one fault. */
export interface Trial {
  endpoint: string;
  page: string;
  template: string;
  fault: Fault;
}

export interface DrillResult extends Trial {
  outcome: DrillOutcome;
  /** What a visitor sees, in a sentence. */
  detail: string;
  /** Relative to the drill's folder. Null if the page crashed, froze or left the site. */
  screenshot: string | null;
  healthyScreenshot: string | null;
  /** The rules that a crawl with no baseline would report as errors on the failed page. */
  flaggedBy: string[];
}

export interface Untested extends Trial {
  reason: string;
}

/** What drill.json holds. */
export interface DrillReport {
  schemaVersion: 1;
  startUrls: string[];
  startedAt: string;
  durationMs: number;
  complete: boolean;
  stopReason?: CrawlRecord['stopReason'];
  faults: Fault[];
  summary: Record<DrillOutcome, number>;
  notices: string[];
  /** By endpoint, the one that takes down the most pages first. Within an endpoint, worst first. */
  results: DrillResult[];
  untested: Untested[];
}

export interface DrillProgress {
  phase: 'drilling';
  done: number;
  left: number;
  elapsedMs: number;
  latest?: { url: string };
}

export interface EndpointResults {
  endpoint: string;
  results: DrillResult[];
  /** How many pages it was tried on, and on how many of those its failure showed. */
  pages: number;
  pagesDown: number;
}

function bySeverity(a: DrillResult, b: DrillResult): number {
  return DRILL_OUTCOMES.indexOf(a.outcome) - DRILL_OUTCOMES.indexOf(b.outcome);
}

/** The endpoints that take down the most pages come first. */
export function byEndpoint(all: DrillResult[]): EndpointResults[] {
  const groups = new Map<string, DrillResult[]>();
  const sorted = all.toSorted(
    (a, b) =>
      bySeverity(a, b) ||
      `${a.endpoint} ${a.page}`.localeCompare(`${b.endpoint} ${b.page}`, 'en') ||
      FAULTS.indexOf(a.fault) - FAULTS.indexOf(b.fault),
  );
  for (const result of sorted) if (!groups.get(result.endpoint)?.push(result)) groups.set(result.endpoint, [result]);
  const countPages = (results: DrillResult[]): number => new Set(results.map(({ page }) => page)).size;
  return [...groups]
    .map(([endpoint, results]) => ({
      endpoint,
      results,
      pages: countPages(results),
      pagesDown: countPages(results.filter(({ outcome }) => outcome !== 'unaffected')),
    }))
    .sort((a, b) => b.pagesDown - a.pagesDown);
}

export function countOutcomes(results: DrillResult[]): DrillReport['summary'] {
  const counts = DRILL_OUTCOMES.map((name) => [name, results.filter(({ outcome }) => outcome === name).length]);
  return Object.fromEntries(counts);
}
