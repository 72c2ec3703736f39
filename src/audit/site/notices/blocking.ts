import { LOADED_ANYWAY } from '../../../model/target.js';
import { plural } from '../../../text/plural.js';
import type { CrawledSite } from '../crawled-site.js';
import { Use } from '../graph.js';

/** What --block and --exclude did that the user may not expect. */
export function blockingNotices(site: CrawledSite): string[] {
  const unjudged = site.answered.filter(({ id }) => site.blockedPageIds.has(id));
  const loaded = site.entries.filter(
    (entry) => entry.detail === LOADED_ANYWAY || (entry.reason === 'excluded' && site.graph.has(entry, Use.loaded)),
  );
  return [
    unjudged[0] &&
      `--block may be why ${plural(unjudged.length, 'page')} did not work, starting with ${unjudged[0].url}. Such pages are unverified.`,
    loaded[0] &&
      `Pages still loaded ${plural(loaded.length, 'file')} that --exclude matches, starting with ${loaded[0].url}. --block stops that.`,
  ].filter((notice) => notice !== undefined);
}
