import type { Audited } from '../../../audit/audited.js';
import { parameterAudit, patternAudit } from '../../../audit/index.js';
import { originOf } from '../../../audit/site/crawled-site.js';
import type { Occurrence } from '../../../model/occurrence.js';
import { jsonText } from '../../helpers/json-text.js';
import { occurrenceOf, resolutionOf, sources } from '../../helpers/occurrences.js';
import { Places } from '../../helpers/places.js';
import { countsOf, optionsOf } from './crawl.js';
import { impactAudit } from './impact.js';
import { redirectEntry, redirectSummary, softFailureAudit, tally, type UsedUrl, urlEntry } from './sections.js';

/** What a client of the HTTP API sent along with its URL. */
export interface AuditRequest {
  /** Narrows the pattern audit to URLs that contain it. By default, the option `patternFilter`. */
  patternMatchFilter?: string;
  /** Echoed over the options that the saved crawl implies. */
  options?: Record<string, unknown>;
}

/** The result that Cat Crawler gives its clients. The lists of occurrences are read from the store as they are written. */
export function auditJson(audited: Audited, request: AuditRequest = {}): Iterable<string> {
  const { patternMatchFilter = audited.options.patternFilter ?? '', options } = request;
  const places = new Places(audited);
  const used = usedUrls(places);
  const urls = [...used.values()].filter(({ place, resolution }) => place.page || resolution.blockedByRobots);
  function* rows<Row>(shape: (row: Occurrence, url: UsedUrl) => Row, wanted = (_: UsedUrl) => true): Iterable<Row> {
    if (![...used.values()].some(wanted)) return;
    for (const [{ id }, source] of sources(places)) {
      const url = used.get(id) as UsedUrl;
      if (wanted(url)) yield shape(occurrenceOf(source, url.resolution), url);
    }
  }

  const [startUrl = ''] = audited.report.startUrls;
  const summary = auditSummary([...used.values()]);
  const redirects = redirectSummary([...used.values()]);
  const softFailures = softFailureAudit(urls);
  const parameters = parameterSection(audited);
  const impact = impactAudit(urls);
  return jsonText({
    startUrl,
    origin: originOf(startUrl),
    counts: countsOf(audited, places, urls.length),
    options: { ...optionsOf(audited), patternMatchFilter, ...options },
    urls: urls.map(urlEntry),
    audit: { summary, entries: rows((row) => row) },
    redirectAudit: { summary: redirects, entries: rows(redirectEntry) },
    softFailureAudit: softFailures,
    parameterAudit: parameters,
    patternAudit: patternSection(audited, urls, patternMatchFilter.trim()),
    impactAudit: impact,
    issueReport: {
      brokenUrls: rows(
        (row) => row,
        ({ resolution }) => resolution.classification === 'broken',
      ),
      redirectIssues: rows(redirectEntry, ({ hasRedirectIssue }) => hasRedirectIssue),
      parameterHandlingIssues: parameters.entries.filter(({ hasIssue }) => hasIssue),
      softFailures: softFailures.entries.map((entry) => ({ ...entry, reasons: entry.softFailureReasons })),
      impactAnalysis: impact.entries,
      summary: {
        brokenUrls: summary.broken,
        redirectIssues: redirects.issues,
        parameterHandlingIssues: parameters.summary.inconsistencies,
        softFailures: softFailures.summary.total,
        impactIssues: impact.summary.total,
      },
    },
  });
}

/** By target id, in the report's order. */
function usedUrls(places: Places): Map<number, UsedUrl> {
  const counts = new Map<number, number>();
  for (const [{ id }] of sources(places)) counts.set(id, (counts.get(id) ?? 0) + 1);
  const used = new Map<number, UsedUrl>();
  for (const place of places.all) {
    const occurrenceCount = counts.get(place.id) ?? 0;
    if (occurrenceCount === 0 && !place.page?.crawled) continue;
    const hasRedirectIssue = place.findings.some(({ rule }) => rule.startsWith('redirect-'));
    used.set(place.id, { place, resolution: resolutionOf(place), occurrenceCount, hasRedirectIssue });
  }
  return used;
}

function auditSummary(urls: UsedUrl[]) {
  const is = (wanted: Occurrence['classification']) => (url: UsedUrl) => url.resolution.classification === wanted;
  const tests = {
    valid: is('valid'),
    broken: is('broken'),
    redirectIssues: is('redirect_issue'),
    softFailures: is('soft_failure'),
    unverified: is('unverified'),
  };
  return tally(urls, tests, ({ occurrenceCount }) => occurrenceCount);
}

function parameterSection({ crawl, options }: Audited) {
  const comparisons = crawl.probes().some(({ purpose }) => purpose === 'parameter')
    ? parameterAudit(crawl, options)
    : [];
  const entries = comparisons.map(({ baseId, variation, ...entry }) => ({
    ...entry,
    variation: variation.replace(/^\?/, ''),
    paramsPreserved: !entry.paramsDropped,
  }));
  const summary = tally(entries, {
    inconsistencies: ({ hasIssue }) => hasIssue,
    httpErrors: ({ statusCode }) => (statusCode ?? 0) >= 400,
    paramsDropped: ({ paramsDropped }) => paramsDropped,
    unexpectedRedirects: ({ unexpectedRedirect }) => unexpectedRedirect,
  });
  return { summary, entries };
}

function patternSection({ crawl, options }: Audited, urls: UsedUrl[], filter: string): object {
  const lists = patternAudit(crawl, options, filter);
  const pages = urls.filter(({ place }) => place.kind === 'page');
  const extent = {
    filterApplied: filter,
    totalUrls: pages.length,
    filteredUrls: pages.filter(({ place }) => place.url.includes(filter)).length,
  };
  const lengths = Object.entries(lists).map(([name, list]) => [name, list.length]);
  return { summary: { ...extent, ...Object.fromEntries(lengths) }, ...extent, ...lists };
}
