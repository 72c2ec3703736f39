import type { SiteRule } from '../crawled-site.js';
import { evidenceOf, templateName } from '../links/link-status.js';
import { droppedParameters, ownMoves } from '../links/redirects.js';

export const redirectDropsParams: SiteRule<'redirect-drops-params'> = {
  id: 'redirect-drops-params',
  severity: 'warning',
  help: 'A redirect within the site loses query parameters, other than tracking ones.',
  *check(site) {
    for (const { id, url, answer } of ownMoves(site)) {
      if (!site.isCrawledOrigin(answer.finalUrl)) continue;
      const dropped = droppedParameters(new URL(url), new URL(answer.finalUrl));
      if (dropped.length === 0) continue;
      yield {
        targetId: id,
        message: `${site.nameOf(url)} redirects to ${site.nameOf(answer.finalUrl)} and drops ${dropped.join(', ')}.`,
        cause: `The redirect from ${templateName(site, url)} drops parameters`,
        evidence: { dropped, ...evidenceOf(answer) },
      };
    }
  },
};
