import type { DataRequest } from './data-request.js';
import type { LinkKind } from './link.js';
import type { Resolution, Source } from './occurrence.js';
import type { Cause, Finding, Report, ReportPage } from './report.js';

/** All that the viewer shows. It survives JSON, and its size is bounded however large the site. */
export interface ViewerData
  extends LinkedPages,
    Pick<Report, 'projects' | 'complete' | 'stopReason' | 'summary' | 'notices' | 'baseline' | 'skipped' | 'writes'> {
  causes: ViewerCause[];
  findings: ViewerFinding[];
  patterns: { pattern: string; count: number; sampleUrls: string[] }[];
  parameters: ViewerParameter[];
}

/** The part that the graph needs. */
export interface LinkedPages {
  startUrls: string[];
  pages: ViewerPage[];
  links: [pageIndex: number, links: ViewerLink[]][];
  /** Says what was left out to keep the size in bounds. */
  omissions: string[];
}

export interface ViewerPage
  extends Pick<
      ReportPage,
      | 'url'
      | 'status'
      | 'kind'
      | 'classification'
      | 'unseen'
      | 'project'
      | 'depth'
      | 'weight'
      | 'inSitemap'
      | 'reachedBy'
      | 'reachedFrom'
      | 'screenshot'
    >,
    Partial<Pick<ReportPage, 'finalUrl' | 'title' | 'redirects' | 'crawled'>> {
  /** It is not healthy, and all that was found about it is ignored. */
  isIgnored?: true;
  requests?: ViewerRequest[];
  /** For a page with a finding: what it did while it loaded, in order. */
  timeline?: TimelineEvent[];
}

/** `place` is where in the site's code it began. */
export type TimelineEvent = { atMs?: number; place?: string } & (
  | ({ kind: 'request'; body?: string; requestId?: string } & ViewerRequest)
  | { kind: 'console' | 'exception'; text: string }
);

/** `to` is an index into the pages, or the URL of a target that is not among them. */
export type ViewerLink = [to: number | string, kind: LinkKind, text: string, href?: string];

export type ViewerRequest = Pick<DataRequest, 'url' | 'method' | 'operation' | 'status' | 'outcome' | 'detail'>;

/** The counts include what the lists leave out. */
export type ViewerCause = Cause & { findingCount: number };
export type ViewerFinding = Finding & { referrerCount: number };

export interface ViewerParameter {
  baseUrl: string;
  variation: string;
  finalUrl: string;
  statusCode: number | null;
  newError?: string;
  softFailure: boolean;
  unexpectedRedirect: boolean;
  hasIssue: boolean;
}

/** What index.html holds besides, having no server to ask. */
export interface ReportPageData extends ViewerData {
  /** With the pages and links, this gives the rows of csv and txt. Absent when some of those were left out. */
  occurrences?: {
    unlinked: [type: Source['sourceType'], target: ViewerLink[0]][];
    /** Of the URLs about which there is more to say than their status. */
    resolutions: Resolution[];
  };
  /** Present when the page may be far from the report's folder. */
  screenshots?: [path: string, dataUrl: string][];
}

export interface GraphPageData extends LinkedPages {
  settings: GraphSettings;
}

export interface GraphSettings {
  width: number;
  height: number;
  showButtons: boolean;
  /** For vis-network. */
  options?: Record<string, unknown>;
}

export const DEFAULT_GRAPH: GraphSettings = { width: 1000, height: 800, showButtons: false };
