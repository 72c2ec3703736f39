import { isLoopback } from '../../../model/url/party.js';
import type { CrawledSite, SiteRule, TargetProblem } from '../crawled-site.js';
import type { Answered } from '../entries.js';
import { type LinkStatus, linksThatAre, problemOf } from '../links/link-status.js';

/** These stand for the reader's own machine or domain. */
const PLACEHOLDER_HOST = /^0\.0\.0\.0$|(^|\.)example(\.(com|net|org))?$|\.local$/;

export const brokenLink: SiteRule<'broken-link'> = {
  id: 'broken-link',
  severity: 'error',
  help: 'A link, a start URL, a sitemap entry, or a canonical, hreflang or og:image URL leads to an error status, or to a host that is not there.',
  check: (site) =>
    linksThatAre(site, 'dead', 'link').map((link) => {
      const name = site.nameOf(link.entry.url);
      if (site.graph.isOnlyDeclared(link.entry)) return declaredProblem(site, link, name);
      const excused = excusedName(site, link.entry, name);
      return problemOf(site, excused ? { ...link, mild: true } : link, excused ?? name);
    }),
};

/** On another host it may be this site's public address, where a page that is being added has yet to arrive. */
function declaredProblem(site: CrawledSite, link: LinkStatus, name: string): TargetProblem {
  const mild = link.mild || !site.isCrawledOrigin(link.entry.url);
  return problemOf(site, { ...link, mild }, `The ${site.graph.sampleLink(link.entry)?.text} link to ${name}`);
}

/** What to call a dead address that no visitor runs into. */
function excusedName(site: CrawledSite, entry: Answered, name: string): string | undefined {
  // A script may yet complete the address of a link that it keeps hidden.
  if (site.isUnseen(entry)) return `The hidden or disabled link to ${name}`;
  if (isForReader(site, entry)) return `The example address ${name}`;
  if (entry.answer.isEmptyResult) return `The empty search result ${name}`;
  const isRouted = entry.answer.status === 404 && site.referrerShot(entry.id)?.isRouted;
  return isRouted ? `A click stays inside the app, but in a new tab ${name}` : undefined;
}

/** A guide spells out where its reader's own server will be. A link with other words has leaked from a developer's. */
function isForReader(site: CrawledSite, entry: Answered): boolean {
  const { hostname } = new URL(entry.url);
  if (site.isCrawledOrigin(entry.url) || !(isLoopback(hostname) || PLACEHOLDER_HOST.test(hostname))) return false;
  const links = site.graph
    .referrers(entry)
    .flatMap(({ id }) => site.crawl.linksOf(id).filter(({ to }) => to === entry.id));
  return links.length > 0 && links.every(({ text }) => text.toLowerCase().includes(hostname));
}
