import { existsSync } from 'node:fs';
import type { Audited } from '../audit/audited.js';
import { audit } from '../audit/index.js';
import { mergeProjects } from '../audit/projects/index.js';
import type { Part } from '../audit/projects/part.js';
import type { Baseline } from '../model/baseline.js';
import type { SavedProject } from '../model/project.js';
import type { CrawlRecord } from '../model/saved-crawl.js';
import type { Options } from '../options/schema.js';
import { requireOwnFiles, writeReportFiles } from '../report/index.js';
import { databasePath, Folder } from '../store/folder.js';
import type { Store } from '../store/store.js';
import { attachBaselineShots, copyShotsBeforeOverwrite } from './baseline-shots.js';
import { baselineFor, ownBaseline } from './baselines.js';
import type { Connection } from './connect.js';
import { gather } from './gatherer.js';
import type { RunHooks } from './hooks.js';
import { keepBaseline, readKeptBaseline, requireBaselineDir } from './kept-baseline.js';
import { crawlProjects } from './projects/crawl.js';
import { planProjects } from './projects/plan.js';
import { resumedOptions, resumeNotice } from './resume.js';
import { RunResources } from './run-resources.js';
import type { ServerLog } from './server-output/log.js';
import { requireMapFolder } from './sources.js';
import { requireTraceable } from './traces.js';
import { onceEach } from './visitor.js';

export { reopen } from './reopen.js';

/**
 * Crawls, audits and writes the report. The result reads from the saved crawl until it is closed. A `connection` that is
 * handed in stays open.
 */
export async function run(
  given: Options,
  givenHooks: RunHooks = {},
  connection?: Connection,
): Promise<Audited & { close(): void }> {
  requireTraceable(given);
  requireMapFolder(given);
  requireBaselineDir(given);
  await requireOwnFiles(given.out, existsSync(databasePath(given.out)));
  // Every project would say the same of this machine.
  const hooks = { ...givenHooks, onNotice: givenHooks.onNotice && onceEach(givenHooks.onNotice) };
  const folder = new Folder(given.out);
  const resources = new RunResources(folder);
  const close = (): void => resources.closeStores();
  try {
    folder.requireRoom();
    const previous = resources.readPrevious(0, given.resume);
    const resumed = given.resume ? previous?.record : undefined;
    const options = resumed ? resumedOptions(given, resumed) : given;
    const projects = await planProjects(given, resumed);
    if (given.resume) hooks.onNotice?.(resumeNotice(given.out, resumed));
    const baselineOf = async (record?: CrawlRecord, project?: SavedProject): Promise<Baseline | undefined> => {
      const named = await baselineFor(given.baseline, given.out, record, project?.name);
      const found =
        named ?? (given.baselineDir ? await readKeptBaseline(given.baselineDir, hooks, project?.name) : undefined);
      const baseline = project && projects ? ownBaseline(found, project, given.projects ?? projects) : found;
      copyShotsBeforeOverwrite(baseline, options.out);
      return baseline;
    };
    const baseline = await baselineOf(resumed, projects?.[0]);
    const setting = { resources, hooks, previous, baseline, connection };
    const gathered = await withServer<Store | Part[]>(options, hooks.signal, (signal, serverLog) =>
      projects
        ? crawlProjects(projects, options, { ...setting, signal, serverLog }, baselineOf)
        : gather(options, { ...setting, signal, serverLog }),
    );
    const parts = Array.isArray(gathered) ? gathered : [{ ...audit(gathered, options), baseline }];
    const baselineShots = parts.flatMap((part) => attachBaselineShots(part.report, part.baseline, options.out));
    const audited = projects ? mergeProjects(projects, parts as Part[], options) : (parts[0] as Audited);
    await writeReportFiles(audited, options.out);
    folder.tidy(
      parts.map(({ crawl }) => crawl),
      baselineShots,
    );
    await keepBaseline(audited.report, given, hooks);
    return { ...audited, close };
  } catch (error) {
    close();
    throw error;
  } finally {
    await resources.awaitShutdowns();
    folder.release();
  }
}

/** Does the work while the server of --start-command runs. A server that dies ends the work, and fails the run. */
export async function withServer<Result>(
  options: Options,
  signal: AbortSignal | undefined,
  work: (signal: AbortSignal | undefined, log?: ServerLog) => Promise<Result>,
): Promise<Result> {
  if (options.startCommand === undefined) return work(signal);
  const { startServer } = await import('./start-command.js');
  const { died, log, stop } = await startServer(options.startCommand, options, signal);
  try {
    return await work(AbortSignal.any(signal ? [died, signal] : [died]), log).finally(() => died.throwIfAborted());
  } finally {
    await stop();
  }
}
