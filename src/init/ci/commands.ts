// What the jobs run, on any CI service.
import { stringify } from 'yaml';
import { pathFrom } from '../files.js';
import { getManager, installAll, runProgram } from '../manager.js';
import type { Plan } from '../plan.js';
import type { Project } from '../project.js';

export type CiService = 'github' | 'gitlab';

/** `gate` compares a pull request with the default branch. */
export type JobKind = 'gate' | 'preview' | 'nightly';

/** A static folder is served without its dotfiles, so nothing in here is part of the site. */
export const OWN_FOLDER = '.rendercrawl';
export const REPORT_FOLDER = 'rendercrawl-report';
export const LINKS_FILE = `${OWN_FOLDER}/external-links.json`;

export interface Setup {
  project: Project;
  plan?: Plan;
  /** rendercrawl's package, from the project's folder, if it is no dependency. */
  archive?: string;
  /** The config is the user's, and may name another folder for the report. */
  hasOwnConfig: boolean;
  /** Of production. */
  siteUrl?: string;
}

export interface Job {
  /** The project's folder, from the repository's root. */
  folder: string;
  /** Of the job's caches and artifact. */
  name: string;
  baseline: { key: string; path: string };
  /** `folder` is given for a command that runs elsewhere than in the project's. */
  setup: { run: string; folder?: string }[];
  compare: string;
  compareAndKeep: string;
  comment: string;
}

export function jobFor(kind: JobKind, { project, plan, archive, hasOwnConfig, siteUrl = '' }: Setup): Job {
  const folder = pathFrom(project.root, project.dir);
  const program = archive ? 'rendercrawl' : runProgram(project, 'rendercrawl');
  const installFolder = pathFrom(project.root, project.manager.dir);
  const installs = project.hasPackage && (kind === 'gate' || !archive);
  const setup = [
    ...(archive ? [{ run: `npm install --global ${archive}` }] : []),
    ...(installs ? getManager(project, Number.parseInt(project.node.version, 10)).map((run) => ({ run })) : []),
    ...(installs ? [{ run: installAll(project), folder: installFolder === folder ? undefined : installFolder }] : []),
    { run: `${program} doctor --fix` },
    ...(kind === 'gate' && plan?.build ? [{ run: plan.build }] : []),
  ];
  const parts = [slugOf(folder), kind === 'gate' ? '' : kind];
  const kept = kind === 'nightly' ? 'production' : 'baseline';
  const baseline = { key: dashed('rendercrawl', slugOf(folder), kept), path: `${OWN_FOLDER}/${kept}` };
  const path = plan && plan.path !== '/' ? plan.path : '';
  // A preview keeps search engines out, and this crawler with them.
  const target = { gate: '', preview: `"\${PREVIEW_URL%/}${path}" --ignore-robots`, nightly: quoted(siteUrl) }[kind];
  const out = hasOwnConfig ? REPORT_FOLDER : '';
  const compare = spaced(
    program,
    'crawl',
    target,
    out && `--out ${out}`,
    `--baseline-dir ${baseline.path} --external-cache 1d`,
  );
  return {
    folder,
    name: dashed('rendercrawl', ...parts),
    baseline,
    setup,
    compare,
    compareAndKeep: `${compare} --update-baseline --screenshots templates`,
    comment: spaced(program, 'comment', out, dashed(...parts) && `--name ${dashed(...parts)}`),
  };
}

function slugOf(folder: string): string {
  return dashed(...folder.split(/\W+/));
}

export function dashed(...parts: string[]): string {
  return parts.filter(Boolean).join('-');
}

function spaced(...parts: string[]): string {
  return parts.filter(Boolean).join(' ');
}

/** For a POSIX shell. */
export function quoted(word: string): string {
  return /^[\w./:@-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

export function within(folder: string, name: string): string {
  return folder ? `${folder}/${name}` : name;
}

export function yamlOf(heading: string[], content: object): string {
  const text = stringify(content, { lineWidth: 0, aliasDuplicateObjects: false });
  return `${heading.map((line) => `# ${line}\n`).join('')}${text}`;
}
