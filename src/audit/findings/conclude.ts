import type { Cause, Finding, Severity } from '../../model/report.js';
import { plural } from '../../text/plural.js';
import { groupBy } from '../../util/group-by.js';
import { type CrawledSite, isPageFailure } from '../site/crawled-site.js';
import { compareText, inReportOrder } from '../site/entries.js';
import { cluesFor } from './clues.js';
import type { DraftFinding } from './drafts.js';
import { IMPACTS, impactOf } from './impact.js';
import { readPageCount } from './site-wide.js';

/** The drafts behind each finding, by its id. Only what most pages have has several. */
export type Members = Map<string, DraftFinding[]>;

const SEVERITIES: readonly Severity[] = ['error', 'warning', 'info'];
/** A fault on this many pages matters, however minor each page is. */
const WIDESPREAD_FINDINGS = 10;

/** The findings in the order of their causes, and the causes worst first. */
export function conclude(site: CrawledSite, members: Members): { findings: Finding[]; causes: Cause[] } {
  const findings = Array.from(members, ([id, drafts]) => {
    const first = drafts[0] as DraftFinding;
    return id === first.id ? findingOf(site, first) : siteWideFinding(site, id, drafts);
  });
  return byCause(findings);
}

export function byCause(findings: Finding[]): { findings: Finding[]; causes: Cause[] } {
  const groups = groupBy(findings, ({ cause }) => cause);
  const causes = [...groups.values()]
    .map((group) => causeOf(group.sort((a, b) => worstFirst(a, b) || compareText(a.url, b.url))))
    .sort((a, b) => worstFirst(a, b) || b.findingIds.length - a.findingIds.length || compareText(a.cause, b.cause));
  return { findings: causes.flatMap(({ cause }) => groups.get(cause) ?? []), causes };
}

function findingOf(site: CrawledSite, draft: DraftFinding): Finding {
  const { id, rule, level: severity, url, message, cause, signals, row, steps, reproduction } = draft;
  const target = site.entry(draft.targetId);
  const entry = url === target.url ? target : undefined;
  const referrers = draft.referrers ?? site.graph.referrers(target);
  const referrerScreenshot = entry && site.referrerShot(entry.id)?.screenshot;
  // A page that does not exist is as bad as any dead link, and no worse.
  const isBrokenPage =
    (isPageFailure(draft) && rule !== 'soft-404') || (severity === 'error' && 'obstacle' in draft.evidence);
  return {
    id,
    rule,
    severity,
    url,
    message,
    cause,
    ...cluesFor(site, draft),
    signals,
    row,
    steps,
    reproduction,
    referrers: referrers.map((page) => page.url),
    ...impactOf(site, { url, severity, entry, referrers, isBrokenPage }),
    screenshot: steps
      ? draft.screenshot
      : ((rule === 'broken-endpoint' ? target : entry)?.screenshot ?? referrerScreenshot),
    referrerScreenshot,
    newFault: draft.isNewFault,
    ignore: { rule, id },
  };
}

/** The page nearest the start stands for all. Which pages link to it says nothing about a fault of the whole site. */
function siteWideFinding(site: CrawledSite, id: string, drafts: DraftFinding[]): Finding {
  const pageOf = ({ targetId }: DraftFinding) => site.entry(targetId);
  const sorted = drafts.toSorted((a, b) => inReportOrder(pageOf(a), pageOf(b)));
  const shown = sorted.find((draft) => draft.isNewFault && draft.isSeenTwice) ?? sorted[0];
  const example = findingOf(site, shown as DraftFinding);
  const pages = [...new Set([shown as DraftFinding, ...sorted].map((draft) => site.landing(pageOf(draft)).url))];
  const share = `${pages.length.toLocaleString('en-US')} of ${plural(readPageCount(site), 'page')}`;
  return {
    ...example,
    id,
    message: `${example.message} Seen on ${share}.`,
    pages,
    referrers: [...new Set(sorted.flatMap(({ referrers = [] }) => referrers.map(({ url }) => url)))],
    impact: example.severity === 'error' ? 'high' : 'medium',
    impactReasons: [`on ${share}`],
    ignore: { rule: example.rule, id },
  };
}

function causeOf(findings: Finding[]): Cause {
  const { cause, rule, severity, impact } = findings[0] as Finding;
  const isWidespread = severity === 'error' && findings.length >= WIDESPREAD_FINDINGS;
  return { cause, rule, severity, impact: isWidespread ? 'high' : impact, findingIds: findings.map(({ id }) => id) };
}

export function worstFirst(a: Cause | Finding, b: Cause | Finding): number {
  return (
    SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) ||
    // Every other finding is in doubt once the session is gone.
    Number(b.rule === 'lost-session') - Number(a.rule === 'lost-session') ||
    IMPACTS.indexOf(a.impact) - IMPACTS.indexOf(b.impact)
  );
}
