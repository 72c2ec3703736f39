import type { Setting } from './settings.js';

/** Reads a setting from the project's config file of that name, without its extension. */
export type Read = (config: string, path: string, plugin?: string) => Setting;

/** A framework's own commands: to build, if its server needs that, and to serve. Or the folder that its build writes. */
type Commands = { build?: string; serve: string; port?: number } | { build: string; folder: string };

export interface Framework {
  kind: string;
  dependency: string;
  /** The name of a config file that gives it away, where a workspace has the dependency. */
  config?: string;
  /** Its server answers every path with index.html, as the host of its build will. */
  isSpa?(read: Read): boolean;
  /** The path that the site is served below. */
  base?(read: Read): Setting;
  commands(read: Read, configText: string): Commands;
  /** Completes "To see the file and line behind an error, …". */
  sourceMaps: string;
}

const IN_VITE = 'set build.sourcemap to true in vite.config';

/** Vite comes last, as several of the others are built on it. */
export const FRAMEWORKS: Framework[] = [
  {
    kind: 'a Next.js project',
    dependency: 'next',
    config: 'next.config',
    base: (read) => slashed(read('next.config', 'basePath'), read('next.config', 'trailingSlash').value === 'true'),
    commands: (read) =>
      read('next.config', 'output').value === 'export'
        ? { build: 'next build', folder: read('next.config', 'distDir').value ?? 'out' }
        : { build: 'next build', serve: 'next start' },
    sourceMaps: 'set productionBrowserSourceMaps to true in next.config',
  },
  {
    kind: 'a Nuxt project',
    dependency: 'nuxt',
    config: 'nuxt.config',
    base: (read) => read('nuxt.config', 'app.baseURL'),
    commands: () => ({ build: 'nuxt build', serve: 'nuxt preview' }),
    sourceMaps: 'set sourcemap.client to true in nuxt.config',
  },
  {
    kind: 'an Astro project',
    dependency: 'astro',
    config: 'astro.config',
    base(read) {
      const [base, { value }] = [read('astro.config', 'base'), read('astro.config', 'trailingSlash')];
      return value === 'always' || value === 'never' ? slashed(base, value === 'always') : base;
    },
    // These hosts' adapters have no preview server.
    commands: (_, text) =>
      /^\s*import .*@astrojs\/(vercel|netlify|cloudflare)/m.test(text)
        ? { serve: 'astro dev' }
        : { build: 'astro build', serve: 'astro preview' },
    sourceMaps: 'set vite.build.sourcemap to true in astro.config',
  },
  {
    kind: 'a SvelteKit project',
    dependency: '@sveltejs/kit',
    config: 'svelte.config',
    base: (read) =>
      [read('vite.config', 'paths.base', 'sveltekit'), read('vite.config', 'kit.paths.base', 'sveltekit')].find(
        ({ value, isSure }) => value !== undefined || !isSure,
      ) ?? read('svelte.config', 'kit.paths.base'),
    commands: () => ({ build: 'vite build', serve: 'vite preview' }),
    sourceMaps: IN_VITE,
  },
  {
    kind: 'an Angular project',
    dependency: '@angular/core',
    config: 'angular',
    isSpa: () => true,
    base: (read) => read('angular', 'projects.*.architect.build.options.baseHref'),
    commands: () => ({ serve: 'ng serve' }),
    sourceMaps: 'set sourceMap to true in angular.json',
  },
  {
    kind: 'a React Router project',
    dependency: '@react-router/dev',
    isSpa: (read) => read('react-router.config', 'ssr').value === 'false',
    base: (read) => read('react-router.config', 'basename'),
    commands: (read) =>
      read('react-router.config', 'ssr').value === 'false'
        ? { build: 'react-router build', folder: 'build/client' }
        : { build: 'react-router build', serve: 'react-router-serve ./build/server/index.js', port: 3000 },
    sourceMaps: IN_VITE,
  },
  {
    kind: 'a Docusaurus project',
    dependency: '@docusaurus/core',
    commands: () => ({ build: 'docusaurus build', folder: 'build' }),
    sourceMaps: "set webpack's devtool to source-map in a plugin",
  },
  {
    kind: 'a Gatsby project',
    dependency: 'gatsby',
    commands: () => ({ build: 'gatsby build', folder: 'public' }),
    sourceMaps: 'keep the .map files that the build writes',
  },
  {
    kind: 'a Create React App project',
    dependency: 'react-scripts',
    isSpa: () => true,
    commands: () => ({ build: 'react-scripts build', folder: 'build' }),
    sourceMaps: 'leave GENERATE_SOURCEMAP on',
  },
  {
    kind: 'a Vue CLI project',
    dependency: '@vue/cli-service',
    isSpa: () => true,
    commands: (read) => ({ build: 'vue-cli-service build', folder: read('vue.config', 'outputDir').value ?? 'dist' }),
    sourceMaps: 'leave productionSourceMap on in vue.config',
  },
  {
    kind: 'a Vite project',
    dependency: 'vite',
    config: 'vite.config',
    isSpa: (read) => (read('vite.config', 'appType').value ?? 'spa') === 'spa',
    base: (read) => slashed(read('vite.config', 'base'), true),
    commands: () => ({ build: 'vite build', serve: 'vite preview' }),
    sourceMaps: IN_VITE,
  },
];

/** These servers know the start page in only one spelling. */
function slashed({ value, isSure }: Setting, hasSlash: boolean): Setting {
  return { value: value?.replace(/\/*$/, hasSlash ? '/' : ''), isSure };
}
