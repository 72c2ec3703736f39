import type { Audited } from '../../audit/audited.js';
import type { Classification } from '../../model/report.js';
import { firstPartyTest } from '../../model/url/party.js';
import type { ViewerCause, ViewerData, ViewerFinding, ViewerPage } from '../../model/viewer-data.js';
import { LIMITS, type Limits, Listing, viewerPage } from './listing.js';
import type { Streamed } from './page.js';
import { timelineOf } from './timeline.js';

type Report = Audited['report'];

/** Any other page has a finding, unless that is ignored. */
const HEALTHY: Classification[] = ['valid', 'unverified'];

/** What the viewer shows. Its lists can be read once, in the order of their names here: `jsonPieces` does so. */
export function viewerData(
  audited: Audited,
  limits = LIMITS,
  listing = new Listing(audited, limits),
): Streamed<ViewerData> {
  const { startUrls, complete, stopReason, summary, notices, baseline, skipped, findings } = audited.report;
  const causes = causesWithin(audited.report, limits.findings);
  const patterns = audited.patternGroups();
  if (findings.length > limits.findings)
    listing.omit(limits.findings, findings.length, 'finding', 'the worst of each cause');
  if (skipped.length > limits.urls) listing.omit(limits.urls, skipped.length, 'skipped URL', 'the first by address');
  if (patterns.length > limits.patterns) {
    listing.omissions.push(`The pattern audit shows the ${limits.patterns} largest of ${patterns.length} patterns.`);
  }
  return {
    startUrls,
    projects: audited.report.projects,
    complete,
    stopReason,
    summary,
    notices,
    baseline,
    causes,
    findings: findingsOf(audited.report, causes, limits),
    skipped: skipped.slice(0, limits.urls),
    writes: audited.report.writes?.slice(0, limits.urls),
    patterns: patterns.slice(0, limits.patterns),
    parameters: audited.parameters(),
    pages: pagesOf(audited, listing, limits),
    links: listing.links(),
    omissions: listing.omissions,
  };
}

/** Of too many findings, each cause keeps an equal share, so that a large cause does not hide the others. */
function causesWithin({ causes, findings }: Report, limit: number): ViewerCause[] {
  const share = findings.length <= limit ? limit : Math.max(1, Math.floor(limit / causes.length));
  return causes.slice(0, limit).map((cause) => ({
    ...cause,
    findingIds: cause.findingIds.slice(0, share),
    findingCount: cause.findingIds.length,
  }));
}

function* findingsOf({ findings }: Report, causes: ViewerCause[], limits: Limits): Iterable<ViewerFinding> {
  const kept = new Set(causes.flatMap(({ findingIds }) => findingIds));
  for (const finding of findings) {
    if (!kept.has(finding.id)) continue;
    const { referrers } = finding;
    yield { ...finding, referrers: referrers.slice(0, limits.referrersPerFinding), referrerCount: referrers.length };
  }
}

function* pagesOf({ crawl, report }: Audited, listing: Listing, limits: Limits): Iterable<ViewerPage> {
  const { frames = {}, roots } = crawl.record();
  const isOwn = firstPartyTest(roots);
  let room = limits.requests;
  for (const { id, page, findings } of listing.listed) {
    const wantsRequests = page.wait !== undefined && (room > 0 || findings.length > 0);
    const visits = wantsRequests ? crawl.visitsOf(id) : undefined;
    const render = visits?.second?.render ?? visits?.first.render;
    const requests = render?.requests ?? [];
    room -= requests.length;
    const shown = viewerPage(page);
    if (report.summary.ignored > 0 && findings.length === 0 && !HEALTHY.includes(page.classification))
      shown.isIgnored = true;
    if (requests.length > 0) {
      shown.requests = requests.map(({ url, method, operation, status, outcome, detail }) => {
        return { url, method, operation, status, outcome, detail };
      });
    }
    // A warning of the whole site would give every page one.
    const hasOwnFinding = findings.some(({ url, severity }) => url === page.url && severity !== 'info');
    const timeline = render && hasOwnFinding ? timelineOf(render, frames, isOwn) : [];
    if (timeline.length > 0) shown.timeline = timeline;
    yield shown;
  }
  if (room <= 0) {
    const most = limits.requests.toLocaleString('en-US');
    listing.omissions.push(`After the first ${most} data requests, only those of pages with findings are listed.`);
  }
}
