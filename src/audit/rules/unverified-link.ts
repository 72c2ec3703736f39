import { assetFailures } from '../assets.js';
import { sessionOf } from '../session.js';
import type { SiteRule } from '../site.js';
import { evidenceOf, problemOf, verdicts, verdictsOf } from '../verdicts.js';

export const unverifiedLink: SiteRule<'unverified-link'> = {
  id: 'unverified-link',
  severity: 'info',
  help: 'A link could not be checked: a bot wall, a sign-in, a rate limit, a time-out, or no network.',
  *check(site) {
    const failedInBrowser = new Set(assetFailures(site).map(({ entry }) => entry));
    for (const verdict of verdictsOf(site, 'unverified')) {
      if (!failedInBrowser.has(verdict.entry)) yield problemOf(site, verdict, site.nameOf(verdict.entry.url));
    }
    const { turnedAway, isLost } = sessionOf(site);
    for (const entry of isLost ? [] : turnedAway) {
      if (verdicts(site).has(entry)) continue;
      yield {
        targetId: entry.id,
        message: `${site.nameOf(entry.url)} redirects to a sign-in page, although the crawl is signed in.`,
        cause: 'Pages ask for another sign-in',
        evidence: evidenceOf(entry.answer),
      };
    }
  },
};
