import { endpointOf, looseKey } from '../../model/endpoint.js';
import type { Experiment, SecondLoad } from '../../model/follow-up.js';
import type { SavedCrawl } from '../../model/saved-crawl.js';
import type { DataRequest, Visit } from '../../model/visit.js';
import type { AuditOptions } from '../../options/schema.js';
import { purposeOf } from './endpoints.js';
import { failuresOf, isOutOfReach, isRoutine } from './failures.js';
import { judge } from './judge.js';
import type { Norms } from './norms.js';
import { type Page, pageOf } from './page.js';

// A failure that seems harmless may have been answered by a toast that has gone, or by a plausible empty state.

/** On how many pages an endpoint is tried before it is taken for harmless. One that does harm is tried on all. */
const TRIALS = { routine: 2, otherwise: 10 };

interface Trials {
  done: number;
  most: number;
  didHarm: boolean;
  untried: { targetId: number; url: string }[];
}

export function experimentFor(visit: Visit, norms: Norms): Experiment | undefined {
  const page = pageOf(visit, norms, []);
  const doubtful = page ? doubtfulRequests(page) : [];
  if (doubtful.length === 0) return undefined;
  const failed = doubtful.filter(({ outcome, transport }) => outcome !== 'pending' && !transport);
  return { hold: [...new Set(failed.map(looseKey))], awaitsAnswers: doubtful.some(isOpen) };
}

/** Second loads of pages that look healthy, though a request of theirs failed or never answered. */
export function openQuestions(crawl: SavedCrawl, norms: Norms, options: AuditOptions): SecondLoad[] {
  const byEndpoint = new Map<string, Trials>();
  for (const { targetId, first, second } of crawl.visits()) {
    const page = pageOf(first, norms, []);
    if (!page) continue;
    const doubtful = doubtfulRequests(page);
    const errors = second && doubtful.length > 0 ? judge(second, norms, options).filter(({ isError }) => isError) : [];
    for (const [endpoint, request] of new Map(
      doubtful.map((one) => [endpointOf(one, first.finalUrl, page.isOwn(one.url)), one]),
    )) {
      const most = isRoutine(request, page) || isOpen(request) ? TRIALS.routine : TRIALS.otherwise;
      const trials = byEndpoint.get(endpoint) ?? { done: 0, most, didHarm: false, untried: [] };
      byEndpoint.set(endpoint, trials);
      trials.didHarm ||= errors.some(({ key }) => key === endpoint);
      if (second) trials.done++;
      else trials.untried.push({ targetId, url: first.url });
    }
  }
  const chosen = [...byEndpoint.values()].flatMap(({ done, most, didHarm, untried }) =>
    untried.sort((a, b) => (a.url < b.url ? -1 : 1)).slice(0, didHarm ? undefined : Math.max(0, most - done)),
  );
  return [...new Set(chosen.map(({ targetId }) => targetId))].map((targetId) => ({
    kind: 'second-load',
    targetId,
    experiment: experimentFor(crawl.visitsOf(targetId)?.first as Visit, norms),
  }));
}

function doubtfulRequests(page: Page): DataRequest[] {
  return failuresOf(page).filter((request) => {
    if (request.unread || isOutOfReach(request.url, request.detail, page)) return false;
    if (isOpen(request)) return page.isOwn(request.url) && !request.transport;
    return purposeOf(request) !== 'session' || page.norms.signedIn;
  });
}

function isOpen({ outcome }: DataRequest): boolean {
  return outcome === 'pending';
}
