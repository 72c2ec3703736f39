import type { ProbeRequest } from '../../../model/follow-up.js';
import type { Probe } from '../../../model/saved-crawl.js';
import { routeOf, routePath } from '../../../model/url/url.js';
import { plural } from '../../../text/plural.js';
import { pageSuspicion } from '../../page/index.js';
import type { CrawledSite } from '../crawled-site.js';
import { type Answered, compareText } from '../entries.js';
import { droppedParameters, parametersOf } from '../links/redirects.js';
import { faultIn } from '../links/response-fault.js';
import { type Template, templatesOf } from './templates.js';

/** A page with one parameter added, beside the plain page. */
export interface ParameterComparison {
  baseId: number;
  baseUrl: string;
  baseStatusCode: number | null;
  /** Such as `?page=2`. */
  variation: string;
  parameterizedUrl: string;
  finalUrl: string;
  statusCode: number | null;
  /** What went wrong that did not on the plain page, as in "answers 500 Internal Server Error". */
  newError?: string;
  softFailure: boolean;
  paramsDropped: boolean;
  unexpectedRedirect: boolean;
  hasIssue: boolean;
}

const VARIATIONS = ['test=1', 'page=2', 'filter=value'];
/** Pages of one template share their code, so a second sample is worth its cost only in a large one. */
const LARGE_TEMPLATE_PAGES = 10;
/** Keeps the audit to at most 1,200 page loads. */
const MAX_TEMPLATES = 200;

/** The probes that the store lacks. Only pages that work without the parameter are tried with it. */
export function parameterProbes(site: CrawledSite): ProbeRequest[] {
  const made = new Set(probesOf(site).map(({ url }) => url));
  return templatesOf(site)
    .slice(0, MAX_TEMPLATES)
    .flatMap(sampleOf)
    .flatMap(({ id, answer }) => variantsOf(answer.finalUrl).map((url) => ({ url, baseId: id })))
    .filter(({ url }) => !made.has(url))
    .map((probe) => ({ kind: 'probe', purpose: 'parameter', ...probe }));
}

export function compareParameters(site: CrawledSite): ParameterComparison[] {
  return probesOf(site)
    .filter(({ baseId, visit }) => site.isHealthy(site.entry(baseId)) && !(visit.stoppedBy && !visit.redirects.length))
    .map((probe) => compare(site, probe))
    .sort((a, b) => compareText(a.parameterizedUrl, b.parameterizedUrl));
}

export function unsampledNotice(site: CrawledSite): string | undefined {
  const count = templatesOf(site).length - MAX_TEMPLATES;
  if (count <= 0) return undefined;
  return `The parameter audit tried the ${MAX_TEMPLATES} largest URL templates and left out ${plural(count, 'other')}.`;
}

function probesOf(site: CrawledSite): Probe[] {
  return site.crawl.probes().filter(({ purpose }) => purpose === 'parameter');
}

function sampleOf({ pages }: Template): Answered[] {
  const plain = pages.filter(({ answer }) => !answer.finalUrl.includes('?'));
  const candidates = plain.length > 0 ? plain : pages;
  const last = candidates.length >= LARGE_TEMPLATE_PAGES ? candidates.slice(-1) : [];
  return [...candidates.slice(0, 1), ...last];
}

/** The URL has no plain fragment, so what is appended goes to its query, or to that of its hash route. */
function variantsOf(url: string): string[] {
  const parsed = new URL(url);
  const taken = new Set(parametersOf(parsed).map(([name]) => name));
  const separator = (routeOf(parsed) || parsed.search).includes('?') ? '&' : '?';
  return VARIATIONS.filter((pair) => !taken.has(pair.split('=')[0] as string)).map((pair) => url + separator + pair);
}

function compare(site: CrawledSite, { baseId, url, visit }: Probe): ParameterComparison {
  const { url: baseUrl, answer: base } = site.entry(baseId) as Answered;
  const [asked, final] = [new URL(url), new URL(visit.finalUrl)];
  const pair = url.slice(base.finalUrl.length + 1);
  const fault = faultIn(visit, true);
  // The plain page was let in, so a refusal is the parameter's doing. A rate limit is the crawl's.
  const newError = visit.status === 429 ? undefined : fault?.phrase;
  const softFailure = !fault && pageSuspicion(visit, site.options) !== undefined && !wasSuspect(site, baseId);
  const paramsDropped = droppedParameters(asked, final).includes(pair.split('=')[0] as string);
  const unexpectedRedirect = placeOf(final) !== placeOf(asked) && (paramsDropped || !isBelow(final, asked));
  return {
    baseId,
    baseUrl,
    baseStatusCode: base.status,
    variation: `?${pair}`,
    parameterizedUrl: url,
    finalUrl: visit.finalUrl,
    statusCode: visit.status,
    newError,
    softFailure,
    paramsDropped,
    unexpectedRedirect,
    hasIssue: newError !== undefined || softFailure || paramsDropped || unexpectedRedirect,
  };
}

/** A page that always throws a harmless exception, say, does not do so because of the parameter. */
function wasSuspect(site: CrawledSite, id: number): boolean {
  const visits = site.crawl.visitsOf(id);
  return visits !== undefined && pageSuspicion(visits.second ?? visits.first, site.options) !== undefined;
}

function placeOf(url: URL): string {
  return url.origin + routePath(url).replace(/\/$/, '');
}

/** As /blog/page/2 is, which /blog?page=2 may rightly lead to. */
function isBelow(url: URL, parent: URL): boolean {
  return placeOf(url).startsWith(`${placeOf(parent)}/`);
}
