import type { DrillReport } from '../../model/drill.js';
import { plural } from '../../text/plural.js';

export interface Gaps {
  /** Why each trial that was begun came to nothing, and each kind of page was unfit for one. */
  reasons: string[];
  /** Why the crawl that came first vouches for little. */
  ofCrawl?: string;
}

/** Up to here, a page or two that changed under the drill leave its verdict standing. */
const LARGE_SHARE = 0.5;

/** Why the drill cannot pass, whatever its outcomes are. */
export function whyInconclusive(
  { results, untested }: Pick<DrillReport, 'results' | 'untested'>,
  { reasons, ofCrawl }: Gaps,
): string | undefined {
  const reason = mostFrequent(reasons) ?? untested[0]?.reason;
  if (results.length === 0) {
    if (reason === undefined && ofCrawl) return `Nothing was drilled. ${ofCrawl}`;
    return `Nothing was drilled: ${reason ?? 'no page called an endpoint with fetch or XMLHttpRequest'}.`;
  }
  const all = results.length + reasons.length;
  if (reasons.length < all * LARGE_SHARE) return ofCrawl;
  return `${reasons.length} of ${plural(all, 'trial')} could not be made. Most often, ${reason}.`;
}

function mostFrequent(texts: string[]): string | undefined {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  return [...counts].sort(([a, m], [b, n]) => n - m || a.localeCompare(b, 'en'))[0]?.[0];
}
