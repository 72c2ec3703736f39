import { type DataRequest, hasBrokenDown } from '../../../model/data-request.js';
import type { Experiment, SecondLoad } from '../../../model/follow-up.js';
import { endpointOf, looseKey } from '../../../model/requests/endpoint.js';
import type { SavedCrawl } from '../../../model/saved-crawl.js';
import type { Visit } from '../../../model/visit.js';
import type { AuditOptions } from '../../../options/schema.js';
import { judge } from '../decide/judge.js';
import { type Fault, findFaults } from '../measure/faults.js';
import { type Page, pageOf } from '../measure/page.js';
import { foundNoSession, isTracking } from '../measure/purpose.js';
import type { Norms } from '../norms/index.js';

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
  const doubtful = doubtfulFaults(visit, norms).map(({ request }) => request);
  if (doubtful.length === 0) return undefined;
  const failed = doubtful.filter(({ outcome, transport }) => outcome !== 'pending' && !transport);
  return { hold: [...new Set(failed.map(looseKey))], awaitsAnswers: doubtful.some(isOpen) };
}

/** Second loads of pages that look healthy, though a request of theirs failed or never answered. */
export function experimentLoads(crawl: SavedCrawl, norms: Norms, options: AuditOptions): SecondLoad[] {
  const byEndpoint = new Map<string, Trials>();
  for (const { targetId, first, second } of crawl.visits()) {
    const doubtful = doubtfulFaults(first, norms);
    if (doubtful.length === 0) continue;
    const errors = second ? judge(second, norms, options).filter(({ isError }) => isError) : [];
    for (const [endpoint, { request, isRoutine }] of new Map(
      doubtful.map((one) => [endpointOf(one.request, first.finalUrl, one.isOwn), one]),
    )) {
      const most = isRoutine || isOpen(request) ? TRIALS.routine : TRIALS.otherwise;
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
  return [...new Set(chosen.map(({ targetId }) => targetId))].map((targetId) => {
    const first = crawl.visitsOf(targetId)?.first as Visit;
    const load: SecondLoad = { kind: 'second-load', targetId, experiment: experimentFor(first, norms) };
    if (doubtfulFaults(first, norms).some(needsFullWait)) return load;
    return { ...load, isSettledBy: (quick) => verdictOn(quick, norms, options) === verdictOn(first, norms, options) };
  });
}

/** Silence takes time to prove, and a breakdown of the site's own is an error as soon as it has been seen twice. */
function needsFullWait({ request, isOwn }: Fault & { request: DataRequest }): boolean {
  return isOpen(request) || request.transport !== undefined || (isOwn && hasBrokenDown(request));
}

function verdictOn(visit: Visit, norms: Norms, options: AuditOptions): string | undefined {
  const problems = judge(visit, norms, { ...options, rules: {} });
  return (
    visit.render &&
    problems
      .map(({ rule, cause, isError }) => `${rule} ${cause} ${isError}`)
      .sort()
      .join('\n')
  );
}

function doubtfulFaults(visit: Visit, norms: Norms): (Fault & { request: DataRequest })[] {
  const page = pageOf(visit, norms);
  if (!page) return [];
  return findFaults(page).flatMap(({ request, ...fault }) =>
    request && fault.kind === 'request' && isWorthTrying(request, page) ? { ...fault, request } : [],
  );
}

function isWorthTrying(request: DataRequest, page: Page): boolean {
  const isOwn = page.isOwn(request.url);
  if (isOwn && hasBrokenDown(request)) return true;
  if (request.unread || (foundNoSession(request) && !page.norms.signedIn)) return false;
  // Another site's open connection is no part of the page, and the site's own socket is meant to stay open.
  return isOpen(request) ? isOwn && !request.transport : !isTracking(request);
}

function isOpen({ outcome }: DataRequest): boolean {
  return outcome === 'pending';
}
