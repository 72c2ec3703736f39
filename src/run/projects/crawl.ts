import { audit } from '../../audit/index.js';
import type { Part } from '../../audit/projects/part.js';
import { InputError, RunError } from '../../errors.js';
import type { Baseline } from '../../model/baseline.js';
import type { SavedProject } from '../../model/project.js';
import type { CrawlRecord } from '../../model/saved-crawl.js';
import { optionsOf } from '../../options/projects.js';
import type { Options } from '../../options/schema.js';
import type { Folder } from '../../store/folder.js';
import type { Store } from '../../store/store.js';
import { Gatherer, type Setting } from '../gatherer.js';
import type { RunHooks } from '../hooks.js';
import { earlierOf } from './earlier.js';
import { inProject } from './plan.js';

/** Of --max-time, the first project may use as much as this many others. What it leaves goes to them. */
const FIRST_WEIGHT = 3;
/** After these the run ends. */
const ENDINGS: CrawlRecord['stopReason'][] = ['interrupted', 'server-gone', 'max-errors'];

interface Run {
  folder: Folder;
  hooks: RunHooks;
  /** One for each project that has begun. The first has read the saved crawl already. */
  gatherers: [Gatherer, ...Gatherer[]];
  baselineOf(resumed: CrawlRecord | undefined, project: SavedProject): Promise<Baseline | undefined>;
}

/** Crawls and judges one project after the other, each with a browser, a session and a saved crawl of its own. */
export async function crawlProjects(
  projects: SavedProject[],
  general: Options,
  ofFirst: Setting,
  { folder, hooks, gatherers, baselineOf }: Run,
): Promise<Part[]> {
  const { signal, serverLog } = ofFirst;
  const parts: Part[] = [];
  const startedAt = performance.now();
  for (const [index, project] of projects.entries()) {
    const first = parts[0]?.crawl as Store | undefined;
    if (first && (signal?.aborted || ENDINGS.includes(parts.at(-1)?.crawl.record().stopReason))) break;
    if (first) gatherers.push(new Gatherer(folder, hooks, undefined, index));
    if (projects.length > 1) hooks.onNotice?.(`Project ${index + 1} of ${projects.length}: ${project.name}`);
    const gatherer = gatherers.at(-1) as Gatherer;
    const saved = first ? (general.resume ? gatherer.readSaved(true) : undefined) : ofFirst.saved;
    const resumed = general.resume ? saved : undefined;
    const { earlier, sample } = earlierOf(parts, project.sample === undefined);
    const weight = first ? 1 : FIRST_WEIGHT;
    const leftSeconds = general.maxTime && Math.max(1, general.maxTime - (performance.now() - startedAt) / 1000);
    const own = optionsOf(project, general);
    const options = {
      ...own,
      sample: sample ?? own.sample,
      maxTime: leftSeconds && Math.ceil((leftSeconds * weight) / (weight + projects.length - index - 1)),
    };
    const baseline = first ? await baselineOf(resumed, project) : ofFirst.baseline;
    const marks = {
      project: project.name,
      projects: first ? undefined : projects,
      isSampled: sample ? true : undefined,
    };
    try {
      const servedLike = first?.record();
      const store = await gatherer.gather(options, {
        saved,
        resumed,
        baseline,
        signal,
        serverLog,
        earlier,
        marks,
        servedLike,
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
    await gatherer.closed;
  }
  return parts;
}
