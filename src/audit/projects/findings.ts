import { signatureKey } from '../../model/content/signature.js';
import type { Comparison, Finding, PastFinding } from '../../model/report.js';
import { groupBy } from '../../util/group-by.js';
import { worstFirst } from '../findings/conclude.js';
import type { Part } from './part.js';

interface Sighting {
  part: Part;
  finding: Finding;
}

/** Each finding once, as the project has it in which it is worst, and with the names of all that have it. */
export function mergeFindings(parts: Part[]): Finding[] {
  const sightings = parts.flatMap((part) => part.report.findings.map((finding) => ({ part, finding })));
  // A sample may be too small to show that most pages have a finding.
  const siteWide = new Map<string, string>();
  for (const { id, cause, severity, pages = [] } of sightings.map(({ finding }) => finding)) {
    for (const page of pages) siteWide.set(`${severity} ${cause} ${page}`, id);
  }
  const idOf = ({ finding: { id, cause, url, pages, severity } }: Sighting): string =>
    (pages ? undefined : siteWide.get(`${severity} ${cause} ${url}`)) ?? id;
  const opened = new Map(parts.map((part) => [part, new Set(part.report.pages.map(({ url }) => url))]));
  return Array.from(groupBy(sightings, idOf), ([id, all]) => {
    const findings = all.map(({ finding }) => finding);
    const worst = findings.filter((finding) => finding.id === id).sort(worstFirst)[0] as Finding;
    const having = parts.filter((part) => all.some((sighting) => sighting.part === part));
    const projects = having.map(({ project }) => project.name);
    // A project that left the page out of its sample may have the finding too.
    const differs = parts.some((part, index) => !having.includes(part) && (!index || opened.get(part)?.has(worst.url)));
    const baseline = parts.some((part) => part.baseline) ? standingOf(all, worst) : undefined;
    return {
      ...worst,
      projects,
      pages: worst.pages && [...new Set(findings.flatMap(({ pages = [] }) => pages))],
      referrers: [...new Set([worst, ...findings].flatMap(({ referrers }) => referrers))],
      baseline,
      notCompared: baseline ? undefined : worst.notCompared,
      ignore: worst.ignore && differs ? { ...worst.ignore, project: projects } : worst.ignore,
    };
  });
}

/** What one project knows is new in another only if that one's baseline has the page without it. */
function standingOf(all: Sighting[], worst: Finding): Finding['baseline'] {
  const asBad = all.filter(({ finding }) => finding.severity === worst.severity);
  if (!asBad.some(({ finding }) => finding.baseline === 'known')) {
    return asBad.every(({ finding }) => finding.notCompared) ? undefined : 'new';
  }
  const hasSpread = ({ part, finding: { baseline, url, pages } }: Sighting): boolean =>
    baseline === 'new' && !pages && part.baseline?.pages?.[signatureKey(url)] !== undefined;
  return asBad.some(hasSpread) ? 'new' : 'known';
}

export function mergeComparisons(parts: Part[], findings: Finding[]): Comparison | undefined {
  if (!parts.some(({ report }) => report.baseline)) return undefined;
  const merge = <Past extends PastFinding>(listOf: (comparison: Comparison) => Past[]): Past[] => {
    const all = parts.flatMap(({ report: { baseline }, project }) =>
      (baseline ? listOf(baseline) : []).map((past) => ({ past, name: project.name })),
    );
    return Array.from(groupBy(all, ({ past }) => past.id).values(), (same) => ({
      ...(same[0]?.past as Past),
      projects: same.map(({ name }) => name),
    }));
  };
  const count = (state: Finding['baseline']): number => findings.filter(({ baseline }) => baseline === state).length;
  const fixed = merge((comparison) => comparison.fixed);
  // One project's verdict is enough where another's sample has merely moved on.
  const present = new Set(findings.flatMap(({ id, baseline }) => (baseline ? id : [])));
  const notCompared = merge((comparison) => comparison.notCompared).filter(({ id }) => !present.has(id));
  return { new: count('new'), known: count('known'), fixed, notCompared };
}
