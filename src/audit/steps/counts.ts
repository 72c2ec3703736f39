import { addAll, type ControlCounts, type ControlTally, CUT_OFF, LEFT_ALONE } from '../../model/control-counts.js';
import type { CrawledSite } from '../site/crawled-site.js';

/** Over all pages, so a control that ten pages share is found ten times. Undefined without --click. */
export function controlCountsOf(site: CrawledSite): ControlCounts | undefined {
  if (site.record.options.click !== true || !site.rendered) return undefined;
  const total: ControlTally = {};
  let links = 0;
  for (const { first, second, tried, arrival } of site.crawl.visits()) {
    const { doc } = second ?? first;
    addAll(total, doc?.unlisted);
    addAll(total, tried?.tally ?? { stopped: doc?.controls?.length ?? 0 });
    if (arrival?.steps.length) links++;
  }
  const among = (reasons: object): ControlTally =>
    Object.fromEntries(
      Object.entries(total)
        .filter(([name]) => name in reasons)
        .sort(),
    );
  const found = Object.values(total).reduce((sum, count) => sum + count, 0);
  return { found, pressed: total.pressed ?? 0, leftAlone: among(LEFT_ALONE), cutOff: among(CUT_OFF), links };
}
