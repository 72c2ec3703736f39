import { existsSync, readdirSync } from 'node:fs';
import { cp, mkdir, rename, rm } from 'node:fs/promises';
import { basename, join, resolve, sep } from 'node:path';
import { InputError, messageOf, RunError } from '../errors.js';
import type { Baseline } from '../model/baseline.js';
import type { Report } from '../model/report.js';
import type { Options } from '../options/schema.js';
import { PAGE_FILE, REPORT_FILE } from '../report/formatter.js';
import { databasePath, isProjectDatabase } from '../store/folder.js';
import type { RunHooks } from './hooks.js';

/** The parts of a report's folder. Traces stay behind, as they hold secrets. */
const KEPT = [REPORT_FILE, PAGE_FILE, basename(databasePath('')), 'screenshots'];
/** After these, what a crawl saw depends on chance. The other limits cut every run short in the same place. */
const UNREPEATABLE_STOPS: Report['stopReason'][] = ['interrupted', 'server-gone', 'max-errors'];

type Settings = Pick<Options, 'baselineDir' | 'updateBaseline' | 'out'>;

/** Refuses a --baseline-dir that --update-baseline could not replace without loss. */
export function requireBaselineDir({ baselineDir: dir, updateBaseline, out }: Settings): void {
  if (!updateBaseline) return;
  if (dir === undefined) throw new InputError('--update-baseline needs a folder for it. Add --baseline-dir DIR.');
  const isWithin = (inner: string, outer: string): boolean => (resolve(inner) + sep).startsWith(resolve(outer) + sep);
  if (isWithin(out, dir)) throw new InputError(`--baseline-dir ${dir} holds the --out folder. Give it one of its own.`);
  const other = namesIn(dir).find((name) => !isKept(name) && !name.startsWith('.'));
  if (other === undefined && (namesIn(dir).every((name) => name.startsWith('.')) || existsSync(join(dir, REPORT_FILE))))
    return;
  throw new InputError(
    `--update-baseline would replace ${dir}, which is not a kept report. Name a new or empty folder.`,
  );
}

function isKept(name: string): boolean {
  return KEPT.includes(name) || isProjectDatabase(name);
}

function namesIn(dir: string): string[] {
  try {
    return existsSync(dir) ? readdirSync(dir) : [];
  } catch (error) {
    throw new InputError(`--baseline-dir ${dir} cannot be read as a folder (${messageOf(error)}). Name another.`);
  }
}

/** A cache can lose or damage it, and a run that stopped over that would never write a new one. */
export async function readKeptBaseline(
  dir: string,
  { onNotice }: RunHooks,
  project?: string,
): Promise<Baseline | undefined> {
  const file = join(dir, REPORT_FILE);
  if (!existsSync(file)) return undefined;
  const { readBaseline } = await import('../options/baseline-file.js');
  try {
    return await readBaseline(file, project);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    onNotice?.(`${error.message.split(/(?<=\.) /, 1)[0]} The crawl goes on without it.`);
    return undefined;
  }
}

/** Under --update-baseline, puts a copy of the report's folder in place of the baseline. */
export async function keepBaseline(
  { stopReason, summary, findings }: Omit<Report, 'links'>,
  { baselineDir, updateBaseline, out }: Settings,
  { onNotice }: RunHooks,
): Promise<void> {
  if (!updateBaseline || baselineDir === undefined) return;
  const missedSite = findings.some(({ rule }) => rule === 'lost-session' || rule === 'site-not-reached');
  if (summary.inconclusive || missedSite || UNREPEATABLE_STOPS.includes(stopReason)) {
    onNotice?.(`This run saw too little of the site, so the baseline in ${baselineDir} stays as it was.`);
    return;
  }
  const draft = join(baselineDir, '.draft');
  try {
    await rm(draft, { recursive: true, force: true });
    await mkdir(draft, { recursive: true });
    const names = namesIn(out).filter(isKept);
    for (const name of names) await cp(join(out, name), join(draft, name), { recursive: true });
    const stale = ['screenshots', ...namesIn(baselineDir).filter(isProjectDatabase)];
    for (const name of stale) await rm(join(baselineDir, name), { recursive: true, force: true });
    for (const name of names) await rename(join(draft, name), join(baselineDir, name));
  } catch (error) {
    throw new RunError(
      `Could not keep the report in ${baselineDir} (${messageOf(error)}). Make room, or name another --baseline-dir.`,
    );
  } finally {
    await rm(draft, { recursive: true, force: true }).catch(() => {});
  }
  onNotice?.(`Kept this report in ${baselineDir}, as the baseline of later runs.`);
}
