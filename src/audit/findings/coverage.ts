import type { Baseline, BaselineFinding } from '../../model/baseline.js';
import { signatureKey } from '../../model/content/signature.js';
import { pagesOf } from '../../model/report.js';
import type { RuleId } from '../../model/rule-ids.js';
import { expectationsFor, PAGE_RULES } from '../page/index.js';
import type { RuleInfo } from '../rule.js';
import { RULES } from '../rules.js';
import { type CrawledSite, isPageFailure, originOf } from '../site/crawled-site.js';
import type { Entry } from '../site/entries.js';
import { whyAnotherPage, whyTargetUnseen } from '../site/seen/seen.js';
import { sessionOf } from '../site/seen/sign-in.js';
import { whyStepUnseen } from '../steps/problems.js';
import type { Outcomes } from './outcomes.js';

const RULE_BY_ID = new Map<string, RuleInfo>(RULES.map((rule) => [rule.id, rule]));
const ABOUT_A_PAGE: ReadonlySet<string> = new Set<RuleId>(['broken-endpoint', ...PAGE_RULES.map(({ id }) => id)]);
/** Removing every link to the target mends these too. */
const ABOUT_A_LINK = /^(broken-(link|resource|form|fragment)$|redirect-|unverified-link$|soft-404$)/;
/** These compare pages with one another, so a part of the site proves nothing. */
const ABOUT_THE_SITE: ReadonlySet<string> = new Set<RuleId>(['orphan-page', 'duplicate-content', 'url-pattern']);

export function isAboutALink(rule: string): boolean {
  return ABOUT_A_LINK.test(rule);
}

export function needsWholeSite(rule: string): boolean {
  return ABOUT_THE_SITE.has(rule) || rule === 'parameter-handling' || rule === 'missing-page';
}

/** Tells whether this crawl would have seen a past finding, had it still been there. */
export class Coverage {
  private readonly origins: string[];
  private readonly ignored: Set<string>;
  /** For each page that fails now, the rule that reports it, which can hide the others. */
  private readonly diagnoses = new Map<number, string>();
  private readonly probed: Set<number>;
  /** The URLs at which the baseline found no page. */
  private readonly missing: Set<string>;

  constructor(
    private readonly site: CrawledSite,
    private readonly baseline: Baseline,
    { ignored }: Outcomes,
  ) {
    this.origins = [...new Set(site.record.roots.map(originOf))];
    this.ignored = new Set(ignored.map(({ rule, targetId }) => `${rule} ${targetId}`));
    this.missing = new Set(baseline.findings.flatMap(({ rule, url }) => (rule === 'soft-404' ? url : [])));
    this.probed = new Set(
      site.crawl.probes().flatMap(({ purpose, baseId }) => (purpose === 'parameter' ? baseId : [])),
    );
    for (const problem of site.pageProblems) {
      if (isPageFailure(problem) || problem.rule === 'flaky') this.diagnoses.set(problem.targetId, problem.rule);
    }
  }

  /** Why this crawl could not have seen it. Undefined if it could, so that the finding is fixed. */
  gapFor(past: BaselineFinding): string | undefined {
    const ruleGap = this.ruleGap(past.rule);
    const pages = pagesOf(past);
    if (ruleGap || !pages) return ruleGap ?? this.targetGap(past);
    const gaps = pages.flatMap((url) => this.targetGap({ ...past, url, referrers: [url] }) ?? []);
    return gaps.length < pages.length / 2 ? undefined : `for most of its pages, ${gaps[0]}`;
  }

  private ruleGap(id: string): string | undefined {
    const { site } = this;
    const rule = RULE_BY_ID.get(id);
    if (!rule) return 'this version has no such rule';
    if (site.options.rules[id as RuleId] === 'off') return 'its rule is off';
    if (sessionOf(site).isLost) return 'the session was lost';
    if ((id === 'lost-session' || this.baseline.signedIn) && !site.record.signedIn)
      return 'this crawl was not signed in';
    if (id === 'orphan-page' && site.record.options.sitemap === false) return 'sitemaps were not read';
    if (rule.needsBrowser && !site.rendered) return 'its rule needs a browser';
    return ABOUT_THE_SITE.has(id) && site.stopReason ? 'its rule needs a complete crawl' : undefined;
  }

