import { plural } from '../text/plural.js';
import type { Finding, ReportProject } from './report.js';

/** One kind of visitor, without its secrets. */
export interface SavedProject {
  name: string;
  device?: string;
  locale?: string;
  userAgent?: string;
  /** Its own setting. Without one, every project but the first opens a sample. */
  sample?: number | 'all';
  /** It has headers or a sign-in of its own, which a resumed crawl must be given again. */
  hasSecrets?: boolean;
  /** Why its crawl could not start. */
  failure?: string;
}

/** The names of a finding's projects, unless it has all of the run's. */
export function someProjects(names: string[] | undefined, all: { name: string }[] | undefined): string[] | undefined {
  return names && names.length < (all?.length ?? Number.POSITIVE_INFINITY) ? names : undefined;
}

/** The projects that have the most severe of these findings. Undefined if none names any. */
export function projectsOfWorst(findings: Pick<Finding, 'severity' | 'projects'>[]): string[] | undefined {
  const worst = ['error', 'warning', 'info'].find((one) => findings.some(({ severity }) => severity === one));
  const names = findings.flatMap(({ severity, projects = [] }) => (severity === worst ? projects : []));
  return names.length > 0 ? [...new Set(names)] : undefined;
}

/** `phone (a sample of 12 pages)`. */
export function projectInBrief({ name, sampled, summary }: ReportProject): string {
  return `${name} (${summary ? (sampled ? 'a sample of ' : '') + plural(summary.pages, 'page') : 'not crawled'})`;
}

/** An ignore entry that names projects applies to no other crawl. */
export function appliesTo(name: string | undefined, { project }: { project?: string | string[] }): boolean {
  return project === undefined || [project].flat().includes(name as string);
}
