import { readdirSync } from 'node:fs';
import { join, parse } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Routes } from '../../../fixtures/server.js';

export const SITES = join(import.meta.dirname, 'sites');

/** The fault that a broken page has, or that a healthy page could be mistaken for. */
export const KINDS = [
  'failed-request',
  'error-page',
  'blank-page',
  'stuck-loading',
  'soft-404',
  'missing-content',
  'placeholder-text',
  'flaky',
  'ordinary',
] as const;
export type Kind = (typeof KINDS)[number];

export interface LabelledPage {
  path: string;
  isBroken: boolean;
  kind: Kind;
  reason: string;
  /** What the server answers for this page's sake. The key `page` stands for `path`. */
  serves: Routes;
}

export interface Hosting {
  /** The folder in which the site's `app/` was built. */
  built: string;
  /** Starts one more server for as long as the site runs, and returns its origin. */
  serve(routes: Routes, host?: string): Promise<string>;
  /** Runs the build's own server, which must listen on $PORT, and returns routes that pass every request to it. */
  proxy(command: string[]): Promise<Routes>;
}

export interface SiteContent {
  /** Each must be reachable by links from `/`. */
  pages: LabelledPage[];
  routes?: Routes;
  /** The crawl's config file, for the rules that do nothing without one. */
  config?: object;
}

export interface CorpusSite {
  /** A command of a package in test/bench, with its arguments, that builds the `app/` beside the site's file. */
  build?: string[];
  content(hosting: Hosting): SiteContent | Promise<SiteContent>;
}

export function broken(path: string, kind: Kind, reason: string, serves: Routes = {}): LabelledPage {
  return { path, isBroken: true, kind, reason, serves };
}

export function healthy(path: string, kind: Kind, reason: string, serves: Routes = {}): LabelledPage {
  return { path, isBroken: false, kind, reason, serves };
}

/** Every `sites/NAME.ts` and `sites/NAME/site.ts`, by name. */
export async function loadSites(): Promise<Map<string, CorpusSite>> {
  const sites = new Map<string, CorpusSite>();
  for (const entry of readdirSync(SITES, { withFileTypes: true })) {
    if (entry.name.startsWith('.')) continue;
    const file = join(SITES, entry.name, entry.isDirectory() ? 'site.ts' : '');
    sites.set(parse(entry.name).name, (await import(pathToFileURL(file).href)).default);
  }
  return sites;
}
