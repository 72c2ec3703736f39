import type { SavedLink } from '../../../model/saved-crawl.js';
import { bareFragmentOf, decoded, documentOf } from '../../../model/url/url.js';
import { fnv1a } from '../../../util/fnv.js';
import type { CrawledSite, SiteRule, TargetProblem } from '../crawled-site.js';
import { type Entry, inReportOrder } from '../entries.js';

/** Routes, `key=value` state, and the placeholders that links with a click handler carry. */
const NAMES_NO_ELEMENT = /^[!/?{[]|[=&/]|^(top|0|_|;|void|none|null)?$/i;

interface Miss {
  page: Entry;
  fragment: string;
  referrers: Set<Entry>;
  /** Every link to it has a script behind it, and so may be a button. */
  isHandled: boolean;
}

export const brokenFragment: SiteRule<'broken-fragment'> = {
  id: 'broken-fragment',
  severity: 'warning',
  help: "A link's #fragment names no element of the page that it leads to.",
  check: (site) => (site.graph.hasFragments ? findMisses(site).map((miss) => problemOf(site, miss)) : []),
};

function findMisses(site: CrawledSite): Miss[] {
  const lacks = idTest(site);
  // Where some fragments are routes, the others are the router's too, such as that of its first screen.
  const routers = new Set(site.entries.flatMap(({ url }) => (bareFragmentOf(url) ? documentOf(url) : [])));
  const misses = new Map<string, Miss>();
  for (const { from, links } of site.crawl.links()) {
    for (const link of links) {
      const written = link.kind === 'anchor' && link.isRoute === undefined ? fragmentOf(link.url) : undefined;
      if (written === undefined) continue;
      const page = site.landing(site.entry(link.to));
      if (!site.isHealthy(page) || routers.has(documentOf(link.url)) || !lacks(page, written)) continue;
      const fragment = decoded(written);
      if (NAMES_NO_ELEMENT.test(fragment) || showsOtherContent(site, link)) continue;
      const miss = misses.get(`${page.id}#${fragment}`) ?? { page, fragment, referrers: new Set(), isHandled: true };
      miss.isHandled &&= link.hasHandler === true;
      miss.referrers.add(site.landing(site.entry(from)));
      misses.set(`${page.id}#${fragment}`, miss);
    }
  }
  return [...misses.values()];
}

/** With --no-query, one page is read for all queries, and this link's may bring other elements. */
function showsOtherContent(site: CrawledSite, { url, to }: SavedLink): boolean {
  return site.record.options.query === false && new URL(url).search !== new URL(site.entry(to).url).search;
}

/** The part of a URL that may name an element, if it has one. `#/route#part` is how hash routers write it. */
function fragmentOf(url: string): string | undefined {
  const start = url.indexOf('#');
  if (start === -1) return undefined;
  const hash = url.slice(start + 1);
  return /#|:~:/.test(hash) ? hash.replace(/^[/!][^#]*#/, '').replace(/:~:.*/, '') : hash;
}

/** Keeps each page's ids as sorted hashes, since a large site's ids would not fit in memory as text. */
function idTest(site: CrawledSite): (page: Entry, fragment: string) => boolean {
  const known = new Map<Entry, Int32Array>();
  return (page, fragment) => {
    if (page.answer?.doc?.truncated?.some((limit) => limit === 'ids' || limit === 'size')) return false;
    if (!known.has(page)) known.set(page, readIds(site, page));
    const hashes = known.get(page) as Int32Array;
    if (includes(hashes, fnv1a(fragment))) return false;
    // Sanitisers of Markdown prefix each id, and a script follows the bare name.
    const names = [decoded(fragment), `user-content-${decoded(fragment)}`];
    return !names.some((name) => includes(hashes, fnv1a(name)));
  };
}

function readIds(site: CrawledSite, page: Entry): Int32Array {
  const visits = site.crawl.visitsOf(page.id);
  const ids = [visits?.first, visits?.second].flatMap((visit) => visit?.doc?.ids ?? []);
  return new Int32Array(ids.map(fnv1a)).sort();
}

function includes(sorted: Int32Array, value: number): boolean {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] as number) < value) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === value;
}

function problemOf(site: CrawledSite, { page, fragment, referrers, isHandled }: Miss): TargetProblem {
  const name = site.nameOf(page.url);
  const caveat = site.rendered ? '' : ', unless a script adds it';
  return {
    targetId: page.id,
    url: new URL(`${page.url}#${fragment}`).href,
    referrers: [...referrers].sort(inReportOrder),
    message: `${name} has no element with the id "${fragment}"${caveat}.`,
    // A template that links to an id which it lacks does so on every page.
    cause: referrers.has(page)
      ? `Pages link to their own #${fragment} and lack it`
      : `${name} lacks ids that links name`,
    severity: isHandled ? 'info' : undefined,
    evidence: { fragment, page: page.url },
  };
}
