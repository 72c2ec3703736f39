import type { Finding, Severity } from './report.js';

export type FailOn = 'error' | 'warning' | 'never';

const FAILING: Record<FailOn, Severity[]> = { error: ['error'], warning: ['error', 'warning'], never: [] };

/** Whether this finding fails the run: it is severe enough, and the baseline does not know it. */
export function failsGate(finding: Pick<Finding, 'severity' | 'baseline'>, failOn: FailOn): boolean {
  return finding.baseline !== 'known' && FAILING[failOn].includes(finding.severity);
}
