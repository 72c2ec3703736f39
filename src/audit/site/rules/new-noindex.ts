import { signatureKey } from '../../../model/content/signature.js';
import { FACTS } from '../../../model/facts.js';
import type { SiteRule } from '../crawled-site.js';

export const newNoindex: SiteRule<'new-noindex'> = {
  id: 'new-noindex',
  severity: 'warning',
  help: 'The page tells search engines not to index it, and did not in the baseline.',
  *check({ baseline, healthyPages, rendered }) {
    // A script may add the tag.
    if (Number(baseline?.factsVersion ?? 0) < FACTS.faultIds || (rendered && !baseline?.rendered)) return;
    for (const { id, url, answer } of healthyPages) {
      const past = answer.doc?.noindex ? baseline?.pages?.[signatureKey(url)] : undefined;
      if (!past?.isHealthy || past.noindex) continue;
      const message = 'The page now says noindex, so search engines will drop it.';
      yield { targetId: id, message, cause: 'pages now say noindex', evidence: {} };
    }
  },
};
