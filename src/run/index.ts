import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Audited } from '../audit/audited.js';
import { audit } from '../audit/index.js';
import { InputError } from '../errors.js';
import type { Baseline } from '../model/baseline.js';
import type { CrawlRecord } from '../model/saved-crawl.js';
import { type Layer, parseOptions } from '../options/parse.js';
import type { Options } from '../options/schema.js';
import { REPORT_FILE } from '../report/formatter.js';
import { requireOwnFiles, writeReportFiles } from '../report/index.js';
import { databasePath, Folder } from '../store/folder.js';
import { Store } from '../store/store.js';
import { attachBaselineShots, rescueBaselineShots } from './baseline-shots.js';
import type { Connection } from './connect.js';
import { Gatherer } from './gatherer.js';
import type { RunHooks } from './hooks.js';
import { keepBaseline, readKeptBaseline, requireBaselineDir } from './kept-baseline.js';
import { resumedOptions, resumeNotice } from './resume.js';
import type { ServerLog } from './server-output/log.js';
import { requireMapFolder, withLocalSources } from './sources.js';
import { requireTraceable } from './traces.js';

/**
 * Crawls, audits and writes the report. The result reads from the saved crawl until it is closed. A `connection` that is
 * handed in stays open.
 */
export async function run(
  given: Options,
  hooks: RunHooks = {},
  connection?: Connection,
): Promise<Audited & { close(): void }> {
  requireTraceable(given);
  requireMapFolder(given);
  requireBaselineDir(given);
  await requireOwnFiles(given.out, existsSync(databasePath(given.out)));
  const folder = new Folder(given.out);
  const gatherer = new Gatherer(folder, hooks, connection);
  try {
    folder.requireRoom();
    const saved = gatherer.readSaved(given.resume);
    const resumed = given.resume ? saved : undefined;
    const options = resumed ? resumedOptions(given, resumed) : given;
    if (given.resume) hooks.onNotice?.(resumeNotice(given.out, saved));
    const named = await baselineFor(given.baseline, given.out, resumed);
    const baseline = named ?? (given.baselineDir ? await readKeptBaseline(given.baselineDir, hooks) : undefined);
    rescueBaselineShots(baseline, options.out);
    const store = await withServer(options, hooks.signal, (signal, serverLog) =>
      gatherer.gather(options, { saved, resumed, baseline, signal, serverLog }),
    );
    const audited = audit(store, options);
    const baselineShots = attachBaselineShots(audited.report, baseline, options.out);
    await writeReportFiles(audited, options.out);
    folder.tidy(store, baselineShots);
    await keepBaseline(audited.report, given, hooks);
    return { ...audited, close: () => store.close() };
  } catch (error) {
    gatherer.closeStore();
    throw error;
  } finally {
    await gatherer.closed;
    folder.release();
  }
}

/** Audits a saved crawl again, with `layers` on top of the options that it was made with. */
export async function reopen(dir: string, layers: Layer[]): Promise<Audited & { options: Options; close(): void }> {
  const store = Store.read(databasePath(dir));
  if (!store) throw new InputError(`There is no saved crawl in ${dir}. Name the --out folder of an earlier crawl.`);
  try {
    const saved = { values: store.record().options, spell: (path: string) => `In the saved crawl, "${path}"` };
    const options = { ...parseOptions(saved, ...layers), out: dir };
    const baseline = await baselineFor(parseOptions(...layers).baseline, dir, store.record());
    const crawl = await withLocalSources(store, { ...options, sourceMaps: parseOptions(...layers).sourceMaps });
    const audited = audit(crawl, options, baseline);
    attachBaselineShots(audited.report, baseline, dir);
    return { ...audited, options, close: () => store.close() };
  } catch (error) {
    store.close();
    throw error;
  }
}

/** The baseline that is named, or else the saved crawl's, which also stands in for a file that the crawl has replaced. */
async function baselineFor(path: string | undefined, out: string, saved?: CrawlRecord): Promise<Baseline | undefined> {
  if (path === undefined) return saved?.baseline;
  const wasReplaced = resolve(path) === resolve(out, REPORT_FILE) && resolve(path) === saved?.baseline?.path;
  if (wasReplaced) return saved.baseline;
  const { readBaseline } = await import('../options/baseline-file.js');
  return readBaseline(path);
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
