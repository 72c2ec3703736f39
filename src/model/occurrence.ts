import type { Classification } from './report.js';

/** One use of a URL and what the URL answered: a row of csv, txt and audit-json. The names are Cat Crawler's. */
export type Occurrence = Source & Resolution;

/** Where a URL was found. */
export interface Source {
  /** Empty for a start URL or a sitemap entry. */
  referrerPage: string;
  sourceType: 'start' | 'sitemap' | 'link' | 'form';
  /** The attribute as the page wrote it. */
  sourceValue: string;
}

/** What became of a URL. It is the same for all its occurrences. */
export interface Resolution {
  originalUrl: string;
  finalResolvedUrl: string;
  statusCode: number | null;
  classification: Classification;
  blockedByRobots: boolean;
  /** From the original URL to the final one, so never empty. */
  redirectChain: string[];
  redirectSteps: RedirectStep[];
  redirectStatuses: number[];
  redirectStepCount: number;
  loopDetected: boolean;
  multipleHops: boolean;
  paramsLost: boolean;
  irrelevantDestination: boolean;
  softFailureReasons: string[];
  apiFailureCount: number;
  apiFailures: ApiFailure[];
}

export interface RedirectStep {
  url: string;
  status: number;
  /** The Location header, resolved. Empty where the page itself moved on. */
  location: string;
  nextUrl: string;
}

export interface ApiFailure {
  method: string;
  resolvedUrl: string;
  statusCode: number | null;
}
