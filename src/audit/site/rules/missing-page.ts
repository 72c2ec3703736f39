import type { Baseline } from '../../../model/baseline.js';
import { signatureKey } from '../../../model/content/signature.js';
import { learnTemplates } from '../../../model/url/templates.js';
import { type CrawledSite, originOf, type SiteRule, type TargetProblem } from '../crawled-site.js';
import type { Entry } from '../entries.js';
import { whyTargetUnseen } from '../seen/seen.js';

export const missingPage: SiteRule<'missing-page'> = {
  id: 'missing-page',
  severity: 'warning',
  help: 'The baseline had this page, and no link or sitemap leads to it any more.',
  check(site) {
    const { baseline, record, stopReason, rendered } = site;
    const isLike = baseline?.rendered === rendered && (baseline.signedIn ?? false) === record.signedIn;
    return isLike && baseline.pages && !stopReason ? missingPages(site, baseline.pages) : [];
  },
};

function missingPages(site: CrawledSite, pages: NonNullable<Baseline['pages']>): TargetProblem[] {
  const [start] = site.starts;
  const origins = [...new Set(site.record.roots.map(originOf))];
  const origin = origins[0] as string;
  const entryAt = (key: string): Entry | undefined => origins.map((one) => site.find(one + key)).find(Boolean);
  const landings = new Set(site.answered.map(({ answer }) => signatureKey(answer.finalUrl)));
  const absent = new Set(Object.keys(pages).filter((key) => !entryAt(key) && !landings.has(key)));
  if (!start || absent.size === 0) return [];

  // The page that led to it was read in full, or has gone too. Pages are listed nearest first.
  const gone = new Set<string>();
  for (const key of absent) {
    const { from, behindClick } = pages[key] ?? {};
    const referrer = from === undefined ? start : entryAt(from);
    const wasLookedFor =
      from === undefined
        ? site.record.options.sitemap !== false && hasSameStart(site, pages)
        : !behindClick || site.record.options.click;
    if (wasLookedFor && (referrer ? wasRead(site, referrer) : gone.has(from as string))) gone.add(key);
  }

  // Where pages of the same template have come, the site only has other records.
  const newPages = site.healthyPages.map(({ url }) => signatureKey(url)).filter((key) => !(key in pages));
  const templateOf = learnTemplates([...Object.keys(pages), ...newPages].map((key) => origin + key));
  const renewed = new Set(newPages.map((key) => templateOf(origin + key)));
  return [...gone].flatMap((key) => {
    const { isHealthy, landsOn, from, title } = pages[key] ?? {};
    const [url, template] = [origin + key, templateOf(origin + key)];
    if (!isHealthy || landsOn || renewed.has(template)) return [];
    const referrer = from === undefined ? undefined : entryAt(from);
    return {
      targetId: start.id,
      url,
      message: `Nothing leads to ${site.nameOf(url)} any more${from ? `. In the baseline, ${from} did` : ', though the baseline had it'}.`,
      cause: `nothing leads to ${site.nameOf(template)} any more`,
      evidence: { title },
      referrers: referrer ? [referrer] : [],
    };
  });
}

function hasSameStart({ record }: CrawledSite, pages: NonNullable<Baseline['pages']>): boolean {
  return signatureKey(record.startUrls[0] as string) === Object.keys(pages)[0];
}

function wasRead(site: CrawledSite, entry: Entry): boolean {
  const page = site.landing(entry);
  return site.isHealthy(page) && !whyTargetUnseen(site, entry) && !page.answer?.doc?.truncated?.includes('links');
}
