import { withoutLanguage } from '../../../model/url/language.js';
import { decoded, pathTemplate, routeOf, routePath, segmentsOf, spelledAsRoute } from '../../../model/url/url.js';
import { groupBy } from '../../../util/group-by.js';
import type { CrawledSite } from '../crawled-site.js';
import { type Answered, compareText } from '../entries.js';

/** Pages whose URLs have one structure, such as /blog/:slug. */
export interface Template {
  pattern: string;
  /** In the report's order. */
  pages: Answered[];
}

/** From this many names side by side, they are records and not sections. The top level holds more sections than others. */
const MANY_NAMES = { top: 30, below: 4 };

/** The healthy pages by template, the largest first. Language prefixes and queries do not make a template. */
export function templatesOf(site: CrawledSite): Template[] {
  return site.once(group);
}

/** The path that a page ended on; a hash route's follows the document's. */
export function pathOf({ answer }: Answered): string {
  const url = spelledAsRoute(new URL(answer.finalUrl));
  return decoded(routeOf(url) === '' ? url.pathname : `${url.pathname.replace(/\/$/, '')}/#${routePath(url)}`);
}

function group(site: CrawledSite): Template[] {
  const members = site.healthyPages.map((page) => ({
    page,
    segments: segmentsOf(pathTemplate(withoutLanguage(pathOf(page)))),
  }));
  const templates: Template[] = [];
  const pending = [{ pattern: '', depth: 0, members }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { pattern, depth } = next;
    const pages = next.members.filter(({ segments }) => segments.length === depth).map(({ page }) => page);
    if (pages.length > 0) templates.push({ pattern: pattern || '/', pages });

    const deeper = next.members.filter(({ segments }) => segments.length > depth);
    const nameAt = generaliser(
      deeper.map(({ segments }) => segments[depth] as string),
      pattern === '' || pattern.endsWith('#') ? MANY_NAMES.top : MANY_NAMES.below,
    );
    for (const [name, members] of groupBy(deeper, ({ segments }) => nameAt(segments[depth] as string))) {
      pending.push({ pattern: `${pattern}/${name}`, depth: depth + 1, members });
    }
  }
  return templates.sort((a, b) => b.pages.length - a.pages.length || compareText(a.pattern, b.pattern));
}

/** Where many names have few pages each, they become `:slug`. A name with many pages below it stays a section. */
function generaliser(names: string[], many: number): (name: string) => string {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  const isRare = (name: string) => !name.startsWith(':id') && (counts.get(name) as number) < MANY_NAMES.below;
  const areSlugs = [...counts.keys()].filter(isRare).length >= many;
  return (name) => (areSlugs && isRare(name) ? ':slug' : name);
}
