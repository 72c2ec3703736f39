import { type Signature, signatureKey } from './content/signature.js';
import { FACTS } from './facts.js';
import { isScreenshotPath, type PastFinding, type ReportLink, type ReportPage } from './report.js';
import type { StepRecord } from './step.js';

/** What a comparison needs of an earlier report.json. */
export interface Baseline {
  /** The absolute path that it was read from. */
  path: string;
  /** Of its start URLs, and of where they redirected to. */
  origins: string[];
  rendered: boolean;
  signedIn?: boolean;
  /** The names of all projects of its report, of which it holds one's part. */
  projects?: string[];
  startedAt?: string;
  findings: BaselineFinding[];
  /** By their `signatureKey`. */
  pages?: Record<string, PastPage>;
  /** Of its healthy pages, by their `signatureKey`. */
  signatures?: Record<string, Signature>;
  /** One of FACTS. Absent from a baseline that an earlier release saved with its crawl. */
  factsVersion?: number;
  /** The packed ids of the faults of each page that it rendered, by its `signatureKey`. */
  faultIds?: Record<string, string[]>;
  /** The keys of the site's URLs that it knew of and left unopened. */
  unopened?: string[];
}

/** A report that names no version is known by whether its pages have signatures. */
export function factsVersionOf({
  factsVersion,
  signatures = {},
}: Pick<Baseline, 'factsVersion' | 'signatures'>): number {
  return factsVersion ?? (Object.keys(signatures).length > 0 ? FACTS.signatures : FACTS.findings);
}

/** Enough to tell whether a later crawl has met the same page. */
export interface PastPage {
  title?: string;
  /** The `signatureKey` of where its redirects ended. */
  landsOn?: string;
  isHealthy?: boolean;
  isBroken?: boolean;
  /** It had links to other pages. */
  leadsOn?: boolean;
  /** The key of the first page that linked to it, and whether only a click revealed that link. */
  from?: string;
  behindClick?: boolean;
  noindex?: boolean;
  /** Of the healthy page, relative to the baseline's folder. */
  screenshot?: string;
  steps?: StepRecord;
}

export interface BaselineFinding extends PastFinding {
  referrers: string[];
  pages?: string[];
  /** A click revealed the link to it. */
  behindClick?: boolean;
  /** The name in its fault's id. */
  fault?: string;
}

type Listed = Pick<
  ReportPage,
  'url' | 'finalUrl' | 'kind' | 'title' | 'crawled' | 'unseen' | 'noindex' | 'screenshot' | 'steps'
> & {
  classification: string;
};

/** Gathers `Baseline.pages` from a report's pages, and then its links. */
export class PastPages {
  readonly byKey: Record<string, PastPage> = {};
  private readonly byUrl = new Map<string, PastPage>();

  addPage({ url, finalUrl, kind, title, crawled, classification, unseen, noindex, screenshot, steps }: Listed): void {
    if (kind !== 'page') return;
    const page: PastPage = {
      title: title ?? undefined,
      landsOn: finalUrl === url ? undefined : signatureKey(finalUrl),
      isHealthy: (crawled && !unseen && ['valid', 'redirect_issue'].includes(classification)) || undefined,
      isBroken: ['broken', 'soft_failure'].includes(classification) || undefined,
      noindex,
      steps,
    };
    if (page.isHealthy && isScreenshotPath(screenshot)) page.screenshot = screenshot;
    this.byUrl.set(url, page);
    this.byKey[signatureKey(url)] ??= page;
  }

  addLink({ from, to, kind }: Pick<ReportLink, 'from' | 'to'> & { kind: string }): void {
    const target = from === to ? undefined : this.byUrl.get(to);
    if (!target?.isHealthy) return;
    const page = kind === 'anchor' ? this.byUrl.get(from) : undefined;
    if (page && !page.leadsOn && signatureKey(to) !== '/') page.leadsOn = true;
    if (target.from !== undefined || kind === 'meta') return;
    target.from = signatureKey(from);
    if (kind === 'click') target.behindClick = true;
  }
}
