import type { Doc } from '../../model/doc.js';
import type { Link } from '../../model/link.js';
import type { SavedLink } from '../../model/saved-crawl.js';
import { bareFragmentOf, decoded, documentOf, isIdentifier } from '../../model/url/url.js';
import { isSuccess, type Visit } from '../../model/visit.js';
import type { Entry, Store } from '../../store/store.js';
import type { Examined, Examiner, Subject } from '../examiner.js';
import { isMenuEntry } from './candidates.js';
import { addedTexts, changeOf } from './drawn.js';
import type { Frontier } from './frontier.js';

/** Fragments are tried this many at a time, and a document or template is given up after so many did nothing. */
const MAX_DUDS = 6;
/** A fragment that did nothing in this many documents is a part of the layout, such as a dead skip link. */
const MAX_DUD_DOCUMENTS = 2;
/** A link is compared with so many before and after it. */
const NEIGHBOURS = 2;
/** Of the links from other pages, a page that has not been read yet remembers this many fragments. */
const MAX_NOTED = 20;

/** `route`: a page of its own. `shared`: it opens the same dialog on every page. `plain`: it changes nothing. */
type FragmentKind = 'route' | 'shared' | 'plain';

interface Parts {
  store: Store;
  examiner: Examiner;
  /** Takes a trial as the visit of the page that it turned out to be. */
  opened: Map<string, Examined>;
}

interface Sorted {
  links: Link[];
  /** Stores what was learnt. It must be saved together with the links. */
  record(): void;
}

/** One page's links being sorted. */
interface Round {
  page: Entry;
  visit: Visit;
  learnt: Map<string, FragmentKind>;
  /** The places that looked broken, threw or drew no text when they were loaded. */
  broken: Set<string>;
  plainLoads: Map<string, Promise<Visit>>;
}

/**
 * Learns which fragments are routes by loading them: `#charts` is one if it draws other content, and `#/signup` is one
 * only once if it opens the same dialog on every page. It is asked in the order of the queue, and rebuilt from the store.
 */
export class Fragments {
  /** By a fragment's shape: with its document where that matters, and alone where it holds for the whole site. */
  private readonly kinds = new Map<string, FragmentKind>();
  /** By shape, the first address at which it was taken for a route. */
  private readonly firstRoutes = new Map<string, string>();
  /** The documents that have routes such as `#charts`. */
  private readonly routers = new Set<string>();
  /** By template, and by shape. */
  private readonly duds = new Map<string, number>();

  constructor(
    private readonly parts: Parts,
    private readonly frontier: Frontier,
    private readonly inNextSlot: <Result>(load: () => Promise<Result>) => Promise<Result>,
  ) {
    for (const page of frontier.schedule.queue) this.note(page);
  }

  /** Sets `isRoute` on the links whose spelling would mislead. */
  async sort(page: Entry, found: Link[]): Promise<Sorted> {
    const visits = this.parts.store.visitsOf(page.id);
    const visit = visits?.second ?? visits?.first;
    if (!visit?.doc) return { links: found, record() {} };
    const round: Round = { page, visit, learnt: new Map(), broken: new Set(), plainLoads: new Map() };
    const noted = (page.noted ?? []).map((link) => ({ ...link, url: documentOf(visit.finalUrl) + hashOf(link.url) }));
    const candidates = [...found, ...noted].filter((link) => this.isCandidate(link, visit));
    await this.tryAll(candidates, round);
    this.dropUnreachable(found, round);
    for (const link of candidates) {
      const kind = round.learnt.get(placeOf(link.url)) ?? this.kindOf(link.url);
      if (kind === 'shared') link.isRoute = false;
      else if (kind === 'route' && bareFragmentOf(link.url)) link.isRoute = true;
    }
    const record = () => {
      const learnt = [...round.learnt].map(([place, kind]): [string, FragmentKind] => [
        candidates.find(({ url }) => placeOf(url) === place)?.url as string,
        kind,
      ]);
      page.fragments = learnt.length > 0 ? { template: this.frontier.schedule.templateOf(page), learnt } : undefined;
      page.noted = undefined;
      this.note(page);
    };
    return { links: found.concat(noted.filter(({ isRoute }) => isRoute)), record };
  }

