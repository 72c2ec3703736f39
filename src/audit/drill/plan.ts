import type { Fault, Trial } from '../../model/drill.js';
import { endpointOf, endpointPath } from '../../model/endpoint.js';
import type { Report } from '../../model/report.js';
import type { SavedCrawl } from '../../model/saved-crawl.js';
import { learnTemplates } from '../../model/templates.js';
import type { DataRequest, Visit } from '../../model/visit.js';

export interface PlannedTrial extends Trial {
  /** The page as the crawl saw it. */
  crawled: Visit;
}

type IsOwn = (url: string) => boolean;

/** The answered requests of a page, by endpoint. */
export function endpointsOf({ render, finalUrl }: Visit, isOwn: IsOwn): Map<string, DataRequest[]> {
  const endpoints = new Map<string, DataRequest[]>();
  for (const request of render?.requests ?? []) {
    if (request.outcome !== 'ok' || request.transport || request.prefetch) continue;
    const endpoint = endpointOf(request, finalUrl, isOwn(request.url));
    if (!endpoints.get(endpoint)?.push(request)) endpoints.set(endpoint, [request]);
  }
  return endpoints;
}

/**
 * Up to `sample` healthy pages for each template and endpoint. Every endpoint has its first turn before any has its
 * second, so that a drill that is cut short has tried as many as it could.
 */
export function planTrials(
  crawl: SavedCrawl,
  { findings }: Pick<Report, 'findings'>,
  { faults, sample, isOwn }: { faults: Fault[]; sample: number; isOwn: IsOwn },
): { plan: PlannedTrial[]; changers: string[] } {
  const broken = new Set(findings.filter(({ severity }) => severity === 'error').map(({ url }) => url));
  const templateOf = learnTemplates([...crawl.targets()].filter(({ kind }) => kind === 'page').map(({ url }) => url));
  const healthy = Array.from(crawl.visits(), ({ first, second }) => second ?? first).filter(
    ({ url, render }) => render?.requests.length && !broken.has(url),
  );
  const changers = pagesThatChangeData(healthy);
  const visits = healthy
    .filter(({ url }) => !changers.includes(url))
    .map((visit) => ({ visit, endpoints: [...endpointsOf(visit, isOwn).keys()] }))
    // The page with the most endpoints can stand for its whole template.
    .sort((a, b) => b.endpoints.length - a.endpoints.length || inOrder(a.visit, b.visit));
  const counts = new Map<string, number>();
  const count = (key: string): number => counts.set(key, (counts.get(key) ?? 0) + 1).get(key) as number;
  const turns: PlannedTrial[][] = [];
  for (const { visit, endpoints } of visits) {
    if (count(`page ${visit.finalUrl}`) > 1) continue;
    const template = templateOf(visit.finalUrl);
    for (const endpoint of endpoints.filter((one) => count(`pair ${template} ${one}`) <= sample)) {
      const turn = count(`turn ${endpoint}`) - 1;
      turns[turn] ??= [];
      turns[turn].push(...faults.map((fault) => ({ endpoint, page: visit.url, template, fault, crawled: visit })));
    }
  }
  return { plan: turns.flat(), changers };
}

/** A drill loads a page many times. What most pages send, such as a token's renewal, is part of any visit. */
function pagesThatChangeData(visits: Visit[]): string[] {
  const changesOf = ({ writes = [] }: Visit): string[] =>
    writes.flatMap(({ method, url, operation }) =>
      method !== 'POST' || operation ? (operation ?? `${method} ${endpointPath(url, false)}`) : [],
    );
  const pagesBy = new Map<string, number>();
  for (const change of visits.flatMap((visit) => [...new Set(changesOf(visit))])) {
    pagesBy.set(change, (pagesBy.get(change) ?? 0) + 1);
  }
  const isOwnChange = (change: string): boolean => (pagesBy.get(change) as number) * 2 <= visits.length;
  return visits.filter((visit) => changesOf(visit).some(isOwnChange)).map(({ url }) => url);
}

/** A page's own address comes before one that redirects to it. */
function inOrder(a: Visit, b: Visit): number {
  return a.redirects.length - b.redirects.length || a.url.localeCompare(b.url, 'en', { numeric: true });
}
