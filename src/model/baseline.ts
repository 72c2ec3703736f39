import { isScreenshotPath, type PastFinding, type ReportLink, type ReportPage } from './report.js';
import { type Signature, signatureKey } from './signature.js';

/** What a comparison needs of an earlier report.json. */
export interface Baseline {
  /** The absolute path that it was read from. */
  path: string;
  /** Of its start URLs, and of where they redirected to. */
  origins: string[];
  rendered: boolean;
  signedIn?: boolean;
  startedAt?: string;
  findings: BaselineFinding[];
  /** By their `signatureKey`. */
  pages?: Record<string, PastPage>;
  /** Of its healthy pages, by their `signatureKey`. */
  signatures?: Record<string, Signature>;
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
  /** Of the healthy page, relative to the baseline's folder. */
  screenshot?: string;
}

export interface BaselineFinding extends PastFinding {
  referrers: string[];
  pages?: string[];
  /** A click revealed the link to it. */
  behindClick?: boolean;
}

type Listed = Pick<ReportPage, 'url' | 'finalUrl' | 'kind' | 'title' | 'crawled' | 'unseen' | 'screenshot'> & {
  classification: string;
};

/** Gathers `Baseline.pages` from a report's pages, and then its links. */
export class PastPages {
  readonly byKey: Record<string, PastPage> = {};
  private readonly byUrl = new Map<string, PastPage>();

  addPage({ url, finalUrl, kind, title, crawled, classification, unseen, screenshot }: Listed): void {
    if (kind !== 'page') return;
    const page: PastPage = {
      title: title ?? undefined,
      landsOn: finalUrl === url ? undefined : signatureKey(finalUrl),
      isHealthy: (crawled && !unseen && ['valid', 'redirect_issue'].includes(classification)) || undefined,
      isBroken: ['broken', 'soft_failure'].includes(classification) || undefined,
    };
    if (page.isHealthy && isScreenshotPath(screenshot)) page.screenshot = screenshot;
    this.byUrl.set(url, page);
    this.byKey[signatureKey(url)] ??= page;
  }

  addLink({ from, to, kind }: Pick<ReportLink, 'from' | 'to'> & { kind: string }): void {
    const page = kind === 'anchor' && from !== to ? this.byUrl.get(from) : undefined;
    if (page && !page.leadsOn && this.byUrl.get(to)?.isHealthy && signatureKey(to) !== '/') page.leadsOn = true;
  }
}
