import type { SiteRule } from '../crawled-site.js';
import { linksThatAre, problemOf } from '../links/link-status.js';

export const redirectLoop: SiteRule<'redirect-loop'> = {
  id: 'redirect-loop',
  severity: 'error',
  help: 'The redirects from a URL never end.',
  check: (site) => linksThatAre(site, 'loop').map((link) => problemOf(site, link, site.nameOf(link.entry.url))),
};
