import { learnTemplates, type TemplateOf } from '../../model/templates.js';
import { matrixOf, parametersOf, withoutMatrix } from '../../model/url.js';
import { variantKey } from '../../model/variants.js';
import type { Entry } from '../../store/store.js';

/** How much that is new a page promises. */
export interface Standing {
  page: Entry;
  template: string;
  /** All pages of a lower level come before it. */
  level: number;
  /** Orders a level: as a rule, how many pages of its kind were found before it. */
  rank: number;
  /** A page with the same path was found before it. */
  isVariant: boolean;
}

/** The levels: a template's first page, its next two, the rest of its first nine, its others, and last the variants. */
const LEVEL_STARTS = [0, 1, 3, 9];
const VARIANT_LEVEL = LEVEL_STARTS.length;
/** A query of a new kind may choose another screen, so its first pages come before any template's tenth. */
const NEW_QUERY = { pages: 2, level: 2 };
/** A menu of up to this many entries names sections, which all come before any template's fourth page. */
const MENU = { pages: 20, level: 1 };
/** Names that a page sorts into several lists may be as many kinds of page. */
const LIST_END_LEVEL = 2;

export function byStanding(a: Standing, b: Standing): number {
  return a.level - b.level || a.rank - b.rank || (a.page.place as number) - (b.page.place as number);
}

/** Ranks pages by the order in which they were found, and by the templates that were learnt from the first of them. */
export class Ranking {
  /** By the pages' places. */
  readonly standings: Standing[] = [];
  templateOf: TemplateOf = learnTemplates([]);
  private readonly counts = new Map<string, number>();
  /** By variant key: whether a page without a query is among them. */
  private readonly variants = new Map<string, boolean>();

  add(page: Entry): Standing {
    const url = new URL(page.url);
    const key = variantKey(withoutMatrix(page.url));
    const isBare = parametersOf(url).length + matrixOf(url).length === 0;
    const hasBare = this.variants.get(key);
    this.variants.set(key, hasBare || isBare);
    const standing = { page, template: '', level: 0, rank: 0, isVariant: isBare ? !!hasBare : hasBare !== undefined };
    this.standings.push(standing);
    this.rank(standing);
    return standing;
  }

  /** Ranks all pages anew. */
  learnFromFirst(count: number): void {
    this.templateOf = learnTemplates(this.standings.slice(0, count).map(({ page }) => page.url));
    this.counts.clear();
    for (const standing of this.standings) this.rank(standing);
  }

  private rank(standing: Standing): void {
    const { page, isVariant } = standing;
    const template = this.templateOf(page.url);
    // What a site puts in its navigation is a section, even if it is named like the records beside it.
    const kind = `${isVariant ? 'variant' : page.inNavigation ? 'section' : 'page'} ${template}`;
    const rank = this.counts.get(kind) ?? 0;
    this.counts.set(kind, rank + 1);
    Object.assign(standing, { template }, placeOf(standing, template, rank));
  }
}

function placeOf({ page, isVariant }: Standing, template: string, rank: number): Pick<Standing, 'level' | 'rank'> {
  if (isVariant) {
    const isNewQuery = template.includes('?') && rank < NEW_QUERY.pages;
    return { level: isNewQuery ? NEW_QUERY.level : VARIANT_LEVEL, rank: rank + 1 };
  }
  const level = LEVEL_STARTS.findLastIndex((start) => rank >= start);
  if (!template.endsWith(':slug')) return { level, rank };
  if (page.inNavigation && rank < MENU.pages) return { level: Math.min(level, MENU.level), rank };
  return page.endsList && level >= LIST_END_LEVEL ? { level: LIST_END_LEVEL, rank: 0 } : { level, rank };
}
