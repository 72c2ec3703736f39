import { appliesTo } from '../../model/project.js';
import type { StopReason } from '../../model/report.js';
import type { RuleId } from '../../model/rule-ids.js';
import type { CrawlRecord, ReferrerShot, SavedCrawl } from '../../model/saved-crawl.js';
import { firstPartyTest } from '../../model/url/party.js';
import { decoded, lookUp } from '../../model/url/url.js';
import { isSuccess } from '../../model/visit.js';
import type { AuditOptions } from '../../options/schema.js';
import { type Sorted, withoutBlocked } from '../page/decide/blocked.js';
import { PAGE_RULES, pageProblems } from '../page/index.js';
import { learnNorms, type Norms } from '../page/norms/index.js';
import type { PageProblem, Problem, RuleInfo } from '../rule.js';
import { type Answered, type Entry, type FailedLoad, isAnswered, readEntries } from './entries.js';
import { LinkGraph, Use } from './graph.js';
import { isOffline } from './links/offline.js';
import { throttledPageIds } from './seen/rate-limit.js';

/** A problem and the target that it is about. */
export interface TargetProblem extends Problem {
  targetId: number;
  /** Set where the finding's URL is not the target's own, as a fragment's is not. */
  url?: string;
  /** What its id is made from, where its URL may differ from run to run. */
  name?: string;
  /** The pages' own problems that it is listed in place of. */
  standsFor?: PageProblem[];
  /** Set where they are not all the pages that link to the target. */
  referrers?: Entry[];
  /** For what breaks after a step. */
  steps?: string[];
  reproduction?: string;
  screenshot?: string;
  /** When it was taken, in milliseconds since 1970. */
  times?: { fromMs: number; toMs: number }[];
}

/** A rule that looks at the site as a whole. */
export interface SiteRule<Id extends RuleId = RuleId> extends RuleInfo<Id> {
  check(site: CrawledSite): Iterable<TargetProblem>;
}

/** A lean index of a saved crawl, shared by all rules. Its costly parts are built on first use. */
export class CrawledSite {
  readonly record: CrawlRecord;
  readonly options: AuditOptions;
  /** Every target, in the report's order. */
  readonly entries: Entry[];
  /** Those that were requested. */
  readonly answered: Answered[];
  readonly starts: Set<Entry>;
  readonly failedLoads: Map<string, FailedLoad>;
  readonly isFirstParty: (url: string | URL) => boolean;
  readonly offline: boolean;
  private readonly byId: Entry[];
  private readonly byKey = new Map<string, Entry>();
  private readonly crawledOrigins: Set<string>;
  private readonly rootOrigins: Set<string>;
  private readonly derived = new Map<unknown, unknown>();

  constructor(
    readonly crawl: SavedCrawl,
    options: AuditOptions,
    readonly baseline = crawl.record().baseline,
  ) {
    this.record = crawl.record();
    this.options = { ...options, ignore: options.ignore.filter((entry) => appliesTo(this.record.project, entry)) };
    ({ byId: this.byId, ordered: this.entries, failedLoads: this.failedLoads } = readEntries(crawl));
    this.answered = this.entries.filter(isAnswered);
    const roots = [...this.record.startUrls, ...this.record.roots];
    this.isFirstParty = firstPartyTest(roots);
    this.rootOrigins = new Set(roots.map(originOf));
    this.crawledOrigins = new Set(this.rootOrigins);
    for (const entry of this.entries) {
      this.byKey.set(entry.key, entry);
      if (entry.action === 'crawl') this.crawledOrigins.add(originOf(entry.key));
    }
    this.starts = new Set(roots.flatMap((url) => this.find(url) ?? []));
    this.offline = isOffline(this.answered, this.record.startUrls, (url) => this.isCrawledOrigin(url));
  }

  get graph(): LinkGraph {
    return this.once(graphOf);
  }

  get norms(): Norms {
    return this.once(normsOf);
  }

  get pageProblems(): PageProblem[] {
    return this.once(pageProblemsOf).kept;
  }

  /** Of the pages that cannot be judged, since --block may be why they look broken. */
  get blockedPageIds(): Set<number> {
    return this.once(pageProblemsOf).unjudgedIds;
  }

  /** Of the pages that cannot be judged, since the crawl has used up the rate limit of their API. */
  get throttledPageIds(): Set<number> {
    return this.once(pageProblemsOf).throttledIds;
  }

  /** Pages refer to it, but no visitor comes across it. */
  isUnseen(entry: Entry): boolean {
    const { graph, starts } = this;
    return (
      graph.has(entry, Use.link | Use.asset) && !graph.has(entry, Use.seen) && !entry.inSitemap && !starts.has(entry)
    );
  }

