import { plural } from '../../../text/plural.js';
import type { CrawledSite, TargetProblem } from '../crawled-site.js';

/** One finding in place of one for each page that a server which went away could not serve. */
export function* serverGone(site: CrawledSite): Iterable<TargetProblem & { rule: string }> {
  const [start] = site.starts;
  if (site.stopReason !== 'server-gone' || !start) return;
  const count = site.entries.filter(({ reason }) => reason === 'server-gone').length;
  yield {
    rule: 'site-not-reached',
    targetId: start.id,
    key: 'server-gone',
    message: `The server stopped answering during the crawl and did not come back, which left ${plural(count, 'URL')} unchecked. Start it, and add --resume.`,
    cause: 'The server stopped answering',
    evidence: { count },
    referrers: [],
  };
}
