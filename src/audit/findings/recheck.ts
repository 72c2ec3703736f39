import { type Baseline, PastPages } from '../../model/baseline.js';
import { signatureKey } from '../../model/content/signature.js';
import type { Rechecked } from '../../model/recheck.js';
import { type Finding, pagesOf } from '../../model/report.js';
import type { SavedCrawl } from '../../model/saved-crawl.js';
import type { AuditOptions } from '../../options/schema.js';
import { groupBy } from '../../util/group-by.js';
import type { Audited } from '../audited.js';
import { CrawledSite, originOf } from '../site/crawled-site.js';
import type { Answered, Entry } from '../site/entries.js';
import { linkStatuses } from '../site/links/link-status.js';
import { isUnchanged } from '../site/seen/replaced.js';
import { Coverage, isAboutALink, needsWholeSite } from './coverage.js';
import { outcomesOf } from './outcomes.js';

/** A finding that cannot be settled before these targets are loaded again. */
interface Open {
  state: 'open';
  targetIds: number[];
}

/** The findings to check, and the crawl that found them. */
export interface Saved {
  wanted: Finding[];
  baseline: Baseline;
}

/** A notice covers a site or a section of it, so a few controls show it. */
const MAX_CONTROLS = 5;

export function asBaseline({ report, links, crawl }: Audited): Baseline {
  const pages = new PastPages();
  for (const page of report.pages) pages.addPage(page);
  for (const link of links()) pages.addLink(link);
  const signatures = report.pages.flatMap(({ url, signature }) => (signature ? [[signatureKey(url), signature]] : []));
  return {
    path: '',
    origins: crawl.record().roots.map(originOf),
    rendered: report.summary.rendered,
    findings: report.findings,
    pages: pages.byKey,
    signatures: Object.fromEntries(signatures),
  };
}

/**
 * A page that has changed into a short one may be mended, or show a notice in any words. This names the healthy page
 * nearest to each, which would show the notice too, unless one as near has been loaded again already.
 */
export function controlsFor(
  crawl: SavedCrawl,
  options: AuditOptions,
  baseline: Baseline,
  fresh: ReadonlySet<number>,
): number[] {
  const site = new CrawledSite(crawl, options);
  const healthy = site.answered.filter(({ url }) => {
    const past = baseline.pages?.[signatureKey(url)];
    return past?.isHealthy && past.landsOn === undefined;
  });
  const mayBeNotice = (page: Answered) => page.answer.doc?.look !== undefined && !isUnchanged(page, baseline);
  const controls = new Set<number>();
  for (const page of site.answered.filter((one) => fresh.has(one.id) && mayBeNotice(one))) {
    const others = healthy.filter((other) => other !== page);
    const nearest = foldersOf(page.url)
      .map((folder) => others.filter(({ url }) => url.startsWith(folder)))
      .find((some) => some.length > 0);
    if (nearest?.[0] && !nearest.some(({ id }) => fresh.has(id))) controls.add(nearest[0].id);
    if (controls.size === MAX_CONTROLS) break;
  }
  return [...controls];
}

/** The innermost first. */
function foldersOf(url: string): string[] {
  const ends = [...url.matchAll(/\/(?=.)|(?<=\/\/[^/]+)\/$/g)].filter(({ index }) => index >= originOf(url).length);
  return ends.map(({ index }) => url.slice(0, index + 1)).reverse();
}

/**
 * Says what became of each saved finding, in a crawl where the targets in `fresh` have been loaded again and the rest
 * is as it was saved. For a finding that this does not settle, it names what to load next.
 */
export function recheckFindings(
  crawl: SavedCrawl,
  options: AuditOptions,
  { wanted, baseline }: Saved,
  fresh: ReadonlySet<number>,
): (Rechecked | Open)[] {
  const site = new CrawledSite(crawl, options);
  const outcomes = outcomesOf(site);
  const coverage = new Coverage(site, baseline, outcomes);
  const savedIds = new Set(baseline.findings.map(({ id }) => id));
  const byUrl = groupBy(outcomes.findings, ({ url }) => url);
  const byCause = groupBy(outcomes.findings, ({ cause }) => cause);
  const entriesAt = (urls: string[]): Entry[] => urls.flatMap((url) => site.find(url) ?? []);
  const isFresh = ({ id }: Entry): boolean => fresh.has(id);
  const open = (entries: Entry[]): Open => ({ state: 'open', targetIds: entries.map(({ id }) => id) });
  const unless = (past: Finding, reason: string | undefined): Rechecked =>
    reason === undefined ? { past, state: 'fixed' } : { past, state: 'unverified', reason };

  /** The same finding, or one as severe that has taken its place. */
  function successorOf(past: Finding, target: Entry | undefined): Finding | undefined {
    if (pagesOf(past)) return outcomes.findings.find(({ id }) => id === past.id) ?? byCause.get(past.cause)?.[0];
    const here = byUrl.get(past.url) ?? [];
    const isAsSevere = ({ severity }: Finding): boolean => severity === 'error' || severity === past.severity;
    // A fault that has had no second load yet is only a warning, and is still the same finding.
    const same = here.find((now) => now.id === past.id && (isAsSevere(now) || !target?.earlier));
    return same ?? here.find((now) => !savedIds.has(now.id) && isAsSevere(now));
  }

  function settle(past: Finding): Rechecked | Open {
    if (needsWholeSite(past.rule)) return unless(past, 'only a whole crawl can tell');
    const subjects = entriesAt(pagesOf(past) ?? [past.url]).filter(({ action }) => action !== 'skip');
    const users = past.rule === 'broken-resource' ? entriesAt(past.referrers) : [];
    // A file can answer well and still fail in a page. One page that uses it shows that.
    const user = users.find((page) => isFresh(page) && site.isHealthy(page)) ?? users[0];
    const unloaded = [...subjects, ...(user && site.rendered ? [user] : [])].filter((entry) => !isFresh(entry));
    if (unloaded.length > 0) return open(unloaded);
    const [target] = subjects;
    const now = successorOf(past, target);
    const asSeenByUser = { ...past, referrers: user ? [user.url] : past.referrers };
    if (!now) return unless(past, coverage.gapFor(asSeenByUser));

    const isEntryPoint = target && now.url === target.url && (target.inSitemap || site.starts.has(target));
    const referrers = entriesAt(now.referrers);
    if (!isAboutALink(now.rule) || isEntryPoint || past.referrers.length === 0 || referrers.some(isFresh)) {
      return { past, state: 'failing', now };
    }
    const loadsNow = user && target && !linkStatuses(site).has(target) && site.graph.referrers(target).some(isFresh);
    if (loadsNow) return unless(past, coverage.referrerGap(asSeenByUser));
    // The fix may have been to the links. One page that still has one settles it, so few are loaded at first.
    const loaded = entriesAt(past.referrers).filter(isFresh).length;
    return referrers.length > 0 ? open(referrers.slice(0, 1 + loaded * 4)) : unless(past, coverage.referrerGap(past));
  }

  return wanted.map(settle);
}
