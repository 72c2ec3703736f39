import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../errors.js';
import { findConfig } from '../options/config-file.js';
import { REPORT_FOLDER } from './ci/commands.js';
import { type CiOrder, writeCi } from './ci/index.js';
import { create, pathFrom } from './files.js';
import { isIgnored } from './git.js';
import { runProgram } from './manager.js';
import { type Plan, planFor } from './plan.js';
import { type Project, readProject } from './project.js';

const CONFIG_FILE = 'rendercrawl.config.json';
const SCHEMA = 'node_modules/rendercrawl/schema.json';

/** Writes a config, and the workflows of `ci`. Yields what it did, a line at a time. */
export async function* init(folder: string, ci?: CiOrder): AsyncIterable<string> {
  const dir = resolve(folder);
  if (!statSync(dir, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError(`There is no folder "${folder}". Name the project's folder, or run init in it.`);
  }
  const project = await readProject(dir);
  const config = findConfig(dir);
  const plan = config ? planBesideConfig(project) : planFor(project);
  if (plan) yield `Found ${plan.kind}.`;
  yield await create(config ?? join(dir, CONFIG_FILE), () => configFor(project, plan as Plan));
  if (!config && plan?.question) yield plan.question;
  if (ci) yield* writeCi(ci, { project, plan, hasOwnConfig: config !== undefined });

  const crawl = project.rendercrawl ? runProgram(project, 'rendercrawl crawl') : 'rendercrawl crawl';
  const where = dir === process.cwd() ? '' : `, in ${folder}`;
  yield `\nNext${where}: ${plan?.build ? `${plan.build} && ` : ''}${crawl} --open`;
  if (!isIgnored(dir, `${REPORT_FOLDER}/`)) yield `Add ${REPORT_FOLDER} to .gitignore.`;
  yield ci
    ? 'Commit these files. Once the default branch has run, a pull request fails only on what is new.'
    : 'For a CI workflow, run init again with --ci.';
}

function configFor({ dir, manager, rendercrawl }: Project, { options, sourceMaps }: Plan): string {
  const installed = [dir, manager.dir].find((folder) => existsSync(join(folder, SCHEMA))) ?? rendercrawl?.dir;
  const config = {
    $schema: installed && `${pathFrom(dir, installed) || '.'}/${SCHEMA}`,
    $comment: `To see the file and line behind an error, the build needs source maps: ${sourceMaps}. If the site does not publish them, set "sourceMaps" to their folder.`,
    ...options,
    click: true,
    // Left out by default for other people's job boards. The project's own are pages like any other.
    ignoreJobPages: false,
  };
  return `${JSON.stringify(config, undefined, 2)}\n`;
}

/** A config that exists says how to crawl, also for a project that init does not know. */
function planBesideConfig(project: Project): Plan | undefined {
  try {
    return planFor(project);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
