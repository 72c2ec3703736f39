import type { Baseline } from '../../model/baseline.js';
import { FACTS } from '../../model/facts.js';
import type { Comparison, Finding, PastFinding, Severity } from '../../model/report.js';
import type { CrawledSite } from '../site/crawled-site.js';
import { Coverage } from './coverage.js';
import type { DraftFinding } from './drafts.js';
import type { Outcomes } from './outcomes.js';
import { matcherOf } from './past-findings.js';

const RANK: Record<Severity, number> = { info: 0, warning: 1, error: 2 };
const UNRECORDED = 'the baseline is from an earlier version of rendercrawl, which did not record this';

/** Marks each finding as new or known, and says what became of the baseline's other findings. */
export function compare(
  site: CrawledSite,
  baseline: Baseline,
  now: Outcomes,
): { findings: Finding[]; baseline: Comparison } {
  const pastOf = matcherOf(site);
  const isKnown = (draft: DraftFinding): boolean =>
    !draft.isNewFault &&
    (isOldFault(draft) || pastOf(draft).some(({ severity }) => RANK[severity] >= RANK[draft.level]));
  const gone = new Set(baseline.findings);
  const findings = now.findings.map((finding): Finding => {
    const members = now.members.get(finding.id) as DraftFinding[];
    const drafts = members.flatMap((draft) => (draft.parts && pastOf(draft).length === 0 ? draft.parts : draft));
    for (const past of drafts.flatMap(pastOf)) gone.delete(past);
    // A warning of the whole site is not new for having reached one more page.
    if (drafts.filter(isKnown).length > drafts.length / 2) return { ...finding, baseline: 'known' };
    const isUnrecorded = members.every((draft) => wasNotRecorded(draft, site, baseline));
    return isUnrecorded ? { ...finding, notCompared: UNRECORDED } : { ...finding, baseline: 'new' };
  });
  const count = (state: Finding['baseline']): number => findings.filter((one) => one.baseline === state).length;
  const notCompared = findings.flatMap((one) => (one.notCompared ? { ...briefOf(one), reason: one.notCompared } : []));
  const comparison: Comparison = { new: count('new'), known: count('known'), fixed: [], notCompared };
  const coverage = new Coverage(site, baseline, now);
  for (const past of gone) {
    const reason = coverage.gapFor(past);
    if (reason === undefined) comparison.fixed.push(briefOf(past));
    else comparison.notCompared.push({ ...briefOf(past), reason });
  }
  return { findings, baseline: comparison };
}

/** It does no damage, and the baseline had it on this page or another. */
function isOldFault({ standing, harmlessFault, isBreakdown }: DraftFinding): boolean {
  return standing?.age === 'old' && harmlessFault !== undefined && !isBreakdown;
}

function wasNotRecorded(draft: DraftFinding, site: CrawledSite, baseline: Baseline): boolean {
  if (baseline.factsVersion === undefined || baseline.factsVersion >= FACTS.faultIds) return false;
  const { rule, standing, harmlessFault } = draft;
  // Earlier versions reported these, and their findings are compared as ever.
  const wasReported = ['failed-request', 'uncaught-exception'].includes(rule);
  return (
    (standing?.age === 'unrecorded' && harmlessFault !== undefined && !wasReported) ||
    site.graph.isOnlyDeclared(site.entry(draft.targetId))
  );
}

function briefOf({ id, rule, severity, url, message }: PastFinding): PastFinding {
  return { id, rule, severity, url, message };
}
