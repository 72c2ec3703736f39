import { IMPACTS } from '../../../audit/findings/impact.js';
import type { Classification } from '../../../model/report.js';
import { tally, type UsedUrl } from './sections.js';

const ISSUE_TYPES: Partial<Record<Classification, string>> = {
  broken: 'broken',
  redirect_issue: 'redirect',
  soft_failure: 'soft_failure',
};
/** The reasons for an impact that put the URL itself on a core flow, and not just a page that links to it. */
const CORE_REASONS = ['a start page', 'on a core flow', 'the action of a form'];

/** An entry for each URL with a fault, the highest impact first. */
export function impactAudit(urls: UsedUrl[]) {
  const entries = urls
    .flatMap((url) => entryOf(url) ?? [])
    .sort(
      (a, b) =>
        IMPACTS.indexOf(a.impactLevel) - IMPACTS.indexOf(b.impactLevel) || b.occurrenceCount - a.occurrenceCount,
    );
  const summary = tally(entries, {
    broken: ({ issueType }) => issueType === 'broken',
    redirected: ({ issueType }) => issueType === 'redirect',
    softFailures: ({ issueType }) => issueType === 'soft_failure',
    high: ({ impactLevel }) => impactLevel === 'high',
    medium: ({ impactLevel }) => impactLevel === 'medium',
    low: ({ impactLevel }) => impactLevel === 'low',
  });
  return { summary, entries };
}

function entryOf({ place: { findings }, resolution, occurrenceCount }: UsedUrl) {
  const { originalUrl, finalResolvedUrl, statusCode, classification } = resolution;
  const issueType = ISSUE_TYPES[classification];
  const faults = findings.filter(({ severity }) => severity !== 'info');
  if (!issueType || faults.length === 0) return undefined;
  const referrerPages = [...new Set(faults.flatMap(({ referrers }) => referrers))];
  const reasons = [...new Set(faults.flatMap(({ message, impactReasons }) => [message, ...impactReasons]))];
  return {
    issueType,
    impactLevel: IMPACTS.find((level) => faults.some(({ impact }) => impact === level)) ?? 'low',
    originalUrl,
    finalResolvedUrl,
    statusCode,
    occurrenceCount,
    referrerCount: referrerPages.length,
    referrerPages,
    coreFlow: reasons.some((reason) => CORE_REASONS.includes(reason)),
    reasons,
  };
}
