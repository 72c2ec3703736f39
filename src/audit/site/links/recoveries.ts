import type { PageProblem } from '../../rule.js';
import type { CrawledSite } from '../crawled-site.js';
import { causeOf, evidenceOf, faultOf, roleOf } from './link-status.js';

/** The site's own URLs that were dead on the first request and fine on the second. */
export function* recoveries(site: CrawledSite): Iterable<PageProblem> {
  for (const entry of site.answered) {
    const { earlier, answer, url } = entry;
    if (!earlier || !site.isCrawledOrigin(earlier.finalUrl) || faultOf(site, answer)) continue;
    const fault = faultOf(site, earlier, roleOf(site, entry));
    if (!fault || fault.state === 'unverified') continue;
    const phrase = `sometimes ${fault.phrase}`;
    yield {
      rule: 'flaky',
      targetId: entry.id,
      message: `${site.nameOf(url)} ${phrase}: it failed once and worked when asked again.`,
      cause: causeOf(site, url, { ...fault, phrase }),
      evidence: evidenceOf(earlier),
      requests: [url],
    };
  }
}
