import type { Finding, Report, Severity } from './report.js';

export type FailOn = 'error' | 'warning' | 'never';

const FAILING: Record<FailOn, Severity[]> = { error: ['error'], warning: ['error', 'warning'], never: [] };

/** Whether this finding fails the run: it is severe enough, and new if there is a baseline. */
export function failsGate(finding: Pick<Finding, 'severity' | 'baseline' | 'notCompared'>, failOn: FailOn): boolean {
  return finding.baseline !== 'known' && !finding.notCompared && FAILING[failOn].includes(finding.severity);
}

export type Verdict = 'passed' | 'failed' | 'inconclusive';

/** What the exit code and every format say of a run. */
export function verdictOf(report: Pick<Report, 'findings' | 'summary'>, failOn: FailOn): Verdict {
  if (report.findings.some((finding) => failsGate(finding, failOn))) return 'failed';
  return report.summary.inconclusive && failOn !== 'never' ? 'inconclusive' : 'passed';
}
