import { appliesTo } from '../../model/project.js';
import type { AuditOptions, Options } from '../../options/schema.js';
import { didYouMean } from '../../text/suggest.js';
import { groupBy } from '../../util/group-by.js';
import { unmatchedNotice } from '../findings/ignore.js';
import type { Part } from './part.js';

export type ProjectOptions = AuditOptions & Pick<Options, 'projects'>;

/** Each notice once, after the names of its projects unless all have it. */
export function mergeNotices(parts: Part[], options: ProjectOptions): string[] {
  const says = ({ report }: Part, start: string): boolean => report.notices.some((one) => one.startsWith(start));
  const usedEntries = options.ignore.filter((entry) =>
    parts.some((part) => appliesTo(part.project.name, entry) && !says(part, unmatchedNotice(entry))),
  );
  const all = parts.flatMap(({ report, project }) =>
    report.notices
      .filter((text) => !usedEntries.some((entry) => text.startsWith(unmatchedNotice(entry))))
      .map((text) => ({ text, name: project.name })),
  );
  // A sample says the same of fewer pages.
  const alike = groupBy(all, ({ text }) => text.replace(/\d[\d,]* (\w+?)s?\b/g, '$1'));
  const merged = [...alike.values()].flatMap((same) => {
    const names = [...new Set(same.map(({ name }) => name))];
    const texts = same.flatMap(({ text, name }) => (name === names[0] ? text : []));
    return texts.map((text) => (names.length === parts.length ? text : `[${names.join(', ')}] ${text}`));
  });
  return [...merged, ...unknownProjectNotices(parts, options), ...baselineNotices(parts)];
}

/** Such an entry applies to no crawl, so none reports it as unmatched. Only the config knows the projects that did not run. */
function unknownProjectNotices(parts: Part[], { ignore, projects }: ProjectOptions): string[] {
  if (!projects) return [];
  const known = [...projects, ...parts.map(({ project }) => project)].map(({ name }) => name);
  const named = new Set(ignore.flatMap(({ project = [] }) => project));
  return [...named]
    .filter((name) => !known.includes(name))
    .map((name) => `An ignore entry names the project "${name}", which does not exist.${didYouMean(name, known)}`);
}

function baselineNotices(parts: Part[]): string[] {
  const compared = parts.find(({ baseline }) => baseline)?.baseline;
  if (!compared) return [];
  const lacking = parts.flatMap(({ baseline, project }) => (baseline ? [] : project.name));
  const notRun = (compared.projects ?? []).filter((name) => !parts.some(({ project }) => project.name === name));
  return [
    ...(lacking[0]
      ? [`The baseline has no crawl of ${lacking.join(', ')}, so findings that only occur there count as new.`]
      : []),
    ...(notRun[0]
      ? [`The baseline's findings of ${notRun.join(', ')} were not compared, as this run has no such project.`]
      : []),
  ];
}
