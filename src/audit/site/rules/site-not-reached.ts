import { plural } from '../../../text/plural.js';
import type { SiteRule } from '../crawled-site.js';
import { evidenceOf } from '../links/link-status.js';
import { type Wall, wallOf } from '../seen/wall.js';

const MAX_LISTED_PAGES = 20;

const WALLS: Record<Wall['kind'], { name: string; fix: string }> = {
  consent: { name: 'a consent page', fix: 'Answer it with --consent, or save an answer for --storage-state.' },
  challenge: { name: 'a bot challenge', fix: 'Let the crawler through, for example by a --header.' },
  'sign-in': { name: 'a sign-in page', fix: 'Sign in with --storage-state, --header or --basic-auth.' },
  other: {
    name: 'one and the same page',
    fix: 'If it stands in the way, pass it in a browser and save that for --storage-state.',
  },
};

export const siteNotReached: SiteRule<'site-not-reached'> = {
  id: 'site-not-reached',
  severity: 'error',
  help: 'The crawl only ever saw one page in place of the site, such as a consent page, a sign-in or a bot challenge.',
  *check(site) {
    const wall = wallOf(site);
    if (!wall) return;
    const { start, pages, kind } = wall;
    const { finalUrl, doc } = start.answer;
    const where = `${doc?.title ? `"${doc.title}" ` : ''}at ${site.nameOf(finalUrl).replace(/\?.*/, '')}`;
    const often = pages.length > 1 ? `, for ${plural(pages.length, 'address', 'addresses')}` : '';
    yield {
      targetId: start.id,
      message: `The crawl saw only ${WALLS[kind].name} in place of the site (${where}${often}). ${WALLS[kind].fix}`,
      cause: 'The site was not reached',
      evidence: {
        ...evidenceOf(start.answer),
        count: pages.length,
        pages: pages.slice(0, MAX_LISTED_PAGES).map(({ url }) => url),
      },
    };
  },
};
