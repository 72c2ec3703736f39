import { plural } from '../text/plural.js';
import type { CrawlRecord } from './saved-crawl.js';
import type { DrillRecord } from './visit.js';

export const FAULTS = ['error', 'offline', 'hang', 'garbage'] as const;
export type Fault = (typeof FAULTS)[number];

/** What the fault `error` answers with. */
export const ERROR_TEXT = 'Internal Server Error';

/** Stands among endpoints for all that a page sends by other means than a request. */
export const MESSAGES = 'messages to a socket or worker';

/** Worst first. */
export const DRILL_OUTCOMES = ['blank', 'stuck', 'silent', 'explained', 'unaffected'] as const;
export type DrillOutcome = (typeof DRILL_OUTCOMES)[number];

export const OUTCOME_MEANINGS: Record<DrillOutcome, string> = {
  blank: 'nothing is left of the content, or the page crashes',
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
  /** Two are no failure. `empty`: the real answer, with its records taken out. `accepted`: that to a withheld request. */
  fault: Fault | 'empty' | 'accepted';
  /** The endpoints that the page calls when it is healthy. */
  usual: string[];
  /** What it sends then. Absent in the load that records it. */
  sent?: DrillRecord;
}

/** One endpoint on one page, under one fault. */
export interface Trial {
  endpoint: string;
  page: string;
  template: string;
  /** How many pages of the template use the endpoint, reckoned from those that the crawl opened. */
  usedBy: number;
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
  /** What the page went on to send and the server did not get, as it may write. */
  withheld?: string[];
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
  /** Why the drill does not pass, although no outcome may fail it. */
  inconclusive?: string;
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
  /** How many pages use it, on how many it was tried, and how many its failure takes down, going by those. */
  pages: number;
  tried: number;
  pagesDown: number;
}

function bySeverity(a: DrillResult, b: DrillResult): number {
  return DRILL_OUTCOMES.indexOf(a.outcome) - DRILL_OUTCOMES.indexOf(b.outcome);
}

/** The endpoints that take down the most pages come first. */
export function byEndpoint({ results: all, untested }: Pick<DrillReport, 'results' | 'untested'>): EndpointResults[] {
  const sorted = all.toSorted(
    (a, b) =>
      bySeverity(a, b) ||
      `${a.endpoint} ${a.page}`.localeCompare(`${b.endpoint} ${b.page}`, 'en') ||
      FAULTS.indexOf(a.fault) - FAULTS.indexOf(b.fault),
  );
  const untried = grouped(untested, 'endpoint');
  return [...grouped(sorted, 'endpoint')]
    .map(([endpoint, results]) => ({
      endpoint,
      results,
      pages: sumByTemplate<Trial>([...results, ...(untried.get(endpoint) ?? [])], () => 1),
      tried: countPages(results),
      pagesDown: sumByTemplate(
        results,
        (some) => countPages(some.filter(({ outcome }) => outcome !== 'unaffected')) / countPages(some),
      ),
    }))
    .sort((a, b) => b.pagesDown - a.pagesDown);
}

/** Such as "12 pages (3 tried, of 12)". */
export function describeReach({ pages, tried, pagesDown }: EndpointResults): string {
  if (tried === pages) return `${pagesDown} of ${plural(pages, 'page')}`;
  return `${plural(pagesDown, 'page')} (${tried} tried, of ${pages.toLocaleString('en-US')})`;
}

/** The pages that were tried stand for all of their template that use the endpoint. */
function sumByTemplate<One extends Trial>(trials: One[], shareOf: (ofTemplate: One[]) => number): number {
  const templates = [...grouped(trials, 'template').values()];
  return templates.reduce((sum, some) => sum + Math.round((some[0] as One).usedBy * shareOf(some)), 0);
}

function countPages(trials: Trial[]): number {
  return new Set(trials.map(({ page }) => page)).size;
}

function grouped<One extends Trial>(trials: One[], key: 'endpoint' | 'template'): Map<string, One[]> {
  const groups = new Map<string, One[]>();
  for (const trial of trials) if (!groups.get(trial[key])?.push(trial)) groups.set(trial[key], [trial]);
  return groups;
}

export function countOutcomes(results: DrillResult[]): DrillReport['summary'] {
  const counts = DRILL_OUTCOMES.map((name) => [name, results.filter(({ outcome }) => outcome === name).length]);
  return Object.fromEntries(counts);
}
