import { isLoopback } from '../../../model/url/party.js';
import { plural } from '../../../text/plural.js';
import { groupBy } from '../../../util/group-by.js';
import { type CrawledSite, originOf } from '../crawled-site.js';

/** One link to another site's /about proves nothing. */
const MIN_SHARED_PATHS = 2;

/** For a crawl whose links to its own public address were taken for links to another site. */
export function publicAddressNotice(site: CrawledSite): string | undefined {
  const { startUrls, options, notices } = site.record;
  const start = new URL(startUrls[0] as string);
  if (options.siteUrl !== undefined || notices.some((text) => text.includes('--site-url'))) return undefined;
  const canonical = [...site.starts].map(({ answer }) => answer?.doc?.canonical).find(Boolean);
  const external = site.entries.filter(({ kind }) => kind === 'external');
  for (const [origin, entries] of groupBy(external, ({ url }) => originOf(url))) {
    const paths = entries.map(({ url }) => url.slice(origin.length)).filter((path) => path !== '/');
    const shared = paths.filter((path) => site.find(start.origin + path)?.answer?.doc);
    const isPublic =
      (canonical && originOf(canonical) === origin) ||
      (isLoopback(start.hostname) && shared.length >= MIN_SHARED_PATHS);
    if (isPublic) {
      return `${origin} may be this site's public address, but ${plural(entries.length, 'link')} to there counted as another site's. To check those against this site, add --site-url ${origin}.`;
    }
  }
  return undefined;
}
