import type { CrawledSite, SiteRule } from '../crawled-site.js';
import type { Entry } from '../entries.js';
import { Use } from '../graph.js';
import { sessionOf } from '../seen/sign-in.js';

export const orphanPage: SiteRule<'orphan-page'> = {
  id: 'orphan-page',
  severity: 'info',
  help: 'A page is in the sitemap, and no page links to it. Applied only to a complete crawl.',
  *check(site) {
    const listed = site.healthyPages.filter(({ inSitemap }) => inSitemap);
    if (listed.length === 0 || site.stopReason || sessionOf(site).isLost) return;
    const reached = reachedUrls(site);
    for (const { id, url, answer } of listed) {
      if (reached.has(answer.finalUrl)) continue;
      yield {
        targetId: id,
        message: `${site.nameOf(url)} is in the sitemap, but no crawled page links to it.`,
        cause: 'Pages in the sitemap are linked from nowhere',
        evidence: { inSitemap: true },
      };
    }
  },
};

/** By final URL, since a link to a redirect is a link to where it ends. */
function reachedUrls(site: CrawledSite): Set<string | undefined> {
  const isLinked = (entry: Entry) =>
    site.graph.referrers(entry, Use.link | Use.form).some((page) => page !== site.landing(entry));
  const reached = site.answered.filter((entry) => site.starts.has(entry) || isLinked(entry));
  return new Set(reached.map((entry) => site.landing(entry).answer?.finalUrl));
}
