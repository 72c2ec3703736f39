import { existsSync, lstatSync, statSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join, relative, resolve } from 'node:path';
import { InputError, messageOf, RunError } from '../errors.js';
import { findConfig } from '../options/config-file.js';
import { ARCHIVE_NAME, packSelf } from './archive.js';
import { type Plan, planFor } from './plan.js';
import { type Project, readProject, runProgram } from './project.js';
import { type CiService, WORKFLOW_FILES, workflowFor } from './workflow.js';

const CONFIG_FILE = 'rendercrawl.config.json';
const SCHEMA = './node_modules/rendercrawl/schema.json';
/** A static folder is served without its dotfiles, so this is no part of the site. */
const ARCHIVE = `./.rendercrawl/${ARCHIVE_NAME}`;

/** Writes a config, and a workflow if `ci` names a service. Yields what it did, a line at a time. */
export async function* init(folder: string, ci?: CiService): AsyncIterable<string> {
  const dir = resolve(folder);
  if (!statSync(dir, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError(`There is no folder "${folder}". Name the project's folder, or run init in it.`);
  }
  const project = await readProject(dir);
  const isDependency = project.dependencies.has('rendercrawl');
  const config = findConfig(dir);
  const plan = config ? planBesideConfig(project) : planFor(project);
  if (plan) yield `Found ${plan.kind}.`;
  const $schema = isDependency || existsSync(join(dir, SCHEMA)) ? SCHEMA : undefined;
  yield await create(
    config ?? join(dir, CONFIG_FILE),
    () => `${JSON.stringify({ $schema, ...plan?.options }, undefined, 2)}\n`,
  );

  if (ci) {
    const workflow = join(project.root, WORKFLOW_FILES[ci]);
    const archive = isDependency || isTaken(workflow) ? undefined : ARCHIVE;
    if (archive)
      yield `${await create(join(dir, archive), packSelf)} Commit it: the CI job installs rendercrawl from it.`;
    yield await create(workflow, () => workflowFor(ci, project, plan?.build, archive));
  }
  const crawl = isDependency ? runProgram(project, 'rendercrawl crawl') : 'rendercrawl crawl';
  const where = dir === process.cwd() ? '' : `, in ${folder}`;
  yield `\nNext${where}: ${plan?.build ? `${plan.build} && ` : ''}${crawl} --open`;
  yield `Add rendercrawl-report to .gitignore.${ci ? '' : ' For a CI workflow, run init again with --ci.'}`;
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

async function create(path: string, content: () => string | Promise<Buffer>): Promise<string> {
  const name = relative(process.cwd(), path);
  if (isTaken(path)) return `${name} already exists, and stays as it is.`;
  const data = await content();
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, data, { flag: 'wx' });
  } catch (error) {
    throw new RunError(`Could not write ${name} (${messageOf(error)}). Check the folder's permissions.`);
  }
  return `Wrote ${name}.`;
}

function isTaken(path: string): boolean {
  return (
    existsSync(dirname(path)) && statSync(dirname(path)).isDirectory() && !!lstatSync(path, { throwIfNoEntry: false })
  );
}
