import type { Audited } from '../../audit/audited.js';
import { type FailOn, failsGate } from '../../model/gate.js';
import { someProjects } from '../../model/project.js';
import type { Finding, Impact, Severity } from '../../model/report.js';
import { asSentence } from '../../text/sentence.js';
import { groupBy } from '../../util/group-by.js';

/** The findings of one cause that have one severity and one standing against the baseline, and so one verdict. */
export interface Group extends Pick<Finding, 'severity' | 'baseline'> {
  /** The cause; for a lone finding, its message, which says more. */
  title: string;
  impact: Impact;
  fails: boolean;
  findings: [Finding, ...Finding[]];
  /** The projects that have any of them, unless all do. */
  projects?: string[];
  rules: string[];
  urls: string[];
  referrers: string[];
}

export const SEVERITIES: readonly Severity[] = ['error', 'warning', 'info'];

/** Every finding is in exactly one group. Worst first, and the known ones last. */
export function groupsOf({ report, options }: Audited): Group[] {
  const byId = new Map(report.findings.map((finding) => [finding.id, finding]));
  const groups = report.causes.flatMap(({ cause, impact, findingIds }) => {
    const all = findingIds.map((id) => byId.get(id) as Finding);
    const parts = [...groupBy(all, ({ severity, baseline }) => `${severity} ${baseline}`).values()];
    return (parts as Group['findings'][]).map((findings, index): Group => {
      const group = groupOf(findings, options.failOn, cause);
      group.projects = someProjects(group.projects, report.projects);
      return index === 0 ? { ...group, impact } : group;
    });
  });
  const rank = (group: Group) => SEVERITIES.indexOf(group.severity) + (isKnown(group) ? SEVERITIES.length : 0);
  return groups.sort((a, b) => rank(a) - rank(b));
}

export function groupOf(findings: Group['findings'], failOn: FailOn, cause = findings[0].cause): Group {
  const [first] = findings;
  return {
    title: findings.length > 1 ? asSentence(cause) : first.message,
    severity: first.severity,
    baseline: first.baseline,
    impact: first.impact,
    fails: failsGate(first, failOn),
    findings,
    projects: first.projects && distinct(findings.flatMap(({ projects = [] }) => projects)),
    rules: distinct(findings.map(({ rule }) => rule)),
    urls: distinct(findings.flatMap(({ url, pages }) => pages ?? url)),
    referrers: distinct(findings.flatMap(({ referrers }) => referrers)),
  };
}

export function isKnown({ baseline }: Pick<Finding, 'baseline'>): boolean {
  return baseline === 'known';
}

export function findingsIn(groups: Group[]): Finding[] {
  return groups.flatMap(({ findings }) => findings);
}

function distinct(texts: string[]): string[] {
  return [...new Set(texts)];
}

/** Its URLs, each with its projects where some project of the group has seen that page without the finding. */
export function placesOf({ urls, findings }: Group): string[] {
  const all = distinct(findings.flatMap(({ projects = [] }) => projects));
  const names = new Map(findings.map(({ url, ignore }) => [url, ignore?.project ?? all]));
  return urls.map((url) =>
    (names.get(url) ?? all).length < all.length ? `${url} [${names.get(url)?.join(', ')}]` : url,
  );
}
