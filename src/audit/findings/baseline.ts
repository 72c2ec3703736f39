import type { Baseline, BaselineFinding } from '../../model/baseline.js';
import type { Comparison, Finding, PastFinding, Severity } from '../../model/report.js';
import { type CrawledSite, originOf } from '../site/crawled-site.js';
import { type Outcomes, Recheck } from './recheck.js';

const RANK: Record<Severity, number> = { info: 0, warning: 1, error: 2 };

/** Marks each finding as new or known, and says what became of the baseline's other findings. */
export function compare(
  site: CrawledSite,
  baseline: Baseline,
  now: Outcomes,
): { findings: Finding[]; baseline: Comparison } {
  const pastOf = matcher(site, baseline);
  const gone = new Set(baseline.findings);
  const findings = now.findings.map((finding): Finding => {
    const past = pastOf(finding);
    if (past) gone.delete(past);
    return { ...finding, baseline: past && RANK[past.severity] >= RANK[finding.severity] ? 'known' : 'new' };
  });
  const known = findings.filter((finding) => finding.baseline === 'known').length;
  const comparison: Comparison = { new: findings.length - known, known, fixed: [], notCompared: [] };
  const recheck = new Recheck(site, baseline, now);
  for (const past of gone) comparison[recheck.covers(past) ? 'fixed' : 'notCompared'].push(briefOf(past));
  return { findings, baseline: comparison };
}

/**
 * An id names the site's own URLs by path, so it holds across hosts. It differs only for an absolute link to a host
 * that just one of the two crawls started on, as when a preview links to production.
 */
function matcher(
  site: CrawledSite,
  { findings, origins }: Baseline,
): (finding: Finding) => BaselineFinding | undefined {
  const [before, now] = [new Set(origins), new Set(site.record.roots.map(originOf))];
  const placeOf = ({ rule, url }: PastFinding): string => `${rule} ${url}`;
  const changedSides = findings.filter(({ url }) => before.has(originOf(url)) !== now.has(originOf(url)));
  const byId = new Map(findings.map((past) => [past.id, past]));
  const byPlace = new Map(changedSides.map((past) => [placeOf(past), past]));
  return (finding) => byId.get(finding.id) ?? byPlace.get(placeOf(finding));
}

function briefOf({ id, rule, severity, url, message }: PastFinding): PastFinding {
  return { id, rule, severity, url, message };
}
