import { join, resolve } from 'node:path';
import { ARCHIVE_NAME, packSelf } from '../archive.js';
import { create, isTaken, pathFrom } from '../files.js';
import { isIgnored } from '../git.js';
import { addForDevelopment } from '../manager.js';
import type { Project } from '../project.js';
import { type CiService, type JobKind, OWN_FOLDER, type Setup } from './commands.js';
import { writeGitHubJobs } from './github.js';
import { writeGitLabJobs } from './gitlab.js';

/** The jobs that the user asked for. */
export interface CiOrder {
  service: CiService;
  preview?: boolean;
  /** The address of production. */
  nightly?: string;
}

const ARCHIVE = `./${OWN_FOLDER}/${ARCHIVE_NAME}`;
/** The nearest file decides, so the package is committed even where the project ignores *.tgz. */
const GITIGNORE = '*\n!.gitignore\n!*.tgz\n';

/** Writes the workflows, and the package that they install. Yields what it did. */
export async function* writeCi(order: CiOrder, given: Omit<Setup, 'archive' | 'siteUrl'>): AsyncIterable<string> {
  const { project } = given;
  const archive = project.rendercrawl ? undefined : ARCHIVE;
  const kinds: JobKind[] = ['gate'];
  if (order.preview) kinds.push('preview');
  if (order.nightly) kinds.push('nightly');
  if (archive) yield* writeArchive(project.dir, 'Commit it: the CI job installs rendercrawl from it.');
  else yield* replaceLocalPackage(project);
  const write = order.service === 'github' ? writeGitHubJobs : writeGitLabJobs;
  yield* write(kinds, { ...given, archive, siteUrl: order.nightly });
  const { version, tooOld } = project.node;
  if (tooOld)
    yield `The project asks for Node.js ${tooOld}, on which rendercrawl does not run, so the job has ${version}.`;
}

async function* writeArchive(dir: string, advice: string): AsyncIterable<string> {
  const ignoreFile = join(dir, OWN_FOLDER, '.gitignore');
  if (!isTaken(ignoreFile)) await create(ignoreFile, () => GITIGNORE);
  yield `${await create(join(dir, ARCHIVE), packSelf)} ${advice}`;
  if (isIgnored(dir, ARCHIVE))
    yield `Git ignores that file. Add it with: git add --force ${pathFrom('.', join(dir, ARCHIVE))}`;
}

/** No registry has rendercrawl, so a project often has it from a file that a checkout will lack. */
async function* replaceLocalPackage(project: Project): AsyncIterable<string> {
  const { spec, dir } = project.rendercrawl as NonNullable<Project['rendercrawl']>;
  const path = /^(?:(?:git\+)?file:|link:|portal:|(?=[./~]))(.*)/.exec(spec)?.[1];
  if (path === undefined) return;
  const isOutside = path.startsWith('~') || pathFrom(project.root, resolve(dir, path)).startsWith('..');
  if (!isOutside && !isIgnored(dir, path)) return;
  const command = addForDevelopment(project, `rendercrawl@file:${ARCHIVE}`);
  const where = dir === process.cwd() ? '' : `, in ${pathFrom('.', dir)}`;
  yield* writeArchive(
    dir,
    `The project has rendercrawl from ${path}, which the CI job will not have. Run${where}: ${command}`,
  );
}
