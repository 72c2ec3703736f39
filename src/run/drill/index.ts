import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, RunError } from '../../errors.js';
import type { DrillReport } from '../../model/drill.js';
import { optionsOf, projectsOf } from '../../options/projects.js';
import type { Options } from '../../options/schema.js';
import { requireOwnDrillFiles, writeDrillFiles } from '../../report/drill-files.js';
import { databasePath, Folder } from '../../store/folder.js';
import { withServer } from '../index.js';
import { withLifetime } from '../lifetime.js';
import { Driller, type DrillHooks, type DrillSettings } from './driller.js';

/** Crawls into the `crawl` folder within `options.out`, makes each endpoint fail, and writes what that did. */
export async function drill(given: Options, settings: DrillSettings, hooks: DrillHooks): Promise<DrillReport> {
  const [project, other] = projectsOf(given) ?? [];
  if (project && other) hooks.onNotice?.(`A drill has one visitor: ${project.name}. --project chooses another.`);
  const options = project ? optionsOf(project, given) : given;
  const { out } = options;
  if (!options.render) throw new InputError('A drill needs a browser. Take "render": false out of the options.');
  if (existsSync(databasePath(out))) {
    throw new InputError(`${out} holds a crawl's report, which the drill would replace. Choose another with --out.`);
  }
  await requireOwnDrillFiles(out);
  const folder = new Folder(out);
  try {
    folder.requireRoom();
    const driller = new Driller({ ...options, out: join(out, 'crawl') }, settings, folder, hooks);
    const stopReason = await withServer(options, hooks.signal, (signal) => runUntilStopped(driller, options, signal));
    const report = driller.report(stopReason);
    await writeDrillFiles(report, out);
    folder.tidyScreenshots();
    return report;
  } finally {
    folder.release();
  }
}

async function runUntilStopped(
  driller: Driller,
  { maxTime }: Options,
  interrupt?: AbortSignal,
): Promise<DrillReport['stopReason']> {
  const clock = new AbortController();
  const tooShort = new RunError(`No page was read within --max-time (${maxTime} s). Allow more time.`);
  const timer = maxTime === undefined ? undefined : setTimeout(() => clock.abort(tooShort), maxTime * 1000);
  const signal = AbortSignal.any([clock.signal, ...(interrupt ? [interrupt] : [])]);
  try {
    await withLifetime(signal, (life, stop) => driller.run(life, stop));
    return undefined;
  } catch (error) {
    // A crawl that is stopped still writes its report.
    const hasCrawled = await driller.hasCrawled();
    if (error !== signal.reason || !hasCrawled) throw error;
    return error === tooShort ? 'max-time' : 'interrupted';
  } finally {
    clearTimeout(timer);
  }
}
