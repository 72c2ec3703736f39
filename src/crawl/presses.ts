import type { Visits } from '../model/saved-crawl.js';
import { isOtherScreen } from '../model/url.js';
import { isAsset, type Link, type ListedControl, noteTruncation } from '../model/visit.js';
import type { Entry, Store } from '../store/store.js';
import type { Examiner } from './examiner.js';
import type { Frontier } from './frontier/frontier.js';

/** A template's controls are tried on this many of its pages. One with a label not seen before gets more. */
const PAGES_PER_TEMPLATE = { usually: 2, newLabel: 10 };
/** More controls of one shape on a page are the rows of a list, whose labels are always new. */
const MAX_TOOLBAR = 8;
/** A control outside the layout is shared if it led to the same places, or to nothing new, this often in a row. */
const SHARED_AFTER = 2;

export interface Clicked {
  /** Those that the page did not show before. */
  links: Link[];
  /** Stores what was tried. It must be saved together with the links. */
  record(): void;
}

/** Decides for --click which of a page's controls are worth a try, from what was tried on the pages before it. */
export class Presses {
  /** By control: what it has led to each time. */
  private readonly yields = new Map<string, number[]>();
  /** By kind of control: on how many pages in a row none of that kind led to anything new. */
  private readonly duds = new Map<string, number>();
  /** By template and shape. */
  private readonly pages = new Map<string, number>();

  constructor(
    private readonly store: Store,
    private readonly examiner: Examiner,
    private readonly frontier: Frontier,
  ) {
    for (const page of frontier.schedule.queue) this.note(page);
  }

  /** Undefined if the page has no control that is worth loading it again for. */
  jobFor(page: Entry): (() => Promise<Clicked>) | undefined {
    const { store, frontier } = this;
    const template = frontier.schedule.templateOf(page);
    const visits = store.visitsOf(page.id) as Visits;
    const { doc } = visits.second ?? visits.first;
    const chosen = this.choose(template, doc?.controls ?? []);
    if (!doc || chosen.length === 0) return undefined;
    return async () => {
      const { visit, links } = await this.examiner.press(
        page,
        chosen.map(({ key }) => key),
      );
      const known = new Set(store.unreadLinksOf(page.id).map(({ url }) => url));
      const found = links.filter(({ url, kind }) => !known.has(url) && !isAsset(kind));
      const record = () => {
        const isNews = found.some(({ url }) => isOtherScreen(url, page.url) && frontier.isNewPage(new URL(url)));
        const yields = new Map(Object.entries((isNews && visit.doc?.pressed) || {}));
        page.tried = { template, controls: chosen.map(({ key, shape }) => [key, shape, yields.get(key) ?? 0]) };
        this.note(page);
        if (visit.doc && !visit.doc.truncated?.includes('links')) return;
        noteTruncation(doc, 'links');
        store.putVisits(visits);
      };
      return { links: found, record };
    };
  }

  private choose(template: string, controls: ListedControl[]): ListedControl[] {
    const ofShape = new Map<number, number>();
    for (const { shape } of controls) ofShape.set(shape, (ofShape.get(shape) ?? 0) + 1);
    const isWorthTrying = ({ key, shape, inLayout }: ListedControl): boolean => {
      const yields = this.yields.get(identityOf(key, shape)) ?? [];
      const pages = this.pages.get(`${shape} ${template}`) ?? 0;
      const isNew = yields.length === 0 && (ofShape.get(shape) as number) <= MAX_TOOLBAR;
      if (inLayout ? yields.length > 0 : isShared(yields)) return false;
      // A hover shows the same on every page, if it shows anything.
      if ((this.duds.get(kindOf(key, shape)) ?? 0) >= (/^\d+ hover /.test(key) ? 1 : SHARED_AFTER)) return false;
      return pages < (isNew ? PAGES_PER_TEMPLATE.newLabel : PAGES_PER_TEMPLATE.usually);
    };
    return controls.filter(isWorthTrying);
  }

  private note({ tried }: Pick<Entry, 'tried'>): void {
    if (!tried) return;
    for (const [key, shape, yielded] of tried.controls) {
      const identity = identityOf(key, shape);
      this.yields.set(identity, [...(this.yields.get(identity) ?? []), yielded].slice(-SHARED_AFTER));
    }
    const fruitful = new Set(tried.controls.flatMap(([key, shape, yielded]) => (yielded ? kindOf(key, shape) : [])));
    for (const kind of new Set(tried.controls.map(([key, shape]) => kindOf(key, shape)))) {
      this.duds.set(kind, fruitful.has(kind) ? 0 : (this.duds.get(kind) ?? 0) + 1);
    }
    for (const kind of new Set(tried.controls.map(([, shape]) => `${shape} ${tried.template}`))) {
      this.pages.set(kind, (this.pages.get(kind) ?? 0) + 1);
    }
  }
}

function identityOf(key: string, shape: number): string {
  return `${shape} ${key}`;
}

/** Equal for controls at one place whose labels begin alike, such as "Copy tea" and "Copy coffee". */
function kindOf(key: string, shape: number): string {
  return `${shape} ${key.split(' ', 4).slice(1).join(' ')}`;
}

function isShared(yields: number[]): boolean {
  return yields.length >= SHARED_AFTER && yields.every((one) => one === yields[0]);
}
