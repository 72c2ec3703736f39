import { audit } from '../../audit/index.js';
import type { Part } from '../../audit/projects/part.js';
import { InputError, RunError } from '../../errors.js';
import type { Baseline } from '../../model/baseline.js';
import type { SavedProject } from '../../model/project.js';
import type { CrawlRecord } from '../../model/saved-crawl.js';
import { optionsOf } from '../../options/projects.js';
import type { Options } from '../../options/schema.js';
import type { Store } from '../../store/store.js';
import { gather, type Setting } from '../gatherer.js';
import { earlierOf } from './earlier.js';
import { inProject } from './plan.js';

/** Of --max-time, the first project may use as much as this many others. What it leaves goes to them. */
const FIRST_WEIGHT = 3;
/** After these the run ends. */
const ENDINGS: CrawlRecord['stopReason'][] = ['interrupted', 'server-gone', 'max-errors'];

/** Crawls and judges one project after the other, each with a browser, a session and a saved crawl of its own. */
export async function crawlProjects(
  projects: SavedProject[],
  general: Options,
  ofFirst: Setting,
  baselineOf: (resumed: CrawlRecord | undefined, project: SavedProject) => Promise<Baseline | undefined>,
): Promise<Part[]> {
  const { resources, hooks, signal } = ofFirst;
  const parts: Part[] = [];
  const startedAt = performance.now();
  for (const [index, project] of projects.entries()) {
    const first = parts[0]?.crawl as Store | undefined;
    if (first && (signal?.aborted || ENDINGS.includes(parts.at(-1)?.crawl.record().stopReason))) break;
    if (projects.length > 1) hooks.onNotice?.(`Project ${index + 1} of ${projects.length}: ${project.name}`);
    const previous = first ? (general.resume ? resources.readPrevious(index, true) : undefined) : ofFirst.previous;
    const { earlier, sample } = earlierOf(parts, project.sample === undefined);
    const weight = first ? 1 : FIRST_WEIGHT;
    const leftSeconds = general.maxTime && Math.max(1, general.maxTime - (performance.now() - startedAt) / 1000);
    const own = optionsOf(project, general);
    const options = {
      ...own,
      sample: sample ?? own.sample,
      maxTime: leftSeconds && Math.ceil((leftSeconds * weight) / (weight + projects.length - index - 1)),
    };
    const baseline = first ? await baselineOf(previous?.record, project) : ofFirst.baseline;
    const marks = {
      project: project.name,
      projects: first ? undefined : projects,
      isSampled: sample ? true : undefined,
    };
    try {
      const store = await gather(options, {
        ...ofFirst,
        previous,
        baseline,
        // Each project has its own session.
        connection: first ? undefined : ofFirst.connection,
        project: { index, marks, earlier, servedLike: first?.record() },
      });
      parts.push({ ...audit(store, options), project, baseline });
    } catch (error) {
      if (first && signal?.aborted) break;
      if (!first || !(error instanceof RunError || error instanceof InputError)) {
        throw inProject(project, error);
      }
      // The others' results stand, and the run cannot pass.
      project.failure = error.message;
      first.updateRecord({ projects });
      first.commit();
    }
    await resources.awaitShutdowns();
  }
  return parts;
}
