import type { SavedCrawl } from '../../model/saved-crawl.js';
import type { SkipReason } from '../../model/target.js';
import type { TemplateOf } from '../../model/url/templates.js';
import type { Visit } from '../../model/visit.js';

/** The page would have been opened, but for a limit. */
const LIMITS: ReadonlySet<SkipReason | undefined> = new Set<SkipReason | undefined>([
  undefined,
  'sample',
  'path-limit',
  'max-pages',
  'max-depth',
  'max-errors',
  'max-time',
  'interrupted',
]);

/**
 * How many pages of a template use an endpoint. Those that were found and not opened are taken to use it as often as
 * those that were `seen`.
 */
export function usageOf(
  crawl: SavedCrawl,
  seen: { visit: Visit; endpoints: string[] }[],
  templateOf: TemplateOf,
): (template: string, endpoint: string) => number {
  const counts = new Map<string, number>();
  const countOf = (key: string): number => counts.get(key) ?? 0;
  const count = (key: string): unknown => counts.set(key, countOf(key) + 1);
  for (const { visit, endpoints } of seen) {
    const template = templateOf(visit.finalUrl);
    count(`seen ${template}`);
    for (const endpoint of endpoints) count(`using ${template} ${endpoint}`);
  }
  const landings = new Set(seen.map(({ visit }) => visit.finalUrl));
  for (const { id, url, kind, action, reason } of crawl.targets()) {
    if (kind !== 'page' || action === 'check' || !LIMITS.has(reason) || landings.has(url)) continue;
    if (action === 'skip' || !crawl.visitsOf(id)) count(`unopened ${templateOf(url)}`);
  }
  return (template, endpoint) => {
    const using = countOf(`using ${template} ${endpoint}`);
    return using + Math.round((countOf(`unopened ${template}`) * using) / countOf(`seen ${template}`));
  };
}