  private targetGap(past: BaselineFinding): string | undefined {
    const { rule } = past;
    const entry = this.find(past.url);
    if (!entry && rule === 'missing-page') return 'the page is still missing, and this baseline lacks it too';
    if (!entry) return isAboutALink(rule) ? this.referrerGap(past) : 'no link led to the page this time';
    const unseen = whyTargetUnseen(this.site, entry, this.baseline);
    if (unseen) return entry.answer ? `it could not be verified: ${unseen.reason}` : unseen.reason;
    if (this.ignored.has(`${rule} ${entry.id}`)) return 'it is ignored now';
    if (rule === 'broken-fragment')
      return this.wasRead(entry) ? this.referrerGap(past) : 'its page was not read in full';
    if (rule === 'broken-control') return this.pageGap(entry, rule) ?? whyStepUnseen(this.site, entry.id, past);
    if (rule === 'broken-in-app' && !this.wasSeenInApp(entry) && whyStepUnseen(this.site, entry.id, past))
      return 'it was not reached inside the app this time';
    if (rule === 'parameter-handling') return this.probed.has(entry.id) ? undefined : 'no parameter was tried on it';
    if (rule === 'missing-content' && expectationsFor(entry.url, this.site.options).length === 0) {
      return 'no "expect" entry applies to the page now';
    }
    const needsBefore = this.comparisonGap(rule, entry);
    if (needsBefore) return needsBefore;
    // A file can answer well and still fail in a page, which only a browser on that page can tell.
    if (rule === 'broken-resource' && this.baseline.rendered) return this.referrerGap(past);
    return ABOUT_A_PAGE.has(rule) ? this.pageGap(entry, rule) : undefined;
  }

  /** These rules report a change, which a baseline that was made after it no longer shows. */
  private comparisonGap(rule: string, { url, answer }: Entry): string | undefined {
    if (rule === 'new-noindex' && answer?.doc?.noindex) return 'the page still says noindex';
    const styles = answer?.signature?.styles;
    if (rule === 'unstyled-page' && !(styles?.hasBase && styles.boxes > 0)) return 'the page still has few styles';
    const isComparable = rule !== 'content-lost' || this.site.baseline?.signatures?.[signatureKey(url)];
    return isComparable ? undefined : 'its rule needs a baseline in which the page was healthy';
  }

  private pageGap(entry: Entry, rule: string): string | undefined {
    const page = this.site.landing(entry);
    if (!page.answer?.doc) return page.action === 'crawl' ? 'the page did not load' : 'only its status was checked';
    // A redirect is one way to mend a link.
    const elsewhere = isAboutALink(rule) ? undefined : whyAnotherPage(entry, this.baseline);
    if (elsewhere) return elsewhere.reason;
    const diagnosis = this.diagnoses.get(page.id) ?? rule;
    return diagnosis === rule ? undefined : `another fault of the page (${diagnosis}) may hide it`;
  }

  /** Undefined if every page that linked to it was read again, by the same means. */
  referrerGap({ referrers, behindClick }: BaselineFinding): string | undefined {
    const { rendered, record } = this.site;
    if (this.baseline.rendered && !rendered) return 'a script may add the link, and no browser was used';
    if (behindClick && record.options.click !== true) return 'only --click finds the link';
    // A "not found" screen has the site's links too, and goes when the link to it is corrected.
    const pages = referrers.filter((url) => !this.missing.has(url) || this.find(url));
    if (pages.length === 0) return 'no page linked to it, so there was no link to check';
    const unread = pages.find((url) => !this.wasRead(this.find(url)));
    return unread && `${unread}, which linked to it, was not read in full`;
  }

  private wasSeenInApp({ id }: Entry): boolean {
    const first = this.site.crawl.visitsOf(id)?.first;
    return Boolean(first?.move ?? first?.inApp ?? first?.wasSameInApp);
  }

  private wasRead(entry: Entry | undefined): boolean {
    const { site, baseline } = this;
    if (!entry || whyTargetUnseen(site, entry, baseline) || whyAnotherPage(entry, baseline)) return false;
    const page = site.landing(entry);
    return site.isHealthy(page) && !page.answer?.doc?.truncated?.some((limit) => limit !== 'screenshot');
  }

  /** The target at a URL of the baseline, on whichever host the site is now. */
  private find(url: string): Entry | undefined {
    const origin = originOf(url);
    const hasMoved = this.baseline.origins.includes(origin) && !this.origins.includes(origin);
    const candidates = hasMoved ? [...this.origins.map((now) => now + url.slice(origin.length)), url] : [url];
    return candidates.map((candidate) => this.site.find(candidate)).find(Boolean);
  }
}
