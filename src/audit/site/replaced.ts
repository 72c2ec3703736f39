import type { Baseline, PastPage } from '../../model/baseline.js';
import { type Signature, sectionsIn, signatureKey } from '../../model/signature.js';
import type { CrawledSite } from './crawled-site.js';
import type { Answered, Entry } from './entries.js';
import { groupBy } from './group-by.js';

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
  const changed = site.answered.filter((page) => page.answer.doc?.look !== undefined && !isUnchanged(page, baseline));
  const wasHealthy = (page: Answered) => pastOf(page, baseline)?.isHealthy === true;
  const replaced = new Set(changed.filter((page) => wasHealthy(page) && becameDeadEnd(site, page, baseline)));
  for (const alike of groupBy(changed, ({ answer }) => String(answer.doc?.look)).values()) {
    const names = new Set(alike.filter(wasHealthy).map((page) => pastName(page, baseline)));
    // One healthy page that changed may have been edited. That a broken one shows the same is no sign of a repair.
    const isNotice = names.size > 1 || alike.some((page) => replaced.has(page));
    const doubted = isNotice ? alike : names.size > 0 ? alike.filter((page) => !wasHealthy(page)) : [];
    // An old address that redirects to a page is that page.
    const isAlias = (page: Answered) => !isNotice && site.landing(page) !== page;
    for (const page of doubted) if (!isAlias(page)) replaced.add(page);
  }
  return replaced;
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
