import { plural } from '../../../text/plural.js';
import type { SiteRule } from '../crawled-site.js';
import { evidenceOf } from '../links/link-status.js';
import { sessionOf } from '../seen/sign-in.js';

const MAX_LISTED_PAGES = 20;

export const lostSession: SiteRule<'lost-session'> = {
  id: 'lost-session',
  severity: 'error',
  help: 'A signed-in crawl was asked to sign in on its start page, or on a run of pages.',
  *check(site) {
    const { turnedAway, isLost } = sessionOf(site);
    const [first] = turnedAway;
    if (!isLost || !first) return;
    yield {
      targetId: first.id,
      message: `The session was lost or never valid: ${plural(turnedAway.size, 'page')} asked for a sign-in and went unchecked.`,
      cause: 'The session was lost',
      evidence: {
        ...evidenceOf(first.answer),
        count: turnedAway.size,
        pages: [...turnedAway].slice(0, MAX_LISTED_PAGES).map(({ url }) => url),
      },
    };
  },
};
