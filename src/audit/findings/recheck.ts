import type { Baseline, BaselineFinding } from '../../model/baseline.js';
import type { Finding, ReportPage } from '../../model/report.js';
import type { RuleId } from '../../model/rule-ids.js';
import { expectationsFor, PAGE_RULES } from '../page/index.js';
import type { RuleInfo } from '../rule.js';
import { RULES } from '../rules.js';
import { type CrawledSite, isPageFailure, originOf } from '../site/crawled-site.js';
import type { Entry } from '../site/entries.js';
import { sessionOf } from '../site/sign-in.js';
import type { DraftFinding } from './conclude.js';

/** What the audit made of this crawl. */
export interface Outcomes {
  findings: Finding[];
  ignored: DraftFinding[];
  pages: ReportPage[];
}

const RULE_BY_ID = new Map<string, RuleInfo>(RULES.map((rule) => [rule.id, rule]));
const ABOUT_A_PAGE: ReadonlySet<string> = new Set(PAGE_RULES.map(({ id }) => id));
/** Removing every link to the target mends these too. */
const ABOUT_A_LINK = /^(broken-|redirect-|unverified-link$)/;
/** These compare pages with one another, so a part of the site proves nothing. */
const ABOUT_THE_SITE: ReadonlySet<string> = new Set<RuleId>(['orphan-page', 'duplicate-content', 'url-pattern']);

/** Tells whether this crawl would have seen a past finding, had it still been there. */
export class Recheck {
  private readonly origins: string[];
  private readonly unverified: Set<string>;
  private readonly ignored: Set<string>;
  /** For each page that fails now, the rule that speaks for it. That one can hide the others. */
  private readonly diagnoses = new Map<number, string>();
  private readonly probed: Set<number>;

  constructor(
    private readonly site: CrawledSite,
    private readonly baseline: Baseline,
    { ignored, pages }: Outcomes,
  ) {
    this.origins = [...new Set(site.record.roots.map(originOf))];
    this.unverified = new Set(pages.flatMap(({ url, classification }) => (classification === 'unverified' ? url : [])));
    this.ignored = new Set(ignored.map(({ rule, targetId }) => `${rule} ${targetId}`));
    this.probed = new Set(
      site.crawl.probes().flatMap(({ purpose, baseId }) => (purpose === 'parameter' ? baseId : [])),
    );
    for (const problem of site.pageProblems) {
      if (isPageFailure(problem) || problem.rule === 'flaky') this.diagnoses.set(problem.targetId, problem.rule);
    }
  }

  covers(past: BaselineFinding): boolean {
    if (!this.wasApplied(past.rule)) return false;
    const entry = this.find(past.url);
    if (!entry) return ABOUT_A_LINK.test(past.rule) && this.sawReferrers(past);
    if (!entry.answer || this.unverified.has(entry.url) || this.ignored.has(`${past.rule} ${entry.id}`)) return false;
    if (past.rule === 'broken-fragment') return this.wasRead(entry) && this.sawReferrers(past);
    if (past.rule === 'parameter-handling') return this.probed.has(entry.id);
    if (past.rule === 'missing-content' && expectationsFor(entry.url, this.site.options).length === 0) return false;
    // A file can answer well and still fail in a page, which only a browser on that page can tell.
    if (past.rule === 'broken-resource' && this.baseline.rendered) return this.sawReferrers(past);
    return !ABOUT_A_PAGE.has(past.rule) || this.wasJudged(entry, past.rule);
  }

  private wasApplied(id: string): boolean {
    const { site } = this;
    const rule = RULE_BY_ID.get(id);
    if (!rule || site.options.rules[id as RuleId] === 'off' || sessionOf(site).isLost) return false;
    if (id === 'lost-session') return site.record.signedIn;
    if (id === 'orphan-page' && site.record.options.sitemap === false) return false;
    return !(rule.needsBrowser && !site.rendered) && !(ABOUT_THE_SITE.has(id) && site.stopReason);
  }

  private wasJudged(entry: Entry, rule: string): boolean {
    const page = this.site.landing(entry);
    return page.answer?.doc !== undefined && (this.diagnoses.get(page.id) ?? rule) === rule;
  }

  /** Every page that linked to it was read again, by the same means. */
  private sawReferrers({ referrers, behindClick }: BaselineFinding): boolean {
    const { rendered, record } = this.site;
    if ((this.baseline.rendered && !rendered) || (behindClick && record.options.click !== true)) return false;
    return referrers.length > 0 && referrers.every((url) => this.wasRead(this.find(url)));
  }

  private wasRead(entry: Entry | undefined): boolean {
    const page = entry && this.site.landing(entry);
    const isCut = page?.answer?.doc?.truncated?.some((limit) => limit !== 'screenshot');
    return page !== undefined && this.site.isHealthy(page) && !isCut;
  }

  /** The target at a URL of the baseline, on whichever host the site is now. */
  private find(url: string): Entry | undefined {
    const origin = originOf(url);
    const hasMoved = this.baseline.origins.includes(origin) && !this.origins.includes(origin);
    const candidates = hasMoved ? [...this.origins.map((now) => now + url.slice(origin.length)), url] : [url];
    return candidates.map((candidate) => this.site.find(candidate)).find(Boolean);
  }
}
