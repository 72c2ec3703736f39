import type { Baseline, PastPage } from '../../../model/baseline.js';
import { type Signature, sectionsIn, signatureKey } from '../../../model/content/signature.js';
import { groupBy } from '../../../util/group-by.js';
import type { CrawledSite } from '../crawled-site.js';
import type { Answered, Entry } from '../entries.js';

/** Pages that say no more, fetch no data and say the same are not pages of their own. */
const MAX_BARE_WORDS = 40;

const known = new WeakMap<CrawledSite, Map<Baseline, Set<Entry>>>();

/**
 * The pages that have given way to a notice since the baseline, whatever its words: pages that differed now show the
 * same short text, or a page that led on has become a short dead end under another name.
 */
export function replacedPages(site: CrawledSite, baseline: Baseline): Set<Entry> {
  const byBaseline = known.get(site) ?? new Map<Baseline, Set<Entry>>();
  const pages = byBaseline.get(baseline) ?? findReplaced(site, baseline);
  known.set(site, byBaseline.set(baseline, pages));
  return pages;
}

/** It was healthy in the baseline, and has the title and the first heading that it had. */
export function isUnchanged(page: Answered, baseline: Baseline): boolean {
  return pastOf(page, baseline)?.isHealthy === true && pastName(page, baseline) === nameNow(page, baseline);
}

function findReplaced(site: CrawledSite, baseline: Baseline): Set<Entry> {
  const brief = site.answered.filter(({ answer }) => answer.doc?.look !== undefined);
  const wasHealthy = (page: Answered) => pastOf(page, baseline)?.isHealthy === true;
  const replaced = new Set<Entry>();
  for (const alike of groupBy(brief, ({ answer }) => String(answer.doc?.look)).values()) {
    const changed = alike.filter((page) => !isUnchanged(page, baseline));
    const onceHealthy = changed.filter(wasHealthy);
    const isNotice =
      new Set(onceHealthy.map((page) => pastName(page, baseline))).size > 1 ||
      onceHealthy.some((page) => becameDeadEnd(site, page, baseline));
    // An old address that redirects to a page is that page.
    const broken = changed.filter((page) => pastOf(page, baseline)?.isBroken && site.landing(page) === page);
    // One healthy page that changed may have been edited. If a broken page now shows the same, both were replaced.
    const isNoRepair =
      onceHealthy.length > 0 || (broken.length > 1 && changed.length === alike.length && broken.every(isBare));
    for (const page of isNotice ? changed : isNoRepair ? broken : []) replaced.add(page);
  }
  return replaced;
}

function isBare({ answer: { doc, signature } }: Answered): boolean {
  return (doc?.words ?? 0) <= MAX_BARE_WORDS && !signature?.data.length;
}

function becameDeadEnd(site: CrawledSite, page: Answered, baseline: Baseline): boolean {
  const past = pastOf(page, baseline);
  if (!past?.leadsOn || past.title === page.answer.doc?.title) return false;
  const leadsOn = ({ kind, url }: { kind: string; url: string }) =>
    kind === 'anchor' && site.isCrawledOrigin(url) && new URL(url).pathname + new URL(url).hash !== '/';
  return !site.crawl.linksOf(site.landing(page).id).some(leadsOn);
}

function pastOf({ url }: Entry, { pages }: Baseline): PastPage | undefined {
  return pages?.[signatureKey(url)];
}

function pastName(page: Answered, baseline: Baseline): string {
  const signature = page.answer.signature && baseline.signatures?.[signatureKey(page.url)];
  return nameOf(pastOf(page, baseline)?.title, signature);
}

/** Headings count only if both crawls were rendered. */
function nameNow({ url, answer }: Answered, { signatures }: Baseline): string {
  return nameOf(answer.doc?.title, signatures?.[signatureKey(url)] && answer.signature);
}

function nameOf(title: string | null | undefined, signature?: Signature): string {
  const heading = signature && sectionsIn(signature).find((section) => section.heading)?.heading;
  return `${title ?? ''}\n${heading ?? ''}`;
}
