import { addTo, type ControlTally } from '../model/control-counts.js';
import { type ListedControl, noteTruncation } from '../model/doc.js';
import { isAsset, type Link } from '../model/link.js';
import type { Visits } from '../model/saved-crawl.js';
import { isOtherScreen, screenOf } from '../model/url/url.js';
import type { Outcome } from '../model/visit.js';
import type { Entry, Store } from '../store/store.js';
import { ClickedStates } from './clicked-states.js';
import type { Frontier } from './frontier/frontier.js';

/** A template's controls are tried on this many of its pages. One with a label not seen before gets more. */
const PAGES_PER_TEMPLATE = { usually: 2, newLabel: 10 };
/** More controls of one shape on a page are the rows of a list, whose labels are always new. */
const MAX_TOOLBAR = 8;
/** A control outside the layout is shared if it led to the same places this often in a row. */
const SHARED_AFTER = 2;
/** A kind of control is given up after this many pages in a row where it led nowhere new. An informal one gets half as many. */
const MAX_DUDS = { usually: 2, newTemplate: 4 };
/** A page is like one that was tried if this share of its controls is. */
const FAMILIAR_SHARE = 0.7;
/** A large application has more controls than there is time for, and its later pages repeat the kinds of its first. */
const LATE_PAGE = 16;
const ALLOWANCES = [
  { untilPage: 4, presses: 24 },
  { untilPage: LATE_PAGE, presses: 8 },
  { untilPage: Number.POSITIVE_INFINITY, presses: 4 },
];
/** A load costs a dozen presses. A late page gets none for controls whose namesakes led nowhere new on this many pages in a row. */
const MAX_NAMESAKES = 3;
/** The controls of this many pages are pressed at once. It must not depend on the concurrency. */
const PAGES_AT_ONCE = { least: 4, most: 12 };

export interface Clicked {
  /** Those that the page did not show before. */
  links: Link[];
  /** Stores what was tried. It must be saved together with the links. */
  record(): void;
}

type Plan = NonNullable<Entry['tried']>;

/**
 * Decides for --click which of a page's controls are worth a try: from what was planned for the pages before it, and
 * from what came of that on those whose links have been followed.
 */
export class Presses {
  /** By control: what it has led to each time. */
  private readonly yields = new Map<string, number[]>();
  /** By kind of control: the turns of the pages that it was planned for, since it last led to anything new. */
  private readonly duds = new Map<string, number[]>();
  /** By template and shape, and by screen and control. */
  private readonly pages = new Map<string, number>();
  private readonly states: ClickedStates;
  private worked = 0;
  private readonly jobs = new Map<Entry, Promise<Outcome> | undefined>();

  constructor(
    private readonly store: Store,
    private readonly frontier: Frontier,
    private readonly press: (
      page: Entry,
      order: Omit<Plan, 'template' | 'controls'> & { presses: string[] },
    ) => Promise<Outcome>,
  ) {
    this.states = new ClickedStates(frontier.entries);
    for (const page of frontier.schedule.queue) this.notePlan(page);
    for (const page of frontier.schedule.queue) if (page.followed) this.noteResult(page);
  }

  /** The pages that may be started while the one at `turn` is under way, itself among them. */
  pagesFrom(turn: number): Entry[] {
    return this.frontier.schedule.queue.slice(turn, turn + PAGES_AT_ONCE.most);
  }

  /**
   * Loads the page again if it has a control that is worth it. To be called in the order of the queue. False if it has
   * to wait, since controls like its own have only been tried on the pages that are under way, from `turn` on.
   */
  start(page: Entry, turn: number): boolean {
    if (this.jobs.has(page)) return true;
    if (!page.tried) {
      const { first, second } = this.store.visitsOf(page.id) as Visits;
      const listed = (second ?? first).doc?.controls ?? [];
      const isUndecided = ({ key, shape, inLayout }: ListedControl): boolean =>
        !inLayout && Number(this.duds.get(kindOf(key, shape))?.[0]) >= turn;
      if (Number(page.turn) >= turn + PAGES_AT_ONCE.least && listed.some(isUndecided)) return false;
      page.tried = this.planFor(page, listed);
      this.store.putEntry(page);
      this.notePlan(page);
    }
    const { controls, familiar, allowance } = page.tried;
    this.jobs.set(
      page,
      controls[0] && this.press(page, { presses: controls.map(([key]) => key), familiar, allowance }),
    );
    return true;
  }

  async finish(page: Entry): Promise<Clicked> {
    const { store, frontier } = this;
    const { visit, links = [] } = (await this.jobs.get(page)) ?? {};
    this.jobs.delete(page);
    const known = new Set(links[0] ? store.unreadLinksOf(page.id).map(({ url }) => url) : []);
    const found = this.states.sift(links.filter(({ url, kind }) => !known.has(url) && !isAsset(kind)));
    const record = () => {
      const { template, controls } = page.tried as Plan;
      const isNews = found.some(({ url }) => isOtherScreen(url, page.url) && frontier.isNewPage(new URL(url)));
      const yields = new Map(Object.entries((isNews && visit?.doc?.pressed) || {}));
      page.tried = { template, controls: controls.map(([key, shape]) => [key, shape, yields.get(key) ?? 0]) };
      this.noteResult(page);
      const visits = store.visitsOf(page.id) as Visits;
      const { doc } = visits.second ?? visits.first;
      if (!doc?.controls?.length) return;
      const tally: ControlTally = { ...(visit?.tried?.tally ?? { gone: controls.length }) };
      addTo(tally, 'repeat', doc.controls.length - controls.length);
      if (visit && (!visit.doc || visit.doc.truncated?.includes('links'))) noteTruncation(doc, 'links');
      store.putVisits({ ...visits, tried: { template, tally, trials: visit?.tried?.trials ?? [] } });
    };
    return { links: found, record };
  }

