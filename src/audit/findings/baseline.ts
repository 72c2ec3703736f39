import type { Baseline, BaselineFinding } from '../../model/baseline.js';
import type { Comparison, Finding, PastFinding, Severity } from '../../model/report.js';
import { type CrawledSite, originOf } from '../site/crawled-site.js';
import { Coverage } from './coverage.js';
import type { DraftFinding } from './drafts.js';
import type { Outcomes } from './outcomes.js';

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
    const members = now.members.get(finding.id) as DraftFinding[];
    const drafts = members.flatMap((draft) => (draft.parts && pastOf(draft).length === 0 ? draft.parts : draft));
    for (const past of drafts.flatMap(pastOf)) gone.delete(past);
    const known = drafts.filter((draft) => pastOf(draft).some(({ severity }) => RANK[severity] >= RANK[draft.level]));
    // A warning of the whole site is not new for having reached one more page.
    return { ...finding, baseline: known.length > drafts.length / 2 ? 'known' : 'new' };
  });
  const known = findings.filter((finding) => finding.baseline === 'known').length;
  const comparison: Comparison = { new: findings.length - known, known, fixed: [], notCompared: [] };
  const coverage = new Coverage(site, baseline, now);
  for (const past of gone) {
    const reason = coverage.gapFor(past);
    if (reason === undefined) comparison.fixed.push(briefOf(past));
    else comparison.notCompared.push({ ...briefOf(past), reason });
  }
  return { findings, baseline: comparison };
}

/**
 * An id names the site's own URLs by path, so it holds across hosts. It differs only for an absolute link to a host
 * that just one of the two crawls started on, as when a preview links to production.
 */
function matcher(site: CrawledSite, { findings, origins }: Baseline): (draft: DraftFinding) => BaselineFinding[] {
  const [before, now] = [new Set(origins), new Set(site.record.roots.map(originOf))];
  const placeOf = ({ rule, url }: Pick<Finding, 'rule' | 'url'>): string => `${rule} ${url}`;
  const changedSides = findings.filter(({ url }) => before.has(originOf(url)) !== now.has(originOf(url)));
  const byId = new Map(findings.map((past) => [past.id, past]));
  const byPlace = new Map(changedSides.map((past) => [placeOf(past), past]));
  return (draft) =>
    [byId.get(draft.id) ?? byPlace.get(placeOf(draft)), byId.get(draft.sharedId ?? '')].flatMap((past) => past ?? []);
}

function briefOf({ id, rule, severity, url, message }: PastFinding): PastFinding {
  return { id, rule, severity, url, message };
}
