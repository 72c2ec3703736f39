import type { AssetKind } from '../../../model/link.js';
import type { Severity } from '../../../model/report.js';
import { failsIfNewWhen } from '../../rule.js';
import type { CrawledSite, SiteRule, TargetProblem } from '../crawled-site.js';
import type { Answered, Entry } from '../entries.js';
import { type AssetFailure, assetFailures, isOnlyStyle, isPageForFile } from '../links/assets.js';
import { causeOf, type LinkStatus, linkStatuses, linksThatAre, problemOf } from '../links/link-status.js';
import { isHostsScript, isOptionalScript } from '../links/optional-scripts.js';

const NOUNS: Record<AssetKind, string> = {
  image: 'image',
  script: 'script',
  style: 'style sheet',
  icon: 'icon',
  media: 'media file',
  font: 'font',
  meta: 'og:image',
};

const REFUSED_BY_PAGE = /Content Security Policy|integrity/i;

export const brokenResource: SiteRule<'broken-resource'> = {
  id: 'broken-resource',
  severity: 'error',
  help: "An image, script, style sheet, font or media file is missing or unusable. An icon, a tracker, or another site's file that the page can do without, is a warning.",
  *check(site) {
    const inBrowser = new Set<Entry>();
    for (const failure of assetFailures(site)) {
      inBrowser.add(failure.entry);
      const link = linkStatuses(site).get(failure.entry);
      if (!link || link.state === 'unverified') yield fromBrowser(site, failure);
    }
    for (const link of linksThatAre(site, 'dead', 'resource')) {
      yield fromStatus(site, { ...link, seenTwice: link.seenTwice || inBrowser.has(link.entry) });
    }
    for (const entry of site.answered) {
      if (!inBrowser.has(entry) && isPageForFile(site, entry)) yield fromStatus(site, pageForFile(site, entry));
    }
  },
};

function fromStatus(site: CrawledSite, link: LinkStatus): TargetProblem {
  const { entry } = link;
  const kind = site.graph.assetKindOf(entry) ?? 'image';
  const problem = problemOf(site, link, `The ${NOUNS[kind]} ${site.nameOf(entry.url)}`);
  const severity = severityOf(site, entry, kind) ?? problem.severity;
  const harmlessFault = failsIfNewWhen(kind === 'script' && site.isFirstParty(entry.url) && !isHostsScript(entry.url));
  const evidence = { kind, ...problem.evidence };
  return { ...problem, severity, evidence, requests: [entry.url], harmlessFault, isSeenTwice: link.seenTwice };
}

/** Set where a visitor loses little or nothing. */
function severityOf(site: CrawledSite, entry: Entry, kind: AssetKind): Severity | undefined {
  if (site.isUnseen(entry)) return 'info';
  if (kind === 'icon' || site.referrerShot(entry.id)?.isGone) return 'warning';
  if (!site.isFirstParty(entry.url)) return isOnlyStyle(site, entry) ? undefined : 'warning';
  return kind === 'script' && isOptionalScript(site, entry) ? 'warning' : undefined;
}

function pageForFile(site: CrawledSite, entry: Answered): LinkStatus {
  const seenTwice = entry.earlier !== undefined && isPageForFile(site, entry, entry.earlier);
  return { entry, role: 'resource', state: 'dead', phrase: 'is answered with an HTML page', seenTwice };
}

function fromBrowser(site: CrawledSite, { entry, kind, reason, pages, sightings }: AssetFailure): TargetProblem {
  const { id, url, answer } = entry;
  const phrase = `fails in the browser (${reason})`;
  return {
    targetId: id,
    referrers: pages,
    message: `The ${NOUNS[kind]} ${site.nameOf(url)} ${phrase}${sightings > 1 ? '' : ', seen only once'}.`,
    cause: causeOf(site, url, { phrase }),
    severity: severityOf(site, entry, kind) ?? (sightings > 1 ? undefined : 'warning'),
    evidence: { kind, reason, status: answer?.status, contentType: answer?.contentType },
    requests: [url],
    // The site's own policy or integrity check may refuse anybody's script.
    harmlessFault: failsIfNewWhen(
      kind === 'script' && (site.isFirstParty(url) || REFUSED_BY_PAGE.test(reason)) && !isHostsScript(url),
    ),
    isSeenTwice: sightings > 1,
  };
}
