import { SKIP_REASONS, type SkipReason } from '../../model/target.js';

/** What lifts each skip. Reasons whose own words name their flag, and those that nothing lifts, have none. */
const REMEDIES: Partial<Record<SkipReason, string>> = {
  robots: '--ignore-robots lifts this',
  'robots-unavailable': '--ignore-robots lifts this',
  'out-of-scope': '--scope and --include widen it',
  external: '--external check lifts this',
  unsafe: '--allow PATTERN lifts this',
  'job-page': '--no-ignore-job-pages lifts this',
  endless: 'a higher --max-pages allows more',
  interrupted: '--resume goes on',
  'server-gone': '--resume goes on',
};

/** Why a URL was skipped, and how to have it requested. */
export function explainSkip(reason: SkipReason, detail?: string): string {
  const remedy = REMEDIES[reason];
  return `${SKIP_REASONS[reason]}${detail ? `: ${detail}` : ''}${remedy ? ` (${remedy})` : ''}`;
}