  /** After a page's links were followed: their fragments wait for the pages that they lead to. */
  passOn(links: SavedLink[]): void {
    for (const { to, url, kind, text, isRoute } of links) {
      const target =
        kind === 'anchor' && isRoute === undefined && bareFragmentOf(url) ? this.frontier.entry(to) : undefined;
      if (target?.action !== 'crawl' || target.followed || (target.noted?.length ?? 0) >= MAX_NOTED) continue;
      if (target.noted?.some((link) => hashOf(link.url) === hashOf(url))) continue;
      target.noted = [...(target.noted ?? []), { url, kind, text }];
      this.parts.store.putEntry(target);
    }
  }

  private isCandidate(link: Link, { finalUrl, doc }: Visit): boolean {
    const { url, kind } = link;
    if (!url.includes('#') || (kind !== 'anchor' && kind !== 'click') || /^#?!?\/?$/.test(hashOf(url))) return false;
    const isHere = documentOf(url) === documentOf(finalUrl);
    // A page that is itself a hash route links to more of them, and no dialog is repeated by that.
    if (!bareFragmentOf(url)) return isHere && (!finalUrl.includes('#') || this.kindOf(url) === 'shared');
    if (this.kindOf(url)) return true;
    if ((this.duds.get(shapeOf(url)) ?? 0) >= MAX_DUD_DOCUMENTS && !this.routers.has(documentOf(url))) return false;
    return mayRoute(link, isHere ? doc : this.docOf(url));
  }

  private docOf(url: string): Doc | undefined {
    const page = this.frontier.find(new URL(url));
    return page?.followed ? this.parts.store.visitsOf(page.id)?.first.doc : undefined;
  }

  private kindOf(url: string): FragmentKind | undefined {
    const own = this.kinds.get(placeOf(url));
    return own ?? (this.kinds.get(shapeOf(url)) === 'shared' ? 'shared' : undefined);
  }

  private async tryAll(candidates: Link[], round: Round): Promise<void> {
    const { page, learnt } = round;
    const untried = new Map<string, Link>();
    for (const link of candidates) {
      const place = placeOf(link.url);
      if (this.kindOf(link.url) || untried.has(place)) continue;
      const isSettled = !this.firstRoutes.has(shapeOf(link.url)) || this.kinds.get(shapeOf(link.url)) === 'route';
      if (!bareFragmentOf(link.url) && isSettled) {
        if (!this.firstRoutes.has(shapeOf(link.url))) learnt.set(place, 'route');
      } else if (this.frontier.wouldOpen(link, page.depth + 1)) untried.set(place, link);
      // What must not be opened is listed as skipped, if its document is known to have routes or a menu offers it.
      else if (this.routers.has(documentOf(link.url)) || isMenuEntry(link)) link.isRoute = true;
    }
    const links = [...untried.values()].sort((a, b) => Number(isMenuEntry(b)) - Number(isMenuEntry(a)));
    const earlierDuds = this.duds.get(this.frontier.schedule.templateOf(page)) ?? 0;
    let hasRoutes = this.routers.has(documentOf(round.visit.finalUrl));
    for (let duds = hasRoutes ? 0 : earlierDuds; links.length > 0 && duds < MAX_DUDS; ) {
      const batch = links.splice(0, MAX_DUDS - duds);
      const kinds = await Promise.all(batch.map(({ url }) => this.try(url, round)));
      for (const [index, { url }] of batch.entries()) learnt.set(placeOf(url), kinds[index] as FragmentKind);
      duds = kinds.includes('route') ? 0 : duds + kinds.filter((kind) => kind === 'plain').length;
      hasRoutes ||= kinds.includes('route');
      if (!hasRoutes || learnt.size < this.frontier.schedule.maxPages) continue;
      // No more than these can be opened, so the others need only be listed.
      for (const { url } of links.splice(0)) learnt.set(placeOf(url), 'route');
    }
  }

  private async try(url: string, round: Round): Promise<FragmentKind> {
    const { examiner, opened } = this.parts;
    const { page, visit, plainLoads } = round;
    const subjectOf = (address: string): Subject => ({ url: address, action: 'crawl', depth: page.depth + 1 });
    const look = async (address: string) => (await this.inNextSlot(() => examiner.firstLook(subjectOf(address)))).visit;
    const document = documentOf(url);
    const loadPlain = (): Promise<Visit> => {
      if (!plainLoads.has(document)) plainLoads.set(document, look(document));
      return plainLoads.get(document) as Promise<Visit>;
    };
    const examined = await this.inNextSlot(() => examiner.examine(subjectOf(url)));
    const trial = examined.second ?? examined.first;
    // A server never sees the fragment, so its refusal is no sign of a route.
    if (!isSuccess(trial.status)) return bareFragmentOf(url) ? 'plain' : 'route';
    const read = this.frontier.find(new URL(document));
    const stored = read?.followed ? this.parts.store.visitsOf(read.id) : undefined;
    const known = visit.finalUrl === document ? visit : (stored?.second ?? stored?.first);
    const plain = [known?.render ? known : await loadPlain()];
    if (changeOf(trial, plain) !== 'none' && known?.render) plain.push(await loadPlain());
    const change = changeOf(trial, plain);
    if (change === 'none' && bareFragmentOf(url)) return 'plain';
    const first = this.firstRoutes.get(shapeOf(url));
    if (change !== 'screen' && first !== undefined) {
      const elsewhere = await look(first);
      if (addedTexts(trial, [...plain, elsewhere]).length === 0) return 'shared';
    }
    opened.set(url, examined);
    const isBroken =
      examined.isSuspect || addedTexts(trial, plain).length === 0 || errorsIn(trial) > errorsIn(plain[0]);
    if (isBroken && bareFragmentOf(url)) round.broken.add(placeOf(url));
    return 'route';
  }

  /**
   * A router breaks on any fragment that it does not know, such as that of a link whose script opens a panel. So a broken
   * one is a route only if a visitor gets there: by a click that was seen, an ordinary menu entry, or a link like its neighbour.
   */
  private dropUnreachable(found: Link[], { visit, learnt, broken }: Round): void {
    if (broken.size === 0) return;
    const links = found.filter(({ url }) => bareFragmentOf(url) && documentOf(url) === documentOf(visit.finalUrl));
    const opensPanel = ({ url }: Link) => visit.doc?.hiddenIds?.includes(decoded(hashOf(url).slice(1))) === true;
    const works = ({ url }: Link) =>
      (learnt.get(placeOf(url)) ?? this.kindOf(url)) === 'route' && !broken.has(placeOf(url));
    const isFollowed = (link: Link, index: number): boolean => {
      const isAlike = (other: Link) =>
        other.hasHandler === link.hasHandler &&
        isMenuEntry(other) === isMenuEntry(link) &&
        other.list === link.list &&
        opensPanel(other) === opensPanel(link);
      if (link.kind === 'click' || (isMenuEntry(link) && !link.hasHandler && !opensPanel(link))) return true;
      return links
        .slice(Math.max(0, index - NEIGHBOURS), index + NEIGHBOURS + 1)
        .some((other) => works(other) && isAlike(other));
    };
    const followed = new Set(links.filter(isFollowed).map(({ url }) => placeOf(url)));
    for (const { url } of links) {
      if (!broken.has(placeOf(url)) || followed.has(placeOf(url))) continue;
      learnt.set(placeOf(url), 'plain');
      this.parts.opened.delete(url);
    }
  }

  private note({ fragments }: Entry): void {
    for (const [url, kind] of fragments?.learnt ?? []) {
      const [shape, template] = [shapeOf(url), fragments?.template as string];
      this.kinds.set(placeOf(url), kind);
      if (kind === 'plain') for (const key of [template, shape]) this.duds.set(key, (this.duds.get(key) ?? 0) + 1);
      else if (this.firstRoutes.has(shape)) this.kinds.set(shape, kind);
      else this.firstRoutes.set(shape, url);
      if (kind === 'route' && bareFragmentOf(url)) this.routers.add(documentOf(url));
    }
  }
}

/** It names nothing that the document shows, and a script would learn of it. */
function mayRoute({ url, kind, hasHandler }: Link, doc: Doc | undefined): boolean {
  if (!doc || !(doc.hearsHash || hasHandler || kind === 'click')) return false;
  const name = decoded(bareFragmentOf(url).slice(1));
  if (/^top$|^:~:/i.test(name) || doc.truncated?.includes('ids')) return false;
  return kind === 'click' || doc.hiddenIds?.includes(name) || !doc.ids.some((id) => isNamed(id, name));
}

function errorsIn(visit: Visit | undefined): number {
  return (visit?.render?.exceptions.length ?? 0) + (visit?.render?.loggedErrors?.length ?? 0);
}

/** Sanitisers of Markdown prefix each id. */
function isNamed(id: string, name: string): boolean {
  return id === name || id === `user-content-${name}`;
}

function hashOf(url: string): string {
  return url.slice(documentOf(url).length);
}

/** Equal for `#order/7` and `#order/8`, so that one trial stands for both. */
function shapeOf(url: string): string {
  return hashOf(url).replace(/(?<=[/=])[^/=&?]+/g, (part) => (isIdentifier(part) ? ':id' : part));
}

function placeOf(url: string): string {
  return documentOf(url) + shapeOf(url);
}
