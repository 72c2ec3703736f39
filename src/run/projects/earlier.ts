import type { Part } from '../../audit/projects/part.js';
import type { Earlier } from '../../model/earlier.js';
import type { ReportPage } from '../../model/report.js';
import type { SavedCrawl } from '../../model/saved-crawl.js';
import type { SkipReason } from '../../model/target.js';

/** A later project opens up to this many pages of each template, and in all at most this share of the first one's. */
const SAMPLE = { perTemplate: 3, share: 0.25, anyway: 30 };
/** So many pages that were broken are opened beside the sample, to tell whether all projects share their fault. */
const MAX_BROKEN = 20;
const LIMITS: ReadonlySet<SkipReason> = new Set<SkipReason>(['max-pages', 'max-time', 'sample']);

/** What the projects so far spare the next one, and with `samples`, the --sample that it takes of their pages. */
export function earlierOf(parts: Part[], samples: boolean): { earlier: Earlier; sample?: number } {
  const checked = new Map<string, [SavedCrawl, number]>();
  for (const { crawl } of parts) {
    for (const { id, url, kind, action } of crawl.targets()) {
      if (kind === 'external' && action === 'check') checked.set(url, [crawl, id]);
    }
  }
  const answerOf: Earlier['answerOf'] = (url) => {
    const [crawl, id = 0] = checked.get(url) ?? [];
    return crawl?.visitsOf(id);
  };
  const [first] = parts;
  if (!first || !samples) return { earlier: { answerOf } };
  const covered = coveredBy(parts);
  const opened = first.report.pages.filter(({ crawled }) => crawled).length;
  const maxPages = Math.max(SAMPLE.anyway, Math.floor(opened * SAMPLE.share));
  const each = Math.floor(maxPages / (first.report.templates?.length || 1));
  return {
    earlier: { answerOf, sampling: { isCovered: (url) => covered.has(url), maxPages } },
    sample: Math.max(1, Math.min(SAMPLE.perTemplate, each)),
  };
}

/** The pages that some project has seen, or could have but for a limit. */
function coveredBy(parts: Part[]): Set<string> {
  const pages = parts.flatMap(({ report }) => report.pages.filter(({ kind }) => kind === 'page'));
  const isBroken = ({ classification, status }: ReportPage) =>
    classification === 'soft_failure' || (status ?? 500) >= 500;
  const broken = new Set(
    pages
      .filter(isBroken)
      .slice(0, MAX_BROKEN)
      .map(({ url }) => url),
  );
  // A page that sends one visitor elsewhere may let the next one in.
  const wasShown = ({ url, finalUrl, crawled, unseen }: ReportPage) => crawled && !unseen && finalUrl.startsWith(url);
  return new Set([
    ...pages.flatMap((page) => ((wasShown(page) || isBroken(page)) && !broken.has(page.url) ? page.url : [])),
    ...parts.flatMap(({ report }) => report.skipped.flatMap(({ url, reason }) => (LIMITS.has(reason) ? url : []))),
  ]);
}
