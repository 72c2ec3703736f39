import type { Impact, Severity } from '../../model/report.js';
import { withoutLanguage } from '../../model/url/language.js';
import { type UrlTest, urlMatcher } from '../../model/url/patterns.js';
import { routePath } from '../../model/url/url.js';
import { plural } from '../../text/plural.js';
import type { CrawledSite } from '../site/crawled-site.js';
import type { Entry } from '../site/entries.js';
import { Use } from '../site/graph.js';
import { weightsOf } from './weights.js';

export const IMPACTS: readonly Impact[] = ['high', 'medium', 'low'];

/** At most one segment deep, so that an article about signing in is not taken for the flow. */
const CORE_PATH =
  /^(\/(accounts?|auth|users?|shop|store|app))?\/(log-?in|sign[-_]?(in|up)|register|checkout|cart|basket|payments?|billing|account)(\.\w+)?(\/|$)/i;
/** Beyond this, the navigation is a table of contents, and a place in it marks nothing out. */
const MAX_MENU_TARGETS = 40;
/** On a tiny site any page holds much of the weight, so a share counts only from this many referrers. */
const WIDE_REACH = { referrers: 5, share: 0.5 };
const SOME_REACH = { referrers: 3, share: 0.1 };

export interface Subject {
  url: string;
  severity: Severity;
  /** Absent when the finding is about a part of the target, such as a fragment. */
  entry?: Entry;
  referrers: Entry[];
  /** Whoever opens it does not get what they came for, however few links lead there. */
  isBrokenPage: boolean;
}

type Reason = [Impact, string];

/** How much a finding matters to visitors, and why. */
export function impactOf(site: CrawledSite, subject: Subject): { impact: Impact; impactReasons: string[] } {
  const reasons = [...flowReasons(site, subject), ...reachReasons(site, subject.referrers)];
  if (subject.isBrokenPage) reasons.push(['medium', 'the page does not work']);
  const highest = IMPACTS.find((level) => reasons.some(([impact]) => impact === level)) ?? 'low';
  const impactReasons = reasons.map(([, text]) => text);
  if (subject.severity !== 'info' || highest === 'low') return { impact: highest, impactReasons };
  return { impact: 'low', impactReasons: [...impactReasons, 'nothing is known to be broken'] };
}

function* flowReasons(site: CrawledSite, { url, severity, entry, referrers }: Subject): Iterable<Reason> {
  const { isCore, corePages, hasShortMenu } = site.once(flowsOf);
  const { graph } = site;
  if (entry && site.starts.has(entry)) yield ['high', 'a start page'];
  else if (isCore(new URL(url))) yield ['high', 'on a core flow'];
  if (entry && graph.has(entry, Use.form)) yield ['high', 'the action of a form'];
  if (entry && graph.has(entry, Use.navigation)) yield [hasShortMenu ? 'high' : 'medium', 'in the navigation'];

  const from = referrers.find((page) => site.starts.has(page) || corePages.has(page));
  if (!from) return;
  const place = site.starts.has(from) ? 'a start page' : 'a core flow';
  if (entry && graph.has(entry, Use.asset)) yield [severity === 'error' ? 'high' : 'medium', `part of ${place}`];
  else yield ['medium', `linked from ${place}`];
}

function* reachReasons(site: CrawledSite, referrers: Entry[]): Iterable<Reason> {
  if (referrers.length === 0) {
    yield ['low', 'no page refers to it'];
    return;
  }
  const weights = weightsOf(site);
  const share = referrers.reduce((sum, page) => sum + (weights.of(page) ?? 0), 0) / (weights.total || 1);
  const isWide = referrers.length >= WIDE_REACH.referrers && share >= WIDE_REACH.share;
  const isSome = referrers.length >= SOME_REACH.referrers && share >= SOME_REACH.share;
  const percent = share < 0.01 ? 'under 1' : Math.round(share * 100);
  yield [
    isWide ? 'high' : isSome ? 'medium' : 'low',
    `${plural(referrers.length, 'referring page')}, with ${percent}% of the link weight`,
  ];
}

function flowsOf(site: CrawledSite): { isCore: UrlTest; corePages: Set<Entry>; hasShortMenu: boolean } {
  const { coreFlows } = site.options;
  const matches: UrlTest = coreFlows ? urlMatcher(coreFlows) : (url) => CORE_PATH.test(withoutLanguage(routePath(url)));
  const isCore: UrlTest = (url) => matches(url) && site.isFirstParty(url);
  return {
    isCore,
    corePages: new Set(site.answered.filter(({ url, answer }) => answer.doc && isCore(new URL(url)))),
    hasShortMenu: site.entries.filter((entry) => site.graph.has(entry, Use.navigation)).length <= MAX_MENU_TARGETS,
  };
}
