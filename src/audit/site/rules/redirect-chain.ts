import type { SiteRule } from '../crawled-site.js';
import { evidenceOf, templateName } from '../links/link-status.js';
import { ownMoves } from '../links/redirects.js';

export const redirectChain: SiteRule<'redirect-chain'> = {
  id: 'redirect-chain',
  severity: 'warning',
  help: 'A URL of the site takes more than one redirect to arrive.',
  *check(site) {
    for (const { id, url, answer } of ownMoves(site)) {
      // Hops within another site are not this one's to mend.
      const hops = answer.redirects.filter((hop) => site.isFirstParty(hop.url));
      if (hops.length < 2) continue;
      const steps = answer.redirects.map(
        (hop) => `${site.nameOf(hop.url)} (${hop.byPage ? 'by the page' : hop.status})`,
      );
      yield {
        targetId: id,
        message: `${answer.redirects.length} redirects in a row: ${[...steps, site.nameOf(answer.finalUrl)].join(' -> ')}.`,
        cause: `${templateName(site, url)} redirects more than once`,
        evidence: evidenceOf(answer),
      };
    }
  },
};
