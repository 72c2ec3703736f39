import type { DataRequest } from '../../model/data-request.js';
import type { Fault, Trial, Untested } from '../../model/drill.js';
import type { Report } from '../../model/report.js';
import { endpointOf, endpointPath } from '../../model/requests/endpoint.js';
import type { SavedCrawl } from '../../model/saved-crawl.js';
import { learnTemplates } from '../../model/url/templates.js';
import type { Visit } from '../../model/visit.js';
import { whyUnseen } from '../site/seen/seen.js';
import { usageOf } from './usage.js';

export interface PlannedTrial extends Trial {
  /** The page as the crawl saw it. */
  crawled: Visit;
}

export interface Plan {
  trials: PlannedTrial[];
  /** Those for which no page of the template is fit. */
  leftOut: Untested[];
  /** The pages whose loading changes data. */
  changers: string[];
  /** How many templates make requests, and have no healthy page. */
  brokenTemplates: number;
}

export const BROKEN_BEFORE = 'the page was broken before any fault was made';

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
): Plan {
  const broken = new Set(findings.filter(({ severity }) => severity === 'error').map(({ url }) => url));
  const templateOf = learnTemplates([...crawl.targets()].filter(({ kind }) => kind === 'page').map(({ url }) => url));
  const counts = new Map<string, number>();
  const count = (key: string): number => counts.set(key, (counts.get(key) ?? 0) + 1).get(key) as number;
  const seen = Array.from(crawl.visits(), ({ first, second }) => second ?? first)
    .filter((visit) => visit.render && !whyUnseen(visit))
    .map((visit) => ({ visit, endpoints: [...endpointsOf(visit, isOwn).keys()] }))
    // The page with the most endpoints can stand for its whole template.
    .sort((a, b) => b.endpoints.length - a.endpoints.length || inOrder(a.visit, b.visit))
    .filter(({ visit }) => count(`page ${visit.finalUrl}`) === 1);
  const usedBy = usageOf(crawl, seen, templateOf);
  const calling = seen.filter(({ visit }) => visit.render?.requests.length);
  const healthy = calling.filter(({ visit }) => !broken.has(visit.url));
  const changers = new Set(pagesThatChangeData(healthy.map(({ visit }) => visit)));
  const trialsOf = (visit: Visit, endpoint: string): Trial[] => {
    const template = templateOf(visit.finalUrl);
    return faults.map((fault) => ({ endpoint, page: visit.url, template, usedBy: usedBy(template, endpoint), fault }));
  };
  const turnInTemplate = (visit: Visit, endpoint: string): number =>
    count(`pair ${templateOf(visit.finalUrl)} ${endpoint}`);

  const turns: PlannedTrial[][] = [];
  for (const { visit, endpoints } of healthy.filter(({ visit }) => !changers.has(visit.url))) {
    for (const endpoint of endpoints.filter((one) => turnInTemplate(visit, one) <= sample)) {
      const turn = count(`turn ${endpoint}`) - 1;
      turns[turn] ??= [];
      turns[turn].push(...trialsOf(visit, endpoint).map((trial) => ({ ...trial, crawled: visit })));
    }
  }
  const leftOut = calling.flatMap(({ visit, endpoints }) => {
    const reason = broken.has(visit.url) ? BROKEN_BEFORE : changers.has(visit.url) && 'loading the page changes data';
    if (!reason) return [];
    const untried = endpoints.filter((one) => turnInTemplate(visit, one) === 1);
    return untried.flatMap((endpoint) => trialsOf(visit, endpoint).map((trial) => ({ ...trial, reason })));
  });
  const templatesOf = (pages: typeof seen) => new Set(pages.map(({ visit }) => templateOf(visit.finalUrl))).size;
  const brokenTemplates = templatesOf(calling) - templatesOf(healthy);
  return { trials: turns.flat(), leftOut, changers: [...changers], brokenTemplates };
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
