import type { SiteRule } from '../site.js';
import { problemOf, verdictsOf } from '../verdicts.js';

export const brokenLink: SiteRule<'broken-link'> = {
  id: 'broken-link',
  severity: 'error',
  help: 'A link, a start URL or a sitemap entry leads to an error status, or to a host that is not there.',
  check: (site) =>
    verdictsOf(site, 'dead', 'link').map((verdict) => problemOf(site, verdict, site.nameOf(verdict.entry.url))),
};
