import type { LinkKind } from './link.js';
import type { Classification, ReportPage } from './report.js';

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
  /** In a run with projects: those that have its worst findings. */
  projects?: string[];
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

/** The fields that say where a URL was found and where it led, in the order in which formats write them. */
export const SOURCE_FIELDS = [
  'originalUrl',
  'referrerPage',
  'sourceType',
  'sourceValue',
  'finalResolvedUrl',
  'statusCode',
] as const satisfies (keyof Occurrence)[];

export const REDIRECT_FIELDS = [
  'redirectChain',
  'redirectSteps',
  'redirectStatuses',
  'redirectStepCount',
  'loopDetected',
  'multipleHops',
  'paramsLost',
  'irrelevantDestination',
] as const satisfies (keyof Occurrence)[];

type Answer = Pick<ReportPage, 'url' | 'status' | 'classification'> &
  Partial<Pick<ReportPage, 'finalUrl' | 'redirects'>>;

export function linkSourceType(kind: LinkKind): Source['sourceType'] {
  return kind === 'form' ? 'form' : 'link';
}

/** What an answer alone tells, before any finding is added. */
export function plainResolution({ url, finalUrl = url, status, classification, redirects = [] }: Answer): Resolution {
  const redirectSteps = redirects.map(({ url, status, byPage }, index): RedirectStep => {
    const nextUrl = redirects[index + 1]?.url ?? finalUrl;
    return { url, status, location: byPage ? '' : nextUrl, nextUrl };
  });
  return {
    originalUrl: url,
    finalResolvedUrl: finalUrl,
    statusCode: status,
    classification,
    blockedByRobots: false,
    redirectChain: [url, ...redirectSteps.map(({ nextUrl }) => nextUrl)],
    redirectSteps,
    redirectStatuses: redirects.map((hop) => hop.status),
    redirectStepCount: redirects.length,
    loopDetected: false,
    multipleHops: redirects.length > 1,
    paramsLost: false,
    irrelevantDestination: false,
    softFailureReasons: [],
    apiFailureCount: 0,
    apiFailures: [],
  };
}