  get rendered(): boolean {
    return this.record.options.render !== false;
  }

  get stopReason(): StopReason | undefined {
    const limits = ['max-pages', 'max-depth', 'sample'] as const;
    return this.record.stopReason ?? limits.find((limit) => this.entries.some(({ reason }) => reason === limit));
  }

  /** Computes something from the site the first time that it is asked for. */
  once<Result>(derive: (site: CrawledSite) => Result): Result {
    if (!this.derived.has(derive)) this.derived.set(derive, derive(this));
    return this.derived.get(derive) as Result;
  }

  entry(id: number): Entry {
    return this.byId[id] as Entry;
  }

  find(url: string): Entry | undefined {
    if (!URL.canParse(url)) return undefined;
    return lookUp(this.byKey, new URL(url), this.record.options.query !== false);
  }

  /** The page that a redirecting entry ends on, if that was read on its own account; otherwise the entry itself. */
  landing(entry: Entry): Entry {
    if (!entry.answer || entry.answer.redirects.length === 0) return entry;
    const final = this.find(entry.answer.finalUrl);
    return final?.answer?.doc && final.answer.redirects.length === 0 ? final : entry;
  }

  /** It was read, and showed no error. */
  isHealthy({ id, answer }: Entry): boolean {
    return answer?.doc !== undefined && isSuccess(answer.status) && !this.once(failedPageIds).has(id);
  }

  /** The healthy pages that answer at their own URL, or that only a redirect leads to. Each page is listed once. */
  get healthyPages(): Answered[] {
    return this.once(healthyPagesOf);
  }

  referrerShot(targetId: number): ReferrerShot | undefined {
    return this.once(shotsByTarget).get(targetId);
  }

  /** The URL is on a server whose pages were crawled, so the crawler is known to be welcome there. */
  isCrawledOrigin(url: string): boolean {
    return this.crawledOrigins.has(originOf(url));
  }

  /** The site's own URLs by path alone, so that the result is the same on any host and port. */
  nameOf(url: string): string {
    const origin = originOf(url);
    return decoded(this.rootOrigins.has(origin) ? url.slice(origin.length) || '/' : url);
  }
}

/** For normalised http(s) URLs; far cheaper than parsing each of a large site's. */
export function originOf(url: string): string {
  const end = url.indexOf('/', 'https://'.length);
  return end === -1 ? url : url.slice(0, end);
}

const PAGE_ERROR_RULES: ReadonlySet<string> = new Set(
  PAGE_RULES.flatMap(({ id, severity }: RuleInfo) => (severity === 'error' ? id : [])),
);

/** It makes a rendered page a failure, whatever severity the configuration gives its rule. */
export function isPageFailure({ rule, severity = 'error' }: PageProblem): boolean {
  return PAGE_ERROR_RULES.has(rule) && severity === 'error';
}

function graphOf(site: CrawledSite): LinkGraph {
  return new LinkGraph(site);
}

function normsOf(site: CrawledSite): Norms {
  return learnNorms(site.crawl, site.baseline);
}

function pageProblemsOf(site: CrawledSite): Sorted & { throttledIds: Set<number> } {
  const problems = pageProblems(site.crawl, site.options, site.norms).map((problem): PageProblem => {
    const isUnmet = ['soft-404', 'error-page'].includes(problem.rule) && site.isUnseen(site.entry(problem.targetId));
    const message = `${problem.message} Only hidden or disabled links lead to it.`;
    return isUnmet ? { ...problem, message, severity: 'warning' } : problem;
  });
  const throttledIds = throttledPageIds(site.crawl, problems.filter(isPageFailure), site.isFirstParty);
  const judged = problems.filter(({ targetId }) => !throttledIds.has(targetId));
  return { ...withoutBlocked(site.crawl, judged), throttledIds };
}

function failedPageIds(site: CrawledSite): Set<number> {
  return new Set(site.pageProblems.filter(isPageFailure).map(({ targetId }) => targetId));
}

function healthyPagesOf(site: CrawledSite): Answered[] {
  const reached = new Set<string>();
  return site.answered.filter((entry) => {
    if (!site.isHealthy(entry) || site.landing(entry) !== entry) return false;
    const { redirects, finalUrl } = entry.answer;
    return redirects.length === 0 || reached.size < reached.add(finalUrl).size;
  });
}

function shotsByTarget(site: CrawledSite): Map<number, ReferrerShot> {
  return new Map(site.crawl.referrerShots().map((shot) => [shot.targetId, shot]));
}
