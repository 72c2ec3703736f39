import { audit, suspicionOf } from '../audit/index.js';
import { failsGate } from '../model/gate.js';
import type { Exception } from '../model/render.js';
import type { Finding } from '../model/report.js';
import type { SavedCrawl, SavedLink } from '../model/saved-crawl.js';
import type { Target } from '../model/target.js';
import { firstPartyTest } from '../model/url/party.js';
import { pageUrl, urlKey } from '../model/url/url.js';
import type { Pointer } from '../model/view.js';
import type { Outcome } from '../model/visit.js';
import type { AuditOptions } from '../options/schema.js';

export interface Health {
  findings: Finding[];
  /** Those that fail the assertion. */
  failing: Finding[];
  /** What a screenshot should outline. */
  pointer?: Pointer;
}

const PAGE_ID = 1;

/** Audits one page as a crawl of that page alone. */
export function healthOf(
  outcome: Outcome,
  options: AuditOptions,
  followsStep: (exception: Exception) => boolean,
): Health {
  // A crawl that is turned away cannot tell what a visitor would get. A test is the visitor.
  const rules = { 'unverified-link': 'error', ...options.rules } as const;
  const isOwn = ({ source }: Exception): boolean => !source || firstPartyTest([outcome.visit.url])(new URL(source));
  const findings = audit(crawlOf(outcome), { ...options, rules }).report.findings.map((finding): Finding => {
    // A step that threw did not do its work, however intact the page looks.
    const exception = finding.evidence.exception as Exception | undefined;
    const failedStep = exception && !(finding.rule in options.rules) && followsStep(exception) && isOwn(exception);
    return failedStep ? { ...finding, severity: 'error' } : finding;
  });
  const failing = findings.filter((finding) => failsGate(finding, options.failOn));
  const [worst] = failing;
  const isAsset = worst?.rule === 'broken-resource';
  const pointer: Pointer | undefined = isAsset
    ? { to: 'link', value: worst.url }
    : suspicionOf(outcome.visit, options)?.pointer;
  return { findings, failing, pointer };
}

/** The test's page cannot be loaded again, so its one reading stands for both loads. Links are not followed. */
function crawlOf({ visit, links }: Outcome): SavedCrawl {
  const url = pageUrl(new URL(visit.url));
  const failed = visit.render?.failedAssets.map((asset) => asset.url) ?? [];
  const targets = [url, ...failed].map(targetOf);
  const ids = new Map(targets.map(({ key, id }) => [key, id]));
  const saved = links.flatMap((link): SavedLink[] => {
    const to = ids.get(urlKey(new URL(link.url)));
    return to === undefined ? [] : [{ ...link, to }];
  });
  const first = { ...visit, url, finalUrl: url };
  const visits = { targetId: PAGE_ID, first, second: first };
  const record = { startUrls: [url], roots: [url], options: {}, startedAt: new Date().toISOString(), notices: [] };
  return {
    record: () => ({ ...record, durationMs: visit.durationMs, sitemapsRead: false, signedIn: false }),
    targets: () => targets,
    visits: () => [visits],
    visitsOf: (id) => (id === PAGE_ID ? visits : undefined),
    links: () => [{ from: PAGE_ID, links: saved }],
    linksOf: (id) => (id === PAGE_ID ? saved : []),
    probes: () => [],
    referrerShots: () => [],
  };
}

function targetOf(url: string, index: number): Target {
  const role =
    index === 0 ? ({ kind: 'page', action: 'crawl' } as const) : ({ kind: 'resource', action: 'check' } as const);
  return { id: PAGE_ID + index, key: urlKey(new URL(url)), url, depth: Math.min(index, 1), inSitemap: false, ...role };
}
