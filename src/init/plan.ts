import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../errors.js';
import type { OptionsInput } from '../options/schema.js';
import { type Project, runProgram, runScript } from './project.js';

/** How to crawl one project. */
export interface Plan {
  /** What was found, as in "Found a Vite project". */
  kind: string;
  options: Pick<OptionsInput, 'urls' | 'startCommand' | 'startTimeout'>;
  /** To run before the crawl, where no start command does it. */
  build?: string;
}

interface Framework {
  kind: string;
  dependency: string;
  /** The name of its config file, without the extension. */
  config: string;
  /** The setting that moves the site below a path. */
  baseSetting?: string;
  /** Its own commands: to build, if the server needs that, and to serve. */
  commands(config: string): { build?: string; serve: string } | { build: string; folder: string };
}

/** None of the development servers takes it, so one of them can stay running. */
const PORT = 4173;
/** The start command builds first. */
const START_TIMEOUT_S = 600;
const BUILD_FOLDERS = ['dist', 'build', 'out', '_site', 'public', 'site', 'www', 'docs'];

/** Vite comes last, as several of the others are built on it. */
const FRAMEWORKS: Framework[] = [
  {
    kind: 'a Next.js project',
    dependency: 'next',
    config: 'next.config',
    baseSetting: 'basePath',
    commands: (config) =>
      settingIn(config, 'output') === 'export'
        ? { build: 'next build', folder: settingIn(config, 'distDir') ?? 'out' }
        : { build: 'next build', serve: 'next start' },
  },
  {
    kind: 'a Nuxt project',
    dependency: 'nuxt',
    config: 'nuxt.config',
    baseSetting: 'baseURL',
    commands: () => ({ build: 'nuxt build', serve: 'nuxt preview' }),
  },
  {
    kind: 'an Astro project',
    dependency: 'astro',
    config: 'astro.config',
    baseSetting: 'base',
    // These hosts' adapters have no preview server.
    commands: (config) =>
      /@astrojs\/(vercel|netlify|cloudflare)/.test(config)
        ? { serve: 'astro dev' }
        : { build: 'astro build', serve: 'astro preview' },
  },
  {
    kind: 'a SvelteKit project',
    dependency: '@sveltejs/kit',
    config: 'svelte.config',
    baseSetting: 'base',
    commands: () => ({ build: 'vite build', serve: 'vite preview' }),
  },
  {
    kind: 'an Angular project',
    dependency: '@angular/core',
    config: 'angular',
    commands: () => ({ serve: 'ng serve' }),
  },
  {
    kind: 'a Vite project',
    dependency: 'vite',
    config: 'vite.config',
    baseSetting: 'base',
    commands: () => ({ build: 'vite build', serve: 'vite preview' }),
  },
];

export function planFor(project: Project): Plan {
  const framework =
    FRAMEWORKS.find(({ dependency }) => project.dependencies.has(dependency)) ??
    FRAMEWORKS.find(({ config }) => project.hasPackage && project.configOf(config) !== undefined);
  return framework ? frameworkPlan(project, framework) : folderPlan(project);
}

function frameworkPlan(project: Project, { kind, config, baseSetting, commands }: Framework): Plan {
  const text = project.configOf(config) ?? '';
  const own = commands(text);
  const build = own.build && (project.scripts.build ? runScript(project, 'build') : runProgram(project, own.build));
  if ('folder' in own) return { kind, options: { urls: [`./${own.folder}`] }, build };
  const { serve, port } = serverOf(project, own.serve);
  const base = baseSetting && settingIn(text, baseSetting);
  const path = base && /^\/?\w[\w./-]*$/.test(base) ? `/${base.replace(/^\//, '')}` : '/';
  const startCommand = build ? `${build} && ${serve}` : serve;
  return { kind, options: { urls: [`http://localhost:${port}${path}`], startCommand, startTimeout: START_TIMEOUT_S } };
}

/** The project's own script is best, for the flags that it may hold, but only if more flags can follow it. */
function serverOf(project: Project, command: string): { serve: string; port: number } {
  const isPlain = (script: string) => `${script} `.startsWith(`${command} `) && !/[&|;$]|--open|\s-o\b/.test(script);
  const [name, script = ''] =
    Object.entries(project.scripts).find(([name, script]) => /^[\w:.-]+$/.test(name) && isPlain(script)) ?? [];
  const port = /\s(?:--port|-p)[ =](\d+)/.exec(script)?.[1];
  if (name === undefined) return { serve: runProgram(project, `${command} --port ${PORT}`), port: PORT };
  return { serve: runScript(project, name, port ? '' : `--port ${PORT}`), port: Number(port ?? PORT) };
}

function folderPlan(project: Project): Plan {
  const build = project.scripts.build && runScript(project, 'build');
  // Beside a build script, the index.html at the root is more likely its template than its result.
  const folders = build ? [...BUILD_FOLDERS, '.'] : ['.', ...BUILD_FOLDERS];
  const folder = folders.find((name) => existsSync(join(project.dir, name, 'index.html')));
  if (folder)
    return { kind: 'a folder of static files', options: { urls: [folder === '.' ? '.' : `./${folder}`] }, build };
  throw new InputError(
    `Found no Vite, Next.js, Astro, Nuxt, SvelteKit or Angular project in ${project.dir}, and no index.html. ` +
      'Run init in the folder of the site, after building it. A running site needs no config: "rendercrawl crawl localhost:3000".',
  );
}

/** A config file is a program, which init does not run. Only a setting that is written as plain text is found. */
function settingIn(config: string, name: string): string | undefined {
  return new RegExp(`\\b${name}["']?\\s*:\\s*["'\`]([^"'\`$]*)["'\`]`).exec(config)?.[1];
}
