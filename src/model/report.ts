import type { ChangedAnswer, Signature } from './content/signature.js';
import type { ControlCounts } from './control-counts.js';
import type { LinkKind } from './link.js';
import type { Way } from './move.js';
import type { Render } from './render.js';
import type { SourcePlace } from './source.js';
import type { StepRecord } from './step.js';
import type { SkipReason, Target } from './target.js';
import type { Hop } from './visit.js';

/** The content of report.json. */
export interface Report {
  schemaVersion: 1;
  startUrls: string[];
  /** Present when the run had projects. */
  projects?: ReportProject[];
  /** False when a limit, a signal or the server's absence cut the crawl short. */
  complete: boolean;
  stopReason?: StopReason;
  summary: Summary;
  /** What a reader should know before trusting the result, such as rules that could not be applied. */
  notices: string[];
  /** Present when the findings were compared with those of an earlier report. */
  baseline?: Comparison;
  /** Worst first. */
  causes: Cause[];
  findings: Finding[];
  /** Each URL once. */
  pages: ReportPage[];
  /** The same pages as the other projects saw them. */
  projectPages?: ReportPage[];
  skipped: Skipped[];
  /** What pages sent by themselves while they loaded, with a method that may change data. */
  writes?: WrittenEndpoint[];
  /** The kinds of page, the largest first. */
  templates?: TemplateCount[];
  links: ReportLink[];
}

export type StopReason =
  'max-pages' | 'max-depth' | 'sample' | 'max-errors' | 'max-time' | 'interrupted' | 'server-gone';
export type Severity = 'error' | 'warning' | 'info';
export type Impact = 'high' | 'medium' | 'low';
export type Classification = 'valid' | 'broken' | 'redirect_issue' | 'soft_failure' | 'unverified';

export interface Summary {
  pages: number;
  resources: number;
  external: number;
  links: number;
  skipped: number;
  errors: number;
  warnings: number;
  infos: number;
  /** Findings that the configuration ignores. */
  ignored: number;
  rendered: boolean;
  signedIn?: boolean;
  /** Under --click. */
  controls?: ControlCounts;
  /** Why the run does not pass even if no finding fails it: it could not judge a suspect, or see many of its pages. */
  inconclusive?: string;
  /** Tells a later crawl, which has this one as its baseline, what kinds of fault were recorded. */
  factsVersion?: number;
  startedAt: string;
  durationMs: number;
}

export interface ReportProject {
  name: string;
  device?: string;
  locale?: string;
  /** Of the pages that earlier projects had opened, it opened only some. */
  sampled?: boolean;
  /** Of its own crawl. Absent if it was not crawled. */
  summary?: Summary;
}

/** A URL that was requested on its own account. */
export interface ReportPage {
  /** As linked; a hash route keeps its hash. */
  url: string;
  finalUrl: string;
  status: number | null;
  kind: Target['kind'];
  /** The project that saw it so. */
  project?: string;
  classification: Classification;
  /** Why the page itself was not seen, such as "it asks for a sign-in". */
  unseen?: string;
  /** Clicks from a start URL; 1 for a page that only the sitemap lists. */
  depth: number;
  title: string | null;
  redirects: Hop[];
  /** Its content was read and its links followed; otherwise only its status was checked. */
  crawled: boolean;
  /** PageRank over the crawled pages, scaled so that the average page has 1. */
  weight?: number;
  inSitemap?: boolean;
  noindex?: boolean;
  /** How the wait for the page to settle ended. */
  wait?: Render['ended'];
  /** Under `--navigate auto`: by a load, or inside the application through its history or a link. */
  reachedBy?: 'load' | Way;
  /** The page that the application showed before. */
  reachedFrom?: string;
  /** What the rendered page held, for a later crawl that has this one as its baseline. */
  signature?: Signature;
  /** Under --click, the same for the steps that were taken on it. */
  steps?: StepRecord;
  screenshot?: string;
}

/** A page that answered well but was never opened, so that it may still be broken. */
export function isStatusOnly(page: Pick<ReportPage, 'kind' | 'classification'> & { crawled?: boolean }): boolean {
  return page.kind === 'page' && page.crawled === false && page.classification === 'valid';
}

