import type { Audited } from '../audit/audited.js';
import { audit } from '../audit/index.js';
import { mergeProjects } from '../audit/projects/index.js';
import type { Part } from '../audit/projects/part.js';
import { InputError } from '../errors.js';
import type { SavedProject } from '../model/project.js';
import { type Layer, parseOptions } from '../options/parse.js';
import { chosenAmong, optionsOf } from '../options/projects.js';
import type { Options } from '../options/schema.js';
import { databasePath } from '../store/folder.js';
import { Store } from '../store/store.js';
import { attachBaselineShots } from './baseline-shots.js';
import { baselineFor, ownBaseline } from './baselines.js';
import { withLocalSources } from './sources.js';

interface Reopened extends Audited {
  options: Options;
  /** Of a run with projects: each one's own crawl and options. */
  parts?: (Part & { options: Options })[];
  close(): void;
}

/** Audits a saved crawl again, with `layers` on top of the options that it was made with. */
export async function reopen(dir: string, layers: Layer[]): Promise<Reopened> {
  const first = Store.read(databasePath(dir));
  if (!first) throw new InputError(`There is no saved crawl in ${dir}. Name the --out folder of an earlier crawl.`);
  const stores = [first];
  const close = (): void => {
    for (const store of stores) store.close();
  };
  try {
    const { options: values, projects: all = [] } = first.record();
    const saved = { values, spell: (path: string) => `In the saved crawl, "${path}"` };
    const [given, general] = [parseOptions(...layers), { ...parseOptions(saved, ...layers), out: dir }];
    const projects = chosenAmong(all, given.project, `the crawl in ${dir}`);
    const judge = async (store: Store, options: Options, project?: SavedProject) => {
      const named = await baselineFor(given.baseline, dir, store.record(), project?.name);
      const baseline = project ? ownBaseline(named, project, all) : named;
      const crawl = await withLocalSources(store, { ...options, sourceMaps: given.sourceMaps });
      const audited = audit(crawl, options, baseline);
      attachBaselineShots(audited.report, baseline, dir);
      return { ...audited, options, baseline };
    };
    if (all.length === 0) return { ...(await judge(first, general)), close };
    const parts: NonNullable<Reopened['parts']> = [];
    for (const project of projects) {
      const store: Store | undefined = project === all[0] ? first : Store.read(databasePath(dir, all.indexOf(project)));
      if (store && store !== first) stores.push(store);
      if (store && !project.failure)
        parts.push({ ...(await judge(store, optionsOf(project, general), project)), project });
    }
    if (parts.length === 0) throw new InputError(`${dir} holds no crawl of ${projects[0]?.name}. Crawl it first.`);
    return { ...mergeProjects(projects, parts, general), options: general, parts, close };
  } catch (error) {
    close();
    throw error;
  }
}
