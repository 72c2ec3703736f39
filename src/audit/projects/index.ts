import { sumOfCounts } from '../../model/control-counts.js';
import type { SavedProject } from '../../model/project.js';
import type { ReportLink, ReportPage, ReportProject, Severity, StopReason } from '../../model/report.js';
import type { SavedCrawl } from '../../model/saved-crawl.js';
import type { Audited } from '../audited.js';
import { byCause } from '../findings/conclude.js';
import { compareText } from '../site/entries.js';
import { mergeComparisons, mergeFindings } from './findings.js';
import { MergedCrawl } from './merged-crawl.js';
import { mergeNotices, type ProjectOptions } from './notices.js';
import { isSampled, type Part } from './part.js';

type Report = Audited['report'];

/** One verdict on the crawls of all projects. `projects` also has those that have no part, as they were not crawled. */
export function mergeProjects(projects: SavedProject[], parts: Part[], options: ProjectOptions): Audited {
  const [first] = parts as [Part];
  const { pages, projectPages, owners } = mergePages(parts);
  const crawl = new MergedCrawl(
    parts.map((part) => part.crawl),
    (url) => owners.get(url)?.crawl,
  );
  const { findings, causes } = byCause(mergeFindings(parts));
  const skipped = mergeSkipped(parts, owners);
  const missing = projects.filter(({ name }) => !parts.some(({ project }) => project.name === name));
  const stopReason = stopReasonOf(parts);
  const countPages = (kind: ReportPage['kind']) => pages.filter((page) => page.kind === kind).length;
  const countFindings = (severity: Severity) => findings.filter((finding) => finding.severity === severity).length;
  const summaries = parts.map(({ report }) => report.summary);
  const doubts = [
    ...parts.flatMap(
      ({ report: { summary }, project }) => summary.inconclusive?.replace(/^/, () => `[${project.name}] `) ?? [],
    ),
    ...missing.map(({ name, failure }) => `[${name}] ${failure ?? 'It was not crawled. Add --resume to go on.'}`),
  ];
  const { schemaVersion, startUrls, ...rest } = first.report;
  let links = 0;
  for (const page of crawl.links()) links += page.links.length;
  const { pages: _, ...others } = rest;
  const report: Report = {
    schemaVersion,
    startUrls,
    // A baseline is read as a stream, and needs the names before the lists.
    projects: projects.map((project) => entryOf(project, parts)),
    ...others,
    complete: stopReason === undefined && missing.length === 0,
    stopReason,
    summary: {
      ...first.report.summary,
      pages: countPages('page'),
      resources: countPages('resource'),
      external: countPages('external'),
      links,
      skipped: skipped.length,
      errors: countFindings('error'),
      warnings: countFindings('warning'),
      infos: countFindings('info'),
      ignored: Math.max(...summaries.map(({ ignored }) => ignored)),
      controls: sumOfCounts(summaries.flatMap(({ controls }) => controls ?? [])),
      signedIn: summaries.some(({ signedIn }) => signedIn) || undefined,
      inconclusive: doubts.length > 0 ? doubts.join(' ') : undefined,
      durationMs: summaries.reduce((sum, { durationMs }) => sum + durationMs, 0),
    },
    notices: mergeNotices(parts, options),
    baseline: mergeComparisons(parts, findings),
    causes,
    findings,
    skipped,
    writes: mergeWrites(parts),
    pages,
    projectPages,
  };
  return { ...first, report, links: () => linksOf(crawl), crawl, options };
}

function entryOf({ name, device, locale }: SavedProject, parts: Part[]): ReportProject {
  const part = parts.find(({ project }) => project.name === name);
  return { name, device, locale, sampled: (part && isSampled(part)) || undefined, summary: part?.report.summary };
}

/** A URL is listed as the first project saw it, unless another found it broken or was the only one to see it. */
function mergePages(parts: Part[]): { pages: ReportPage[]; projectPages: ReportPage[]; owners: Map<string, Part> } {
  const listed = new Map<string, ReportPage>();
  const owners = new Map<string, Part>();
  const projectPages: ReportPage[] = [];
  for (const part of parts) {
    for (const own of part.report.pages) {
      const [page, known] = [{ ...own, project: part.project.name }, listed.get(own.url)];
      const tellsMore = !known || listingPriorityOf(page) > listingPriorityOf(known);
      if (known && page.kind === 'page') projectPages.push(tellsMore ? known : page);
      if (!tellsMore) continue;
      listed.set(page.url, page);
      owners.set(page.url, part);
    }
  }
  return { pages: [...listed.values()], projectPages, owners };
}

function listingPriorityOf({ classification, crawled, unseen }: ReportPage): number {
  if (classification === 'broken' || classification === 'soft_failure') return 3;
  if (classification === 'unverified' || unseen) return 0;
  return crawled ? 2 : 1;
}

function mergeSkipped(parts: Part[], requested: Map<string, Part>): Report['skipped'] {
  const all = parts.flatMap((part) =>
    part.report.skipped.filter(
      ({ url, reason }) => (requested.get(url) ?? part) === part && !(reason === 'sample' && isSampled(part)),
    ),
  );
  return [...new Map(all.reverse().map((one) => [one.url, one])).values()].sort((a, b) => compareText(a.url, b.url));
}

function mergeWrites(parts: Part[]): Report['writes'] {
  const writes = new Map<string, NonNullable<Report['writes']>[number]>();
  for (const write of parts.flatMap(({ report }) => report.writes ?? [])) {
    const key = `${write.method} ${write.endpoint} ${write.operation}`;
    if (!writes.has(key)) writes.set(key, write);
  }
  return writes.size > 0 ? [...writes.values()] : parts[0]?.report.writes;
}

/** What ended the run comes before a limit of one project. */
function stopReasonOf(parts: Part[]): StopReason | undefined {
  const endings = parts.flatMap(({ crawl }) => crawl.record().stopReason ?? []);
  return endings.at(-1) ?? parts.find((part) => part.report.stopReason && !isSampled(part))?.report.stopReason;
}

function* linksOf(crawl: SavedCrawl): Iterable<ReportLink> {
  const urls = Array.from(crawl.targets(), ({ url }) => url);
  for (const { from, links } of crawl.links()) {
    for (const { to, text, kind } of links)
      yield { from: urls[from - 1] as string, to: urls[to - 1] as string, text, kind };
  }
}
