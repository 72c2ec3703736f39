import { signatureKey } from '../../model/content/signature.js';
import { plural } from '../../text/plural.js';
import { groupBy } from '../../util/group-by.js';
import type { CrawledSite } from '../site/crawled-site.js';
import type { Entry } from '../site/entries.js';
import { type Unseen, whyTargetUnseen } from '../site/seen/seen.js';
import { ignoredUrlTest } from './ignore.js';
import type { Outcomes } from './outcomes.js';

type Gap = Unseen & { entry: Entry };

/** Any site may turn a crawler away from a page or two, and many keep most of their pages for members. */
const LARGE_SHARE = { pages: 3, withheld: 0.5, withSignIn: 0.8 };
/** Their findings say that pages went unseen, and so are no verdict on those pages. */
const WALL_RULES: ReadonlySet<string> = new Set(['site-not-reached', 'lost-session']);

/** Why the run cannot pass although nothing may fail it: a suspect was left unjudged, or too many pages unseen. */
export function whyInconclusive(site: CrawledSite, { findings, ignored }: Outcomes): string | undefined {
  const { record, baseline, options } = site;
  if (record.stopReason === 'server-gone') return 'The server stopped answering. Add --resume once it is back.';
  // An error is a verdict, and the user has given one on what is ignored or known.
  const settled = new Set([
    ...findings.flatMap(({ severity, rule, url }) => (severity === 'error' && !WALL_RULES.has(rule) ? url : [])),
    ...ignored.map(({ url }) => url),
  ]);
  const isIgnored = ignoredUrlTest(options);
  const isKnown = ({ url }: Entry) => baseline?.pages?.[signatureKey(url)]?.isBroken === true;
  const pages = site.entries.filter((entry) => (entry.answer ? entry.action === 'crawl' : isCutOff(site, entry)));
  const gaps = pages.flatMap((entry): Gap[] => {
    const unseen = whyTargetUnseen(site, entry);
    return unseen && !settled.has(entry.url) && !isIgnored(entry.url) ? [{ ...unseen, entry }] : [];
  });

  const suspects = gaps.filter(({ kind, entry }) => kind === 'suspect' && !isKnown(entry));
  if (suspects.length > 0) {
    const remedy = record.stopReason ? 'Add --resume to go on.' : 'Crawl fewer pages, or slower with --rate-limit.';
    return `${plural(suspects.length, 'page')} may be broken and could not be judged, ${example(suspects)}. ${remedy}`;
  }
  if (ignored.some(({ rule }) => WALL_RULES.has(rule))) return undefined;
  const unseen = gaps.filter(({ kind }) => kind !== 'skipped');
  const withheld = unseen.filter(({ kind }) => kind !== 'sign-in');
  const isLarge = (some: Gap[], share: number) =>
    some.length >= Math.max(1, Math.min(LARGE_SHARE.pages, pages.length), pages.length * share);
  // Whoever starts at a sign-in form and gets no further may have meant to check just that.
  const isMostlyPrivate = pages.length >= LARGE_SHARE.pages && isLarge(unseen, LARGE_SHARE.withSignIn);
  if (!isLarge(withheld, LARGE_SHARE.withheld) && !isMostlyPrivate) return undefined;
  const share = `${unseen.length.toLocaleString('en-US')} of ${plural(pages.length, 'page')}`;
  return `${share} could not be seen, ${example(unseen)}. Give the crawl access, or --exclude such pages.`;
}

function isCutOff({ record }: CrawledSite, { url }: Entry): boolean {
  return record.cutOff?.includes(url) === true;
}

/** Of the most frequent reason. */
function example(gaps: Gap[]): string {
  const [[{ entry, reason }]] = [...groupBy(gaps, (gap) => gap.reason).values()].sort(
    (a, b) => b.length - a.length,
  ) as [[Gap]];
  return `${gaps.length > 1 ? 'such as' : 'namely'} ${entry.url} (${reason})`;
}
