import { type Occurrence, REDIRECT_FIELDS, type Resolution, SOURCE_FIELDS } from '../../../model/occurrence.js';
import { softFailuresOf } from '../../helpers/occurrences.js';
import type { Place } from '../../helpers/places.js';

/** A URL that the site links to or lists. */
export interface UsedUrl {
  place: Place;
  resolution: Resolution;
  occurrenceCount: number;
  hasRedirectIssue: boolean;
}

const EMPTY_RULES = ['blank-page', 'stuck-loading'];
const ERROR_TEXT_RULES = ['error-page', 'soft-404', 'failed-request'];

/** How many items there are, and how many pass each test. */
export function tally<Item, Name extends string>(
  items: Item[],
  tests: Record<Name, (item: Item) => boolean>,
  countOf: (item: Item) => number = () => 1,
): Record<Name | 'total', number> {
  const sum = (some: Item[]) => some.reduce((total, item) => total + countOf(item), 0);
  const counts = Object.entries<(item: Item) => boolean>(tests).map(([name, test]) => [name, sum(items.filter(test))]);
  return { total: sum(items), ...Object.fromEntries(counts) };
}

export function urlEntry({ resolution }: UsedUrl): object {
  const { blockedByRobots, redirectChain, redirectSteps, softFailureReasons, apiFailures, classification } = resolution;
  return {
    url: resolution.originalUrl,
    finalUrl: resolution.finalResolvedUrl,
    status: resolution.statusCode,
    blockedByRobots,
    redirectChain,
    redirectSteps,
    softFailureReasons,
    apiFailures,
    classification,
  };
}

export function redirectEntry(row: Occurrence, { hasRedirectIssue: hasIssue }: UsedUrl): object {
  const entry: Record<string, unknown> = {};
  for (const field of [...SOURCE_FIELDS, ...REDIRECT_FIELDS]) entry[field] = row[field];
  entry.classification = hasIssue ? 'redirect_issue' : row.redirectStepCount > 0 ? 'redirect_ok' : 'direct';
  entry.hasIssue = hasIssue;
  return entry;
}

export function redirectSummary(urls: UsedUrl[]) {
  return tally(
    urls,
    {
      redirected: ({ resolution }) => resolution.redirectStepCount > 0,
      issues: ({ hasRedirectIssue }) => hasRedirectIssue,
      loops: ({ resolution }) => resolution.loopDetected,
      multipleHops: ({ resolution }) => resolution.multipleHops,
      paramsLost: ({ resolution }) => resolution.paramsLost,
      irrelevantDestinations: ({ resolution }) => resolution.irrelevantDestination,
    },
    ({ occurrenceCount }) => occurrenceCount,
  );
}

export function softFailureAudit(urls: UsedUrl[]) {
  const failed = urls.filter(({ resolution }) => resolution.classification === 'soft_failure');
  const entries = failed.map(({ place, resolution }) => ({
    url: resolution.originalUrl,
    finalUrl: resolution.finalResolvedUrl,
    statusCode: resolution.statusCode,
    softFailureReasons: resolution.softFailureReasons,
    missingExpectedComponents: quotedBy(place, ['missing-content']),
    errorTextMatches: quotedBy(place, ERROR_TEXT_RULES),
    apiFailures: resolution.apiFailures,
  }));
  const summary = {
    ...tally(entries, {
      missingExpectedComponents: ({ missingExpectedComponents }) => missingExpectedComponents.length > 0,
      errorTextPatterns: ({ errorTextMatches }) => errorTextMatches.length > 0,
    }),
    emptyContent: failed.filter(({ place }) => place.findings.some(({ rule }) => EMPTY_RULES.includes(rule))).length,
    apiFailures: entries.reduce((sum, { apiFailures }) => sum + apiFailures.length, 0),
  };
  return { summary, entries };
}

/** The selectors and texts in the evidence of these rules. */
function quotedBy(place: Place, rules: string[]): string[] {
  const quoted = softFailuresOf(place)
    .filter(({ rule }) => rules.includes(rule))
    .map(({ evidence }) => evidence.selector ?? evidence.text);
  return [...new Set(quoted.filter((text) => typeof text === 'string'))];
}
