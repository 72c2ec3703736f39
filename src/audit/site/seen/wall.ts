import { routeOf, routePath, spelledAsRoute } from '../../../model/url/url.js';
import type { Visit } from '../../../model/visit.js';
import type { CrawledSite } from '../crawled-site.js';
import type { Answered } from '../entries.js';
import { showsChallenge, showsOnlyConsent } from './interstitial.js';
import { redirectsToSignIn, sessionOf } from './sign-in.js';

/** One page that the crawl was shown in place of the site. */
export interface Wall {
  kind: 'consent' | 'challenge' | 'sign-in' | 'other';
  start: Answered;
  /** Those that showed it, the start page among them. */
  pages: Answered[];
}

/** What stands in the way may still link to an imprint and a privacy policy. */
const MAX_PAGES_BESIDE = 3;
/** Fewer addresses with one text may be the spellings of a site that has one page. */
const MIN_PATHS = 3;
/** Shorter texts are the shells of applications, or blank pages. */
const MIN_WORDS = 3;

export function wallOf(site: CrawledSite): Wall | undefined {
  return site.once(findWall);
}

function findWall(site: CrawledSite): Wall | undefined {
  const read = site.answered.filter(({ answer }) => answer.doc);
  const start = read.find((page) => site.starts.has(page));
  const shown = start && latestVisit(site, start);
  if (!start || !shown?.doc || sessionOf(site).isLost) return undefined;
  const text = wholeTextOf(shown);
  const pages: Answered[] = [];
  const beside = new Set<string>();
  for (const page of read) {
    const isSame = (): boolean => text !== undefined && wholeTextOf(latestVisit(site, page)) === text;
    if (placeOf(page.answer.finalUrl, site) === placeOf(shown.finalUrl, site) || isSame()) pages.push(page);
    else if (beside.add(placeOf(page.answer.finalUrl, site)).size > MAX_PAGES_BESIDE) return undefined;
  }
  const kind = kindOf(site, start, shown, beside.size);
  // A start page that is an error already says what is wrong.
  const standsIn = kind !== 'other' || (site.isHealthy(start) && standsInForOthers(site, start, pages, beside.size));
  return standsIn ? { kind, start, pages } : undefined;
}

/** Equal for visits that showed the same. Undefined for one with next to no text. */
function wholeTextOf(visit: Visit | undefined): string | undefined {
  const { doc, render } = visit ?? {};
  if (!doc || doc.fingerprint.words < MIN_WORDS) return undefined;
  const besideMain = render?.view.hasMain ? render.view.blocks.filter(({ area }) => area === 'other') : [];
  return JSON.stringify([doc.fingerprint.hash, doc.title, besideMain.map(({ text }) => text.replace(/\S*\d\S*/g, ''))]);
}

function kindOf(site: CrawledSite, start: Answered, shown: Visit, beside: number): Wall['kind'] {
  const wasSent = placeOf(start.url, site) !== placeOf(start.answer.finalUrl, site);
  const isAll =
    wasSent ||
    (beside === 0 && !site.stopReason && site.entries.every(({ kind, answer }) => kind !== 'page' || answer));
  if (!isAll) return 'other';
  if (showsChallenge(shown)) return 'challenge';
  const hasButton = shown.render?.view.blocks.some(({ role }) => role === 'button');
  if ((hasButton || hasReturnAddress(start)) && showsOnlyConsent(shown)) return 'consent';
  return redirectsToSignIn(start) && !site.stopReason ? 'sign-in' : 'other';
}

function standsInForOthers(site: CrawledSite, start: Answered, pages: Answered[], beside: number): boolean {
  if (hasReturnAddress(start) && !site.stopReason) return true;
  const landing = placeOf(start.answer.finalUrl, site);
  const wasSent = ({ url, answer }: Answered) => placeOf(url, site) !== placeOf(answer.finalUrl, site);
  // An old address that leads to the home page stands for no page, unless a sitemap says that it does.
  const replaced = pages.filter((page) => page === start || !wasSent(page) || page.inSitemap);
  const paths = new Set(replaced.map(({ url }) => placeOf(url, site))).size;
  if (paths >= MIN_PATHS && paths > beside * 2) return true;
  const leadsThere = ({ visit }: { visit: Visit }) =>
    placeOf(visit.finalUrl, site) === landing && !visit.redirects.some(({ byPage }) => byPage);
  return beside === 0 && !site.stopReason && wasSent(start) && site.crawl.probes().some(leadsThere);
}

/** It redirects to another page, and tells that where the visitor wanted to go. */
function hasReturnAddress({ url, answer }: Answered): boolean {
  const [from, to] = [new URL(url), new URL(answer.finalUrl)];
  const spellings = [from.href, from.pathname + from.search];
  return from.pathname !== to.pathname && [...to.searchParams.values()].some((value) => spellings.includes(value));
}

/** Equal for the spellings of one page. Without a browser, all hash routes are one page. */
function placeOf(address: string, { rendered }: CrawledSite): string {
  const url = spelledAsRoute(new URL(address));
  const route = rendered && routeOf(url) !== '' ? routePath(url) : '';
  return url.pathname.replace(/\/(index\.\w+)?$|\.html?$/, '') + route;
}

function latestVisit(site: CrawledSite, { id }: Answered): Visit | undefined {
  const visits = site.crawl.visitsOf(id);
  return visits?.second ?? visits?.first;
}
