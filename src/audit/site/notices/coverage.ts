import type { TemplateCount } from '../../../model/report.js';
import type { SkipReason } from '../../../model/target.js';
import { learnTemplates } from '../../../model/url/templates.js';
import { plural } from '../../../text/plural.js';
import type { CrawledSite } from '../crawled-site.js';
import { compareText } from '../entries.js';

/** A page that is skipped for one of these would have been opened by a longer crawl. */
const LIMITS: ReadonlySet<SkipReason | undefined> = new Set<SkipReason>([
  'max-pages',
  'max-depth',
  'path-limit',
  'sample',
  'max-errors',
  'max-time',
  'interrupted',
]);
const MAX_NAMED = 5;

/** How many pages of each template were opened and left, the largest first. */
export function coverageOf(site: CrawledSite): TemplateCount[] {
  return site.once(countByTemplate);
}

export function coverageNotice(site: CrawledSite): string | undefined {
  const all = coverageOf(site);
  const partial = all.filter(({ left }) => left > 0).sort((a, b) => b.left - a.left);
  if (!site.stopReason || partial.length === 0) return undefined;
  const seen = all.filter(({ opened }) => opened > 0).length;
  const named = partial.slice(0, MAX_NAMED).map((one) => `${one.template} (${one.opened} opened, ${one.left} left)`);
  const more = partial.length > MAX_NAMED ? `, and ${partial.length - MAX_NAMED} more in report.json` : '';
  return `Pages of ${seen} of ${plural(all.length, 'URL template')} were opened. Pages are left of ${named.join(', ')}${more}.`;
}

function countByTemplate(site: CrawledSite): TemplateCount[] {
  const pages = site.entries.filter(
    ({ action, kind, reason }) => action === 'crawl' || (kind === 'page' && LIMITS.has(reason)),
  );
  const menu = new Set(pages.flatMap(({ url, inNavigation }) => (inNavigation ? url : [])));
  const templateOf = learnTemplates(
    pages.map(({ url }) => url),
    menu,
  );
  const counts = new Map<string, TemplateCount>();
  for (const { url, answer } of pages) {
    const template = site.nameOf(templateOf(url));
    const count = counts.get(template) ?? { template, opened: 0, left: 0 };
    count[answer ? 'opened' : 'left']++;
    counts.set(template, count);
  }
  const size = ({ opened, left }: TemplateCount) => opened + left;
  return [...counts.values()].sort((a, b) => size(b) - size(a) || compareText(a.template, b.template));
}
