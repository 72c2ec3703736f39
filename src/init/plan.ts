import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../errors.js';
import type { OptionsInput } from '../options/schema.js';
import { FRAMEWORKS, type Framework, type Read } from './frameworks.js';
import { runProgram, runScript } from './manager.js';
import type { Project } from './project.js';
import { settingIn } from './settings.js';

/** How to crawl one project. */
export interface Plan {
  /** What was found, as in "Found a Vite project". */
  kind: string;
  options: Pick<OptionsInput, 'urls' | 'startCommand' | 'startTimeout' | 'spa'>;
  /** To run before the crawl, where no start command does it. */
  build?: string;
  /** The path of the start page on any server. */
  path: string;
  /** How to turn them on. */
  sourceMaps: string;
  /** What the project's files leave open. */
  question?: string;
}

/** None of the development servers takes it, so one of them can stay running. */
const PORT = 4173;
/** The start command builds first. */
const START_TIMEOUT_S = 600;
const BUILD_FOLDERS = ['dist', 'build', 'out', '_site', 'public', 'site', 'www', 'docs'];
/** What only a build can turn into a page: a placeholder, a script in another language, or an empty mount point. */
const TEMPLATE =
  /%PUBLIC_URL%|<%|\{%|^---\r?\n|<script[^>]+src=["']?[^"'>]+\.(tsx?|jsx)["'\s>]|^(?![\s\S]*<script)[\s\S]*<div id=["']?\w+["']?>\s*<\/div>\s*<\/body>/i;

export function planFor(project: Project): Plan {
  const framework =
    FRAMEWORKS.find(({ dependency }) => project.dependencies.has(dependency)) ??
    FRAMEWORKS.find(({ config }) => config && project.hasPackage && project.configOf(config) !== undefined);
  return framework ? frameworkPlan(project, framework) : folderPlan(project);
}

function frameworkPlan(project: Project, framework: Framework): Plan {
  const { kind, config = '', sourceMaps } = framework;
  const read: Read = (name, path, plugin) => settingIn(project.configOf(name) ?? '', path, plugin);
  const own = framework.commands(read, project.configOf(config) ?? '');
  const build = own.build && (project.scripts.build ? runScript(project, 'build') : runProgram(project, own.build));
  const spa = framework.isSpa?.(read) || undefined;
  const base = framework.base?.(read);
  const path = pathOf(base?.value);
  if ('folder' in own) return { kind, options: { urls: [`./${own.folder}`], spa }, build, path, sourceMaps };

  const { serve, port } = own.port
    ? { serve: runProgram(project, own.serve), port: own.port }
    : serverOf(project, own.serve);
  const url = `http://localhost:${port}${path}`;
  const startCommand = build ? `${build} && ${serve}` : serve;
  const question =
    base?.isSure === false
      ? `Is the start page ${url}? The project's config computes its base path, and init does not run it. If not, correct "urls".`
      : undefined;
  return {
    kind,
    options: { urls: [url], startCommand, startTimeout: START_TIMEOUT_S, spa },
    path,
    sourceMaps,
    question,
  };
}

/** A base may be relative, or a whole URL. */
function pathOf(base = '/'): string {
  return URL.canParse(base, 'http://host') ? new URL(base, 'http://host').pathname : '/';
}

/** The project's own script is best, for the flags that it may hold, but only if more flags can follow it. */
function serverOf(project: Project, command: string): { serve: string; port: number } {
  const isPlain = (script: string) => `${script} `.startsWith(`${command} `) && !/[&|;$]|--open|\s-o\b/.test(script);
  const [name, script = ''] =
    Object.entries(project.scripts).find(([name, script]) => /^[\w:.-]+$/.test(name) && isPlain(script)) ?? [];
  const port = /\s(?:--port|-p)[ =](\d+)/.exec(script)?.[1];
  if (name === undefined) return { serve: runProgram(project, `${command} --port ${PORT}`), port: PORT };
  return { serve: runScript(project, name, port ? [] : ['--port', String(PORT)]), port: Number(port ?? PORT) };
}

function folderPlan(project: Project): Plan {
  const build = project.scripts.build && runScript(project, 'build');
  const indexIn = (name: string): string => join(project.dir, name, 'index.html');
  // Beside a build script, the index.html at the root is more likely its template than its result.
  const found = (build ? [...BUILD_FOLDERS, '.'] : ['.', ...BUILD_FOLDERS]).filter((name) => existsSync(indexIn(name)));
  const folder =
    found.find((name) => !TEMPLATE.test(readFileSync(indexIn(name), 'utf8'))) ?? (build ? undefined : found[0]);
  if (folder) {
    const mayBeSource = build && !BUILD_FOLDERS.slice(0, 4).includes(folder);
    const url = folder === '.' ? '.' : `./${folder}`;
    return {
      kind: 'a folder of static files',
      options: { urls: [url] },
      build,
      path: '/',
      sourceMaps: "turn on the bundler's source maps",
      question: mayBeSource ? `Is "${url}" the folder that "${build}" writes? If not, correct "urls".` : undefined,
    };
  }
  throw new InputError(
    build
      ? `Which folder does "${build}" write? Found no built index.html in ${project.dir}. Build the site, and run init again.`
      : `Found no framework that init knows in ${project.dir}, and no index.html. ` +
          'Run init in the folder of the site, after building it. A running site needs no config: "rendercrawl crawl localhost:3000".',
  );
}
