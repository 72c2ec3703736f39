import type { SiteRule } from '../crawled-site.js';
import { isUnseen, linksThatAre, problemOf } from '../link-status.js';

export const brokenLink: SiteRule<'broken-link'> = {
  id: 'broken-link',
  severity: 'error',
  help: 'A link, a start URL or a sitemap entry leads to an error status, or to a host that is not there.',
  check: (site) =>
    linksThatAre(site, 'dead', 'link').map((link) => {
      const name = site.nameOf(link.entry.url);
      // A script may yet complete the address of a link that it keeps hidden.
      if (isUnseen(site, link.entry)) return problemOf(site, { ...link, mild: true }, `The hidden link to ${name}`);
      if (!link.entry.answer.isEmptyResult) return problemOf(site, link, name);
      return problemOf(site, { ...link, mild: true }, `The empty search result ${name}`);
    }),
};