  private planFor(page: Entry, controls: ListedControl[]): Plan {
    const template = this.frontier.schedule.templateOf(page);
    const ofShape = new Map<number, number>();
    for (const { shape } of controls) ofShape.set(shape, (ofShape.get(shape) ?? 0) + 1);
    const isKnown = ({ key, shape }: ListedControl): boolean => this.duds.has(kindOf(key, shape));
    const own = controls.filter(({ inLayout }) => !inLayout);
    // Templates go by addresses, and two of them often show the same kind of page.
    const isFamiliar = own.length > MAX_TOOLBAR / 2 && own.filter(isKnown).length > own.length * FAMILIAR_SHARE;
    const isWorthTrying = ({ key, shape, inLayout, isInformal }: ListedControl): boolean => {
      const yields = this.yields.get(identityOf(key, shape));
      const pages = this.pages.get(`${shape} ${template}`) ?? 0;
      const isNew = !yields && (ofShape.get(shape) as number) <= MAX_TOOLBAR;
      if (yields && (inLayout || isShared(yields))) return false;
      if ((this.pages.get(placeOf(page.url, key, shape)) ?? 0) >= PAGES_PER_TEMPLATE.usually) return false;
      const maxDuds = MAX_DUDS[pages === 0 && !isFamiliar ? 'newTemplate' : 'usually'] / (isInformal ? 2 : 1);
      if ((this.duds.get(kindOf(key, shape))?.length ?? 0) >= maxDuds) return false;
      return pages < (isNew ? PAGES_PER_TEMPLATE.newLabel : PAGES_PER_TEMPLATE.usually);
    };
    // What the allowance leaves out should be what is least likely to show anything new.
    const rankOf = (control: ListedControl): number =>
      Number(isKnown(control)) * 2 + Number(control.isInformal === true);
    const worthy = controls.filter(isWorthTrying).sort((a, b) => rankOf(a) - rankOf(b));
    const isStale = ({ key, isInformal }: ListedControl): boolean =>
      (this.duds.get(namesOf(key)[isInformal ? 'element' : 'label'])?.length ?? 0) >= MAX_NAMESAKES;
    const isTriedInVain = ({ key, shape }: ListedControl): boolean | undefined => {
      const isAgain = isFamiliar || this.pages.has(`${shape} ${template}`);
      return isAgain && this.yields.get(identityOf(key, shape))?.every((yielded) => yielded === 0);
    };
    const isWorthLoad = this.worked < LATE_PAGE || !worthy.every((one) => isStale(one) || isTriedInVain(one));
    const chosen = isWorthLoad ? worthy : [];
    const familiar = chosen.filter(isTriedInVain);
    return {
      template,
      allowance: chosen[0] && ALLOWANCES.find(({ untilPage }) => this.worked < untilPage)?.presses,
      controls: chosen.map(({ key, shape }) => [key, shape, 0]),
      familiar: familiar[0] && familiar.map(({ key }) => key),
    };
  }

  private notePlan({ url, tried, turn = 0 }: Entry): void {
    if (!tried?.controls[0]) return;
    this.worked++;
    for (const [key, shape] of tried.controls)
      this.yields.set(identityOf(key, shape), this.yields.get(identityOf(key, shape)) ?? []);
    for (const kind of new Set(tried.controls.flatMap(([key, shape]) => kindsOf(key, shape))))
      this.duds.set(kind, [...(this.duds.get(kind) ?? []), turn]);
    for (const kind of new Set(tried.controls.map(([, shape]) => `${shape} ${tried.template}`)))
      this.pages.set(kind, (this.pages.get(kind) ?? 0) + 1);
    // A query may choose a record. Where the page does without one, it only filters or sorts.
    const weight = screenOf(url) === url ? PAGES_PER_TEMPLATE.usually : 1;
    for (const place of tried.controls.map(([key, shape]) => placeOf(url, key, shape)))
      this.pages.set(place, (this.pages.get(place) ?? 0) + weight);
  }

  private noteResult({ tried, turn = 0 }: Entry): void {
    for (const [key, shape, yielded] of tried?.controls ?? []) {
      const identity = identityOf(key, shape);
      this.yields.set(identity, [...(this.yields.get(identity) ?? []), yielded].slice(-SHARED_AFTER));
      for (const kind of yielded ? kindsOf(key, shape) : [])
        this.duds.set(kind, this.duds.get(kind)?.filter((later) => later > turn) ?? []);
    }
  }
}

function identityOf(key: string, shape: number): string {
  return `${shape} ${key}`;
}

function placeOf(url: string, key: string, shape: number): string {
  return `${screenOf(url)} ${identityOf(key, shape)}`;
}

/** Equal for controls at one place whose labels begin alike, such as "Copy tea" and "Copy coffee", or that have none. */
function kindOf(key: string, shape: number): string {
  return `${shape} ${key.replace(/ \(.*/, '').split(' ', 4).slice(1).join(' ')}`;
}

/** Equal wherever on a page the controls are. What only a cursor gives away is often a record, and known by its element. */
function namesOf(key: string): { label: string; element: string } {
  const words = key.replace(/ \(.*/, '').trim().split(' ').slice(1);
  return { label: `label ${words.join(' ')}`, element: `element ${words.slice(0, 2).join(' ')}` };
}

function kindsOf(key: string, shape: number): string[] {
  return [kindOf(key, shape), ...Object.values(namesOf(key))];
}

function isShared(yields: number[]): boolean {
  return yields.length >= SHARED_AFTER && yields.every((one) => one !== 0 && one === yields[0]);
}
