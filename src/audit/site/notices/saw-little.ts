import { plural } from '../../../text/plural.js';
import type { CrawledSite } from '../crawled-site.js';

/** An application has more screens than this. */
const FEW_PAGES = 5;

/** For a crawl that ran out of links after very few pages, which have at least as many controls. */
export function sawLittleNotice(site: CrawledSite): string | undefined {
  if (site.stopReason || !site.rendered) return undefined;
  const read = site.answered.filter(({ answer }) => answer.doc);
  const screens = new Set(read.map(({ answer }) => answer.finalUrl.replace(/\?[^#]*/g, ''))).size;
  if (screens > FEW_PAGES) return undefined;
  const controls = read.reduce(
    (most, { id }) => Math.max(most, site.crawl.visitsOf(id)?.first.doc?.controlCount ?? 0),
    0,
  );
  if (controls < Math.max(screens, 1)) return undefined;
  const advice =
    site.record.options.click === true
      ? 'Even --click found no more, so give any other routes as start URLs.'
      : 'If there are more screens, add --click, or give them as start URLs.';
  return `The crawl saw little: ${plural(screens, 'page')}, with ${plural(controls, 'control')} besides the links. ${advice}`;
}
