import type { AssetKind } from '../../model/visit.js';
import { type AssetFailure, assetFailures, isPageForFile } from '../assets.js';
import type { Answered, Entry } from '../entries.js';
import type { Found, Site, SiteRule } from '../site.js';
import { causeOf, problemOf, type Verdict, verdicts, verdictsOf } from '../verdicts.js';

const NOUNS: Record<AssetKind, string> = {
  image: 'image',
  script: 'script',
  style: 'style sheet',
  icon: 'icon',
  media: 'media file',
  font: 'font',
};

export const brokenResource: SiteRule<'broken-resource'> = {
  id: 'broken-resource',
  severity: 'error',
  help: "An image, script, style sheet, font or media file is missing or unusable. A third party's is a warning.",
  *check(site) {
    const inBrowser = new Set<Entry>();
    for (const failure of assetFailures(site)) {
      inBrowser.add(failure.entry);
      const verdict = verdicts(site).get(failure.entry);
      if (!verdict || verdict.verdict === 'unverified') yield fromBrowser(site, failure);
    }
    for (const verdict of verdictsOf(site, 'dead', 'resource')) {
      yield fromStatus(site, { ...verdict, seenTwice: verdict.seenTwice || inBrowser.has(verdict.entry) });
    }
    for (const entry of site.answered) {
      if (!inBrowser.has(entry) && isPageForFile(site, entry)) yield fromStatus(site, pageForFile(site, entry));
    }
  },
};

function fromStatus(site: Site, verdict: Verdict): Found {
  const { entry } = verdict;
  const kind = site.graph.assetKindOf(entry) ?? 'image';
  const mild = verdict.mild || !site.isFirstParty(entry.url);
  const problem = problemOf(site, { ...verdict, mild }, `The ${NOUNS[kind]} ${site.nameOf(entry.url)}`);
  return { ...problem, evidence: { kind, ...problem.evidence }, requests: [entry.url] };
}

function pageForFile(site: Site, entry: Answered): Verdict {
  const seenTwice = entry.earlier !== undefined && isPageForFile(site, entry, entry.earlier);
  return { entry, role: 'resource', verdict: 'dead', phrase: 'is answered with an HTML page', seenTwice };
}

function fromBrowser(site: Site, { entry, kind, reason, pages, sightings }: AssetFailure): Found {
  const { id, url, answer } = entry;
  const phrase = `fails in the browser (${reason})`;
  return {
    targetId: id,
    referrers: pages,
    message: `The ${NOUNS[kind]} ${site.nameOf(url)} ${phrase}${sightings > 1 ? '' : ', seen only once'}.`,
    cause: causeOf(site, url, { phrase }),
    severity: sightings > 1 && site.isFirstParty(url) ? undefined : 'warning',
    evidence: { kind, reason, status: answer?.status, contentType: answer?.contentType },
    requests: [url],
  };
}
