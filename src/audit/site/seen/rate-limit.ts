import type { DataRequest } from '../../../model/data-request.js';
import { endpointOf } from '../../../model/requests/endpoint.js';
import type { SavedCrawl } from '../../../model/saved-crawl.js';
import type { PageProblem } from '../../rule.js';

/** When this many endpoints refuse at once, they share a rate limit. */
const ENDPOINTS_OF_ONE_LIMIT = 3;

/**
 * Of the pages that fail on a 429 which the crawl has brought about: the endpoint answered before, or several refuse
 * at once. One endpoint that refuses from the first request on does so for visitors too.
 */
export function throttledPageIds(
  crawl: SavedCrawl,
  problems: PageProblem[],
  isOwn: (url: string) => boolean,
): Set<number> {
  const isRefused = ({ status, url }: Pick<DataRequest, 'status' | 'url'>) => status === 429 && isOwn(url);
  const refused = new Map<number, string[]>();
  for (const targetId of new Set(problems.map((problem) => problem.targetId))) {
    const { first, second = first } = crawl.visitsOf(targetId) ?? {};
    const requests = second?.render?.requests.filter(isRefused) ?? [];
    const endpoints = requests.map((request) => endpointOf(request, second?.finalUrl ?? ''));
    if (endpoints.length > 0) refused.set(targetId, endpoints);
  }
  if (refused.size === 0) return new Set();

  const answered = new Set<string>();
  for (const { first } of crawl.visits()) {
    const requests = first.render?.requests.filter(({ outcome, url }) => outcome === 'ok' && isOwn(url)) ?? [];
    for (const request of requests) answered.add(endpointOf(request, first.finalUrl));
  }
  const isShared = answered.size > 0 && new Set([...refused.values()].flat()).size >= ENDPOINTS_OF_ONE_LIMIT;
  const isOurs = (endpoint: string) => isShared || answered.has(endpoint);
  return new Set([...refused].flatMap(([targetId, endpoints]) => (endpoints.some(isOurs) ? targetId : [])));
}
