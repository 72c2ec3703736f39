import type { Cause, Finding, ReportPage } from '../../model/report.js';
import { groupBy } from '../../util/group-by.js';
import type { CrawledSite } from '../site/crawled-site.js';
import { conclude, type Members } from './conclude.js';
import { type DraftFinding, draftFindings } from './drafts.js';
import { applyIgnore } from './ignore.js';
import { listPages } from './listing.js';
import { withNewFaults } from './new-faults.js';
import { listedIdTest } from './site-wide.js';

/** What the rules and the configuration make of a crawl, before its findings are marked as new or known. */
export interface Outcomes {
  findings: Finding[];
  causes: Cause[];
  members: Members;
  pages: ReportPage[];
  ignored: DraftFinding[];
  /** Counted as findings are: a warning of the whole site once. */
  ignoredCount: number;
  ignoreNotices: string[];
}

export function outcomesOf(site: CrawledSite): Outcomes {
  const drafts = withNewFaults(site, draftFindings(site));
  const { kept, ignored, notices } = applyIgnore(drafts, site.options);
  const listedId = listedIdTest(site, drafts);
  const members = groupBy(kept, listedId);
  return {
    ...conclude(site, members),
    members,
    pages: listPages(site, kept),
    ignored,
    ignoredCount: new Set(ignored.map(listedId)).size,
    ignoreNotices: notices,
  };
}
