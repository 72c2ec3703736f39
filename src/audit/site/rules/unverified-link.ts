import type { SiteRule } from '../crawled-site.js';
import { assetFailures } from '../links/assets.js';
import { evidenceOf, linkStatuses, linksThatAre, problemOf } from '../links/link-status.js';
import { sessionOf } from '../seen/sign-in.js';

export const unverifiedLink: SiteRule<'unverified-link'> = {
  id: 'unverified-link',
  severity: 'info',
  help: 'A link could not be checked: a bot wall, a sign-in, a rate limit, a time-out, or no network.',
  *check(site) {
    const failedInBrowser = new Set(assetFailures(site).map(({ entry }) => entry));
    for (const link of linksThatAre(site, 'unverified')) {
      if (!failedInBrowser.has(link.entry)) yield problemOf(site, link, site.nameOf(link.entry.url));
    }
    const { turnedAway, isLost } = sessionOf(site);
    for (const entry of isLost ? [] : turnedAway) {
      if (linkStatuses(site).has(entry)) continue;
      yield {
        targetId: entry.id,
        message: `${site.nameOf(entry.url)} redirects to a sign-in page, although the crawl is signed in.`,
        cause: 'Pages ask for another sign-in',
        evidence: evidenceOf(entry.answer),
      };
    }
  },
};
