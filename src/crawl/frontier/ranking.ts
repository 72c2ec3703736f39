import { learnTemplates, type TemplateOf } from '../../model/url/templates.js';
import { matrixOf, parametersOf, spelledAsRoute, withoutMatrix } from '../../model/url/url.js';
import { variantKey } from '../../model/url/variants.js';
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
/** The last place before any template's tenth page, and how many tabs or menu entries of one template can claim it. */
const BEFORE_TENTH = { level: 2, rank: 9, pages: 60 };
/** Names that a page sorts into several lists may be as many kinds of page. */
const LIST_END_LEVEL = 2;

/** A template that leaves open which entry of a menu is meant. */
const NAMES_NO_SCREEN = /:(slug|id)$|\?[^=&]+$/;

type Place = Pick<Standing, 'level' | 'rank'>;

export function byStanding(a: Standing, b: Standing): number {
  return byPlace(a, b) || (a.page.place as number) - (b.page.place as number);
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
    const url = spelledAsRoute(new URL(page.url));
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
    const pages = this.standings.slice(0, count).map(({ page }) => page);
    const menu = new Set(pages.flatMap(({ url, inNavigation }) => (inNavigation ? url : [])));
    this.templateOf = learnTemplates(
      pages.map(({ url }) => url),
      menu,
    );
    this.counts.clear();
    for (const standing of this.standings) this.rank(standing);
  }

  private rank(standing: Standing): void {
    const { page, isVariant } = standing;
    const template = this.templateOf(page.url);
    // What a site puts in its navigation is a section, even if it is named like the records beside it.
    const rank = this.count(`${isVariant ? 'variant' : page.inNavigation ? 'section' : 'page'} ${template}`);
    let place = isVariant ? placeOfVariant(page, template, rank) : placeOf(page, template, rank);
    const isEarly = byPlace(place, BEFORE_TENTH) <= 0;
    if (page.inNavigation || page.isTab) {
      // Each record has the same tabs, and one record's stand for all.
      const isNew = page.inNavigation
        ? NAMES_NO_SCREEN.test(template)
        : this.count(`${lastNameOf(page)} ${template}`) === 0;
      if (!isEarly && isNew && this.count(`entry ${template}`) < BEFORE_TENTH.pages)
        place = { level: BEFORE_TENTH.level, rank: BEFORE_TENTH.rank };
    } else if (page.tree !== undefined && this.count(`tree ${page.tree}`) >= BEFORE_TENTH.rank && isEarly) {
      // Every folder of a tree looks like a template of its own, but its files are one list.
      place = { level: BEFORE_TENTH.level, rank: BEFORE_TENTH.rank + 1 + rank };
    }
    Object.assign(standing, { template }, place);
  }

  /** How many of this kind came before. */
  private count(kind: string): number {
    const count = this.counts.get(kind) ?? 0;
    this.counts.set(kind, count + 1);
    return count;
  }
}

function byPlace(a: Place, b: Place): number {
  return a.level - b.level || a.rank - b.rank;
}

function lastNameOf({ url }: Entry): string | undefined {
  return /[^/]+(?=\/?$)/.exec(url)?.[0];
}

function placeOfVariant({ inNavigation }: Entry, template: string, rank: number): Place {
  const isNewQuery = template.includes('?') && rank < NEW_QUERY.pages;
  if (isNewQuery && inNavigation && rank === 0) return { level: MENU.level, rank };
  return { level: isNewQuery ? NEW_QUERY.level : VARIANT_LEVEL, rank: rank + 1 };
}

function placeOf(page: Entry, template: string, rank: number): Place {
  const level = LEVEL_STARTS.findLastIndex((start) => rank >= start);
  if (!template.endsWith(':slug')) return { level, rank };
  if (page.inNavigation && rank < MENU.pages) return { level: Math.min(level, MENU.level), rank };
  return page.endsList && level >= LIST_END_LEVEL ? { level: LIST_END_LEVEL, rank: 0 } : { level, rank };
}
