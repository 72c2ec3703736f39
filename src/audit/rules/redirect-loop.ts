import type { SiteRule } from '../site.js';
import { problemOf, verdictsOf } from '../verdicts.js';

export const redirectLoop: SiteRule<'redirect-loop'> = {
  id: 'redirect-loop',
  severity: 'error',
  help: 'The redirects from a URL never end.',
  check: (site) => verdictsOf(site, 'loop').map((verdict) => problemOf(site, verdict, site.nameOf(verdict.entry.url))),
};
