import { resolve } from 'node:path';
import type { Baseline } from '../model/baseline.js';
import type { SavedProject } from '../model/project.js';
import type { CrawlRecord } from '../model/saved-crawl.js';
import { REPORT_FILE } from '../report/formatter.js';

/** The baseline that is named, or else the saved crawl's, which also stands in for a file that the crawl has replaced. */
export async function baselineFor(
  path: string | undefined,
  out: string,
  saved?: CrawlRecord,
  project?: string,
): Promise<Baseline | undefined> {
  if (path === undefined) return saved?.baseline;
  const wasReplaced = resolve(path) === resolve(out, REPORT_FILE) && resolve(path) === saved?.baseline?.path;
  if (wasReplaced) return saved.baseline;
  const { readBaseline } = await import('../options/baseline-file.js');
  return readBaseline(path, project);
}

/** A project is compared only with itself. A baseline without projects stands for the first one. */
export function ownBaseline(
  baseline: Baseline | undefined,
  project: SavedProject,
  [first]: { name: string }[],
): Baseline | undefined {
  return (baseline?.projects?.includes(project.name) ?? project.name === first?.name) ? baseline : undefined;
}
