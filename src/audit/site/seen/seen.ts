// The one answer to "was this page really seen?". A page that was seen may be broken; one that was not is neither
// fine nor fixed, and no trial can be made on it.
import type { Baseline } from '../../../model/baseline.js';
import { endsOnSignIn, isSignInUrl } from '../../../model/content/sign-in.js';
import { signatureKey } from '../../../model/content/signature.js';
import { SKIP_REASONS } from '../../../model/target.js';
import { routeOf, routePath } from '../../../model/url/url.js';
import type { Visit } from '../../../model/visit.js';
import type { CrawledSite } from '../crawled-site.js';
import { type Answer, type Answered, answerOf, type Entry } from '../entries.js';
import { linkStatuses } from '../links/link-status.js';
import { faultIn, type ResponseFault } from '../links/response-fault.js';
import type { Interstitial } from './interstitial.js';
import { replacedPages } from './replaced.js';
import { sessionOf } from './sign-in.js';
import { unconfirmedIds } from './unconfirmed.js';
import { wallOf } from './wall.js';

export interface Unseen {
  /**
   * `skipped`: it, or the end of its redirects, was not requested. `sign-in`: it is for those who are signed in.
   * `withheld`: something else came in its place. `suspect`: it looked broken, and that could not be settled.
   */
  kind: 'skipped' | 'sign-in' | 'withheld' | 'suspect';
  /** A clause, such as "it asks for a sign-in". */
  reason: string;
}

const SIGN_IN: Unseen = { kind: 'sign-in', reason: 'it asks for a sign-in' };
const RATE_LIMIT: Unseen = { kind: 'suspect', reason: 'its API answers 429, as the crawl has used up a rate limit' };
const NOTICES: Record<Exclude<Interstitial, 'sign-in'>, string> = {
  challenge: 'it shows a bot challenge',
  consent: 'it shows only a request for consent',
  maintenance: 'it shows a maintenance notice',
};

/** Why one visit did not show the page that it asked for. `before` is an earlier visit that did. */
export function whyUnseen(visit: Visit, before?: Visit): Unseen | undefined {
  const answer = answerOf(visit, visit.url);
  const unseen = unseenIn(visit.url, answer, faultIn(answer, true));
  return unseen ?? (before && whyElsewhere(visit.url, answer, signatureKey(before.finalUrl)));
}

/** The same for a target of a crawl, where the other pages and a baseline tell more. */
export function whyTargetUnseen(site: CrawledSite, entry: Entry, baseline = site.baseline): Unseen | undefined {
  const { answer, url, id } = entry;
  if (!answer) {
    const reason = `it was skipped: ${SKIP_REASONS[entry.reason ?? 'interrupted']}`;
    const wasCutOff = site.record.cutOff?.includes(url);
    return wasCutOff ? { kind: 'suspect', reason: 'it looked broken or stuck as the crawl ended' } : skipped(reason);
  }
  if (sessionOf(site).turnedAway.has(entry as Answered)) return { ...SIGN_IN, kind: 'withheld' };
  const unseen = unseenIn(url, answer, linkStatuses(site).get(entry));
  // Whoever is not signed in meets the same, unless the page was open to them before or is all that the site shows.
  const isWithheld = unseen === SIGN_IN && (wasOpenIn(baseline, url) || site.once(pagesBehindWall).has(entry));
  if (unseen) return isWithheld ? { ...SIGN_IN, kind: 'withheld' } : unseen;
  if (entry.action !== 'crawl') return undefined;
  if (site.throttledPageIds.has(id)) return RATE_LIMIT;
  if (site.blockedPageIds.has(id)) return withheld('it may look broken for --block alone');
  if (unconfirmedIds(site).has(id)) return { kind: 'suspect', reason: 'it looked broken, and was not loaded again' };
  const isReplaced = site.once(pagesBehindWall).has(entry) || (baseline && replacedPages(site, baseline).has(entry));
  return isReplaced ? withheld('it shows another page in its place') : undefined;
}

/** Why what a target leads to now is another page than in the baseline. A page may move for good, or further down. */
export function whyAnotherPage({ url, answer }: Entry, { pages }: Baseline): Unseen | undefined {
  const key = signatureKey(url);
  return answer && pages && whyElsewhere(url, answer, pages[key]?.landsOn ?? key);
}

function unseenIn(url: string, answer: Answer, fault: ResponseFault | undefined): Unseen | undefined {
  const { stoppedBy, status, doc, failure } = answer;
  if (status === 401) return SIGN_IN;
  if (failure?.isRateLimit) return RATE_LIMIT;
  if (fault?.state === 'unverified') return withheld(`it ${fault.phrase}`);
  if (stoppedBy) return skipped(`it leads to a URL that was skipped: ${SKIP_REASONS[stoppedBy]}`);
  if (fault || failure) return undefined;
  if (endsOnSignIn(url, answer)) return SIGN_IN;
  if (doc?.interstitial === 'sign-in') return isSignInUrl(new URL(url)) ? undefined : SIGN_IN;
  return doc?.interstitial && withheld(NOTICES[doc.interstitial]);
}

function whyElsewhere(url: string, { finalUrl, redirects }: Answer, landedOn: string): Unseen | undefined {
  const [before, now] = [segmentsOf(new URL(landedOn, url)), segmentsOf(new URL(finalUrl))];
  const isForGood = redirects.length > 0 && redirects.every(({ status }) => status === 301 || status === 308);
  const leadsUp = now.length < before.length && now.every((segment, index) => segment === before[index]);
  if (before.every((segment) => now.includes(segment)) || (isForGood && !leadsUp)) return undefined;
  return withheld(`it leads to another page now, ${signatureKey(finalUrl).replace(/\?.*/, '')}`);
}

function segmentsOf(url: URL): string[] {
  const path = routeOf(url) === '' ? url.pathname : `${url.pathname}/${routePath(url)}`;
  return path.replace(/(\/index)?\.\w+$/, '').match(/[^/]+/g) ?? [];
}

/** Older reports list a redirect to a sign-in as healthy. */
function wasOpenIn(baseline: Baseline | undefined, url: string): boolean {
  const past = baseline?.pages?.[signatureKey(url)];
  return past?.isHealthy === true && past.landsOn === undefined;
}

function pagesBehindWall(site: CrawledSite): Set<Entry> {
  return new Set(wallOf(site)?.pages);
}

function skipped(reason: string): Unseen {
  return { kind: 'skipped', reason };
}

function withheld(reason: string): Unseen {
  return { kind: 'withheld', reason };
}
