import type { Baseline } from './baseline.js';
import type { Link } from './link.js';
import type { SavedProject } from './project.js';
import type { StopReason } from './report.js';
import type { MappedFrames, ServerOutput } from './source.js';
import type { Trial, Tried } from './step.js';
import type { Target } from './target.js';
import type { Visit } from './visit.js';

/** Read access to the facts of one crawl. Everything large is iterated, so no caller needs it all in memory. */
export interface SavedCrawl {
  record(): CrawlRecord;
  /** In the order of their ids. */
  targets(): Iterable<Target>;
  visits(): Iterable<Visits>;
  visitsOf(targetId: number): Visits | undefined;
  links(): Iterable<{ from: number; links: SavedLink[] }>;
  linksOf(targetId: number): SavedLink[];
  probes(): Probe[];
  referrerShots(): ReferrerShot[];
}

export interface CrawlRecord {
  startUrls: string[];
  /** The start URLs and where they redirected to: what counts as the site. */
  roots: string[];
  /** The options of the run, without secrets. */
  options: Record<string, unknown>;
  startedAt: string;
  /** Summed over the runs of a resumed crawl. */
  durationMs: number;
  /** Absent once a crawl has run to its end. */
  stopReason?: Extract<StopReason, 'max-time' | 'max-errors' | 'interrupted' | 'server-gone'>;
  /** The pages that looked broken or stuck, and were still being loaded when it stopped. */
  cutOff?: string[];
  /** FACTS_VERSION, as it was when the crawl began. */
  factsVersion?: number;
  /** The name of the project that it was crawled for. */
  project?: string;
  /** In the first project's crawl: all of the run's. */
  projects?: SavedProject[];
  /** Its --sample applied only to the pages that earlier projects had covered. */
  isSampled?: boolean;
  sitemapsRead: boolean;
  /** How many pages had been found when their templates were last worked out. */
  templatesLearntFrom?: number;
  signedIn: boolean;
  /** It went through --proxy, whose address is a secret. */
  proxied?: boolean;
  notices: string[];
  /** What source maps say of the stacks in its visits. */
  frames?: MappedFrames;
  /** Under --start-command, by the id of a finding. */
  serverOutput?: Record<string, ServerOutput>;
  /** Under --trace: each trace's path within the report's folder, by the URL of its page. */
  traces?: Record<string, string>;
  /** As it was before the crawl, which may have replaced the file. */
  baseline?: Baseline;
}

export interface Visits {
  targetId: number;
  first: Visit;
  /** A suspect's second load, in a fresh context. */
  second?: Visit;
  /** Relative to the report's folder. */
  screenshot?: string;
  /** What --click did with its controls, and the kind of page that it was taken for. */
  tried?: Tried<Visit> & { template: string };
  /** Under --click: its link on another page was clicked. With no steps, the link was not there. */
  arrival?: Trial<Visit>;
}

export interface SavedLink extends Link {
  /** The id of its target. */
  to: number;
}

/** A visit that no link asked for, made to learn how the site behaves. */
export interface Probe {
  purpose: 'not-found' | 'parameter' | 'service-worker';
  url: string;
  /** The page that is loaded first, so that its service worker is in place. */
  after?: string;
  /** The page that the URL was derived from. */
  baseId: number;
  visit: Visit;
}

/** A fresh load of a page that refers to a broken target, with the referring element outlined. */
export interface ReferrerShot {
  targetId: number;
  referrerId: number;
  screenshot?: string;
  /** Why the target failed to load this time, if it is an asset and it did. */
  failure?: string;
  /** The page no longer refers to the target, as after a dev server has bundled its modules anew. */
  isGone?: boolean;
  /** A click on the link would not request the target, as the page turns all links into hash routes. */
  isRouted?: boolean;
}

/** What followed the steps that were taken again from a fresh context. */
export function replaysIn(visits: Visits | undefined): Visit[] {
  return [visits?.tried?.trials ?? [], visits?.arrival ?? []]
    .flat()
    .flatMap(({ replay }) => replay?.attempt?.visit ?? []);
}
