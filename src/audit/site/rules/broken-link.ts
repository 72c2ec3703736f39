import type { SiteRule } from '../crawled-site.js';
import { linksThatAre, problemOf } from '../link-status.js';

export const brokenLink: SiteRule<'broken-link'> = {
  id: 'broken-link',
  severity: 'error',
  help: 'A link, a start URL or a sitemap entry leads to an error status, or to a host that is not there.',
  check: (site) => linksThatAre(site, 'dead', 'link').map((link) => problemOf(site, link, site.nameOf(link.entry.url))),
};