/** A report may come from elsewhere, and must not name other files for us to copy or embed. */
export function isScreenshotPath(path: string | undefined): path is string {
  return /^screenshots\/[\w.-]+\.png$/.test(path ?? '');
}

export interface ReportLink {
  from: string;
  to: string;
  text: string;
  kind: LinkKind;
}

export interface Finding {
  /** Stable across runs, and across the start URL's host and port. */
  id: string;
  rule: string;
  severity: Severity;
  /** The broken page itself; for a bad link, fragment or resource, its target. */
  url: string;
  message: string;
  /** In a run with projects: those in which it was seen. */
  projects?: string[];
  /** Shared by findings with one root cause, such as one failing endpoint. */
  cause: string;
  evidence: Record<string, unknown>;
  /** Where the table in docs/rules.md decided: the signals that were measured, and the name of the row. */
  signals?: string[];
  row?: string;
  /** The first frame of the site's own code, in the exception or failed request behind it. */
  source?: SourcePlace;
  /** That stack, a line for each frame, with source maps applied. */
  stack?: string[];
  /** For what breaks after a click: what a visitor does, and the same as the source of a Playwright test. */
  steps?: string[];
  reproduction?: string;
  /** An answer to the page that has lost keys since the baseline. */
  changedAnswer?: ChangedAnswer;
  /** Under --start-command: what the server printed as it happened. */
  serverOutput?: string;
  /** For a finding that is the same on most pages, and so is listed once: those pages. `url` is on the first. */
  pages?: string[];
  referrers: string[];
  impact: Impact;
  impactReasons: string[];
  /** A PNG, relative to the report's folder. */
  screenshot?: string;
  /** A PNG of a referring page with the link outlined. */
  referrerScreenshot?: string;
  /** A PNG from the baseline, of this page or of another with its template. */
  baselineScreenshot?: { path: string; url: string };
  /** A Playwright trace, relative to the report's folder. Under --trace, one finding of each cause has it. */
  trace?: string;
  /** Present when there is a baseline to compare it with. A known finding never fails the run. */
  baseline?: 'new' | 'known';
  /** A fault of the site's own that the baseline did not have, and an error for that reason unless `rules` says otherwise. */
  newFault?: boolean;
  /** Why the baseline could not have recorded it. Such a finding does not fail the run either. */
  notCompared?: string;
  /** The entry for the config's `ignore` list that leaves this finding out. */
  ignore?: { rule: string; id: string; project?: string[] };
}

/** The pages that a finding is about, if its URL is not all of them. */
export function pagesOf({
  rule,
  pages,
  referrers,
}: Pick<Finding, 'rule' | 'pages' | 'referrers'>): string[] | undefined {
  return rule === 'broken-endpoint' ? referrers : pages;
}

/** A finding of the baseline, with its URL as the baseline has it. */
export type PastFinding = Pick<Finding, 'id' | 'rule' | 'severity' | 'url' | 'message' | 'projects'>;

export interface Comparison {
  new: number;
  known: number;
  /** Checked again, and gone. */
  fixed: PastFinding[];
  /** Not checked this time, so they may still be there. Or found this time, and of a kind that the baseline did not record. */
  notCompared: (PastFinding & { reason?: string })[];
}

export interface Cause {
  cause: string;
  rule: string;
  severity: Severity;
  impact: Impact;
  findingIds: string[];
}

export interface TemplateCount {
  /** Such as `/blog/:slug`. On a host that is no start URL's, it begins with the origin. */
  template: string;
  opened: number;
  /** Found, and left unopened for a limit or an interruption. */
  left: number;
}

export interface WrittenEndpoint {
  method: string;
  /** Without its query, and with `:id` for an id. */
  endpoint: string;
  /** The name of a GraphQL mutation. */
  operation?: string;
  /** How many pages sent it. */
  pages: number;
  firstPage: string;
}

export interface Skipped {
  url: string;
  reason: SkipReason;
  /** What gave an `unsafe` URL away. */
  detail?: string;
}
