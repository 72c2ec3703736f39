import type { Severity } from '../model/report.js';
import type { SavedCrawl } from '../model/saved-crawl.js';
import type { Target } from '../model/target.js';
import type { AuditOptions } from '../options/schema.js';
import type { Audited } from './audited.js';
import { compare } from './findings/baseline.js';
import { whyInconclusive } from './findings/inconclusive.js';
import { listLinks, listSkipped, unopenedNotice } from './findings/listing.js';
import { unseenNotice } from './findings/new-faults.js';
import { noticesOf } from './findings/notices.js';
import { outcomesOf } from './findings/outcomes.js';
import { sourceMapNotice } from './findings/source-maps.js';
import { attachTraces, examplesOf } from './findings/traces.js';
import { listWrites } from './findings/writes.js';
import { CrawledSite } from './site/crawled-site.js';
import { coverageOf } from './site/notices/coverage.js';
import { compareParameters, type ParameterComparison } from './site/patterns/parameters.js';
import { auditPatterns, type PatternAudit, patternGroups } from './site/patterns/url-patterns.js';
import { controlCountsOf } from './steps/counts.js';

export { followUps, suspicionOf, throttlingOf } from './follow-ups.js';

/** The verdict on a saved crawl. It needs no browser and no network. */
export function audit(crawl: SavedCrawl, options: AuditOptions, baseline = crawl.record().baseline): Audited {
  const site = new CrawledSite(crawl, options, baseline);
  const outcomes = outcomesOf(site);
  const { findings, causes, pages, ignoredCount, ignoreNotices } = outcomes;
  attachTraces(site, findings);
  const compared = baseline && compare(site, baseline, outcomes);
  const skipped = listSkipped(site);
  const { stopReason, record } = site;
  const countPages = (kind: Target['kind']) => pages.filter((page) => page.kind === kind).length;
  const countFindings = (severity: Severity) => findings.filter((finding) => finding.severity === severity).length;
  return {
    report: {
      schemaVersion: 1,
      startUrls: record.startUrls,
      complete: stopReason === undefined,
      stopReason,
      summary: {
        pages: countPages('page'),
        resources: countPages('resource'),
        external: countPages('external'),
        links: site.graph.linkCount,
        skipped: skipped.length,
        errors: countFindings('error'),
        warnings: countFindings('warning'),
        infos: countFindings('info'),
        ignored: ignoredCount,
        rendered: site.rendered,
        signedIn: record.signedIn || undefined,
        controls: controlCountsOf(site),
        inconclusive: whyInconclusive(site, outcomes),
        factsVersion: record.factsVersion,
        startedAt: record.startedAt,
        durationMs: record.durationMs,
      },
      notices: [
        ...noticesOf(site),
        ...unopenedNotice(site, pages),
        ...sourceMapNotice(site, compared?.findings ?? findings),
        ...unseenNotice(outcomes.members),
        ...ignoreNotices,
      ],
      baseline: compared?.baseline,
      causes,
      findings: compared?.findings ?? findings,
      pages,
      skipped,
      writes: listWrites(site),
      templates: coverageOf(site),
    },
    links: () => listLinks(site),
    crawl,
    options,
    patternGroups: () => patternGroups(site),
    parameters: () => compareParameters(site),
  };
}

/** One page for each cause, worst first. */
export function pagesToTrace(crawl: SavedCrawl, options: AuditOptions): string[] {
  const site = new CrawledSite(crawl, options);
  return [...new Set(examplesOf(site, outcomesOf(site).findings).map(({ page }) => page))];
}

/** The groups of URLs by structure, and their faults. `filter` narrows them to URLs that contain it. */
export function patternAudit(crawl: SavedCrawl, options: AuditOptions, filter?: string): PatternAudit {
  return auditPatterns(new CrawledSite(crawl, options), filter);
}

/** Every parameter that was tried, whether or not it did harm. */
export function parameterAudit(crawl: SavedCrawl, options: AuditOptions): ParameterComparison[] {
  return compareParameters(new CrawledSite(crawl, options));
}
