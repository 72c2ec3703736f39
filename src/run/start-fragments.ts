import type { Examiner } from '../crawl/examiner.js';
import { changeOf } from '../crawl/frontier/drawn.js';
import type { CrawlPolicy } from '../crawl/politeness/policy.js';
import { bareFragmentOf, decoded, pageUrl } from '../model/url/url.js';
import { isSuccess, type Visit } from '../model/visit.js';

/** The start URLs as they are requested. A fragment such as `#charts` stays if it draws other content. */
export async function startAddresses(urls: URL[], examiner: Examiner, policy: CrawlPolicy): Promise<string[]> {
  const look = async (url: string) => (await examiner.firstLook({ url, action: 'crawl', depth: 0 })).visit;
  const plainLoads = new Map<string, Visit[]>();
  const addressOf = async (url: URL): Promise<string> => {
    const [plain, fragment] = [pageUrl(url), bareFragmentOf(url.href)];
    if (!fragment) return plain;
    await policy.rulesOf(url);
    if (policy.scope.decide({ url, via: 'start', depth: 0 }).action !== 'crawl') return plain;
    const visit = await look(plain + fragment);
    if (!isSuccess(visit.status)) return plain;
    const namesElement = visit.doc?.ids.includes(decoded(fragment.slice(1))) && !visit.doc.hiddenIds;
    if (namesElement && !visit.doc?.hearsHash) return plain;
    if (!plainLoads.has(plain)) plainLoads.set(plain, [await look(plain), await look(plain)]);
    const change = changeOf(visit, plainLoads.get(plain) as Visit[]);
    // Scrolling to an element may load a little more.
    return change === 'screen' || (change === 'addition' && !namesElement) ? plain + fragment : plain;
  };
  const addresses = new Set<string>();
  for (const url of urls) addresses.add(await addressOf(url));
  return [...addresses];
}
