import type { Sampling } from '../../model/earlier.js';
import type { Link } from '../../model/link.js';
import type { SavedLink } from '../../model/saved-crawl.js';
import {
  bareFragmentOf,
  hasEmptyQuery,
  pageUrl,
  spelledAsRoute,
  urlKey,
  withoutPlainFragment,
} from '../../model/url/url.js';
import { isHtml, isSuccess, type Visit } from '../../model/visit.js';
import type { Options } from '../../options/schema.js';
import type { Entry, Store } from '../../store/store.js';
import { Budget } from './budget.js';
import { addressOf, candidateFor, isMenuEntry, savedLink } from './candidates.js';
import { Depths } from './depths.js';
import { EndlessSpaces, type Source } from './endless.js';
import { kinshipOf } from './kinship.js';
import { Landings } from './landings.js';
import { listEnds } from './list-ends.js';
import { isAdmitted, Schedule } from './schedule.js';
import type { Candidate, Decision, Scope } from './scope.js';

/** Most links are a site's navigation over and over. Remembering this many saves parsing them again. */
const MAX_REMEMBERED_LINKS = 20_000;

/**
 * Every URL that the crawl knows, and the queue of pages. Its decisions depend only on the order of the
 * calls, so a crawl that follows pages in the order of the queue gives the same result at any concurrency.
 */
export class Frontier {
  readonly schedule: Schedule;
  /** Entries that came to need a status check since this list was last emptied. */
  readonly newChecks: Entry[] = [];
  /** Of the entries whose visit is stored. */
  readonly visited: Set<number>;
  readonly counts = { crawl: 0, check: 0, skip: 0 };
  readonly done = { crawl: 0, check: 0, skip: 0 };
  readonly entries: Entry[] = [];
  private readonly byKey = new Map<string, Entry>();
  private readonly byLink = new Map<string, Entry>();
  private readonly budget: Budget;
  private readonly depths: Depths;
  private readonly endless: EndlessSpaces;
  private readonly landings: Landings;

  constructor(
    private readonly store: Store,
    private readonly scope: Scope,
    private readonly options: Pick<Options, 'maxPages' | 'maxDepth' | 'sample' | 'query'> & { sampling?: Sampling },
  ) {
    this.budget = new Budget(options, scope.pathLimits);
    this.landings = new Landings(store, (url) => this.keyOf(new URL(url)) + bareFragmentOf(url));
    const year = new Date(store.record().startedAt).getUTCFullYear();
    this.endless = new EndlessSpaces(options.maxPages, year, (id) => store.visitsOf(id)?.first.doc?.fingerprint);
    this.visited = store.visitedIds();
    for (const entry of store.entries()) this.restore(entry);
    this.schedule = new Schedule(store, this.budget, options, {
      admitted: (page) => this.landings.handOver(page) && this.markVisited(page),
      refused: (page, reason) => this.reset(page, { kind: page.kind, action: 'skip', reason }),
    });
    for (const page of this.schedule.restore(this.entries)) this.endless.add(page, spelledAsRoute(new URL(page.url)));
    this.depths = new Depths(store, options.maxDepth, {
      entry: (id) => this.entry(id),
      landingOf: (page) => this.byKey.get(this.landings.destinationOf(page) ?? ''),
      cameWithinReach: (entry) => this.offerAgain(entry),
    });
  }

  entry(id: number): Entry {
    return this.entries[id - 1] as Entry;
  }

  /** Also true for a page that only a redirect leads to. */
  knows(url: URL): boolean {
    return this.byKey.has(this.keyOf(url)) || this.landings.isHeld(this.keyOf(url));
  }

  /** Without regard to a fragment such as `#charts`. */
  find(url: URL): Entry | undefined {
    return this.byKey.get(this.keyOf(url));
  }

  /** Whatever the limits say of it. A fragment that has not been tried counts as a route. */
  isNewPage(url: URL): boolean {
    return this.newPagesAmong([{ ...addressOf(url), via: 'link', depth: 1 }]).length > 0;
  }

  /** Whether a link, taken for a route, is new and within the scope and the limits. */
  wouldOpen(link: Link, depth: number): boolean {
    return this.budget.left > 0 && this.unknownPagesAmong([{ ...link, isRoute: true }], depth).length > 0;
  }

  markVisited({ id, action }: Entry): void {
    if (!this.visited.has(id)) this.done[action]++;
    this.visited.add(id);
  }

  addStart(url: URL): Entry {
    return this.offer({ ...addressOf(url), via: 'start', depth: 0 });
  }

  /** A sitemap is no link, so what it lists beyond the scope is not checked. Returns true for a page to crawl. */
  addFromSitemap(url: URL): boolean {
    const candidate: Candidate = { url, via: 'sitemap', depth: 1 };
    const { kind, reason } = this.scope.decide(candidate);
    if ((kind === 'external' || reason === 'out-of-scope') && !this.byKey.has(this.keyOf(url))) return false;
    return this.update(this.offer(candidate), { inSitemap: true }).action === 'crawl';
  }

  addUnlinked(url: URL): void {
    this.offer({ url, via: 'sitemap', depth: 1 });
  }

  /** Gives pages that an earlier run left out another chance, since its limits may have been lower. */
  retryOverLimit(): void {
    for (const entry of this.entries) {
      if (['max-pages', 'max-depth', 'sample'].includes(entry.reason ?? '')) this.offerAgain(entry);
    }
  }

  /** Queues what was checked as a file, such as /docs/node.js, and answered as a page. */
  addMisnamedPages(): void {
    for (const entry of this.entries.filter(({ mayBePage }) => mayBePage)) {
      const visit = this.store.visitsOf(entry.id)?.first;
      entry.mayBePage = undefined;
      this.store.putEntry(entry);
      if (visit && isSuccess(visit.status) && isHtml(visit.contentType)) this.offerAgain(entry);
    }
  }

  /** The waiting pages that will come first, but for those that have been seen, be it by a redirect. */
  firstToLoad(count: number): Entry[] {
    return this.schedule
      .firstWaiting(count)
      .filter(({ id, key }) => !this.visited.has(id) && !this.landings.isHeld(key));
  }

  /** The pages among these links that are new to the crawl, and that neither scope nor a limit would now turn down. */
  unknownPagesAmong(links: Link[], depth: number): URL[] {
    const resolved = links.map((link) => this.settledTargetOf(link) ?? candidateFor(link, depth));
    this.scope.markActions(links, resolved);
    const pages = this.newPagesAmong(resolved.filter((item) => 'via' in item));
    return pages.filter((url) => !this.budget.refuse(url, depth));
  }

  /** Takes in the links of a page that has been visited, and returns them with their targets. */
  follow(page: Entry, links: Link[]): SavedLink[] {
    const visit = this.store.visitsOf(page.id)?.first as Visit;
    if (isSuccess(visit.status) && !isHtml(visit.contentType ?? 'text/html')) page.kind = 'resource';
    const isRepeat = this.landings.settle(page, (key) => isAdmitted(this.byKey.get(key)));
    const saved =
      !isRepeat && links.length > 0 ? this.addLinks(page, spelledAsRoute(new URL(visit.finalUrl)), links) : [];
    page.followed = true;
    this.depths.spreadFrom(page, saved);
    this.store.putEntry(page);
    this.store.deleteUnreadLinks(page.id);
    return saved;
  }

  private addLinks(page: Entry, pageAddress: URL, links: Link[]): SavedLink[] {
    if (this.byLink.size > MAX_REMEMBERED_LINKS) this.byLink.clear();
    const resolved = links.map((link) => this.settledTargetOf(link) ?? candidateFor(link, page.depth + 1));
    const candidates = resolved.filter((item) => 'via' in item);
    this.scope.markActions(links, resolved);
    const newPages = this.newPagesAmong(candidates);
    const source = this.endless.describe(page, pageAddress, newPages);
    const kinOf = kinshipOf(page, pageAddress, newPages);
    const menu = new Set(newPages.length > 0 ? links.filter(isMenuEntry).map(({ url }) => url) : []);
    const ends = listEnds(links, (index) => this.isNew(resolved[index] as Entry | Candidate));
    const saved = links.map((link, index) => {
      const item = resolved[index] as Entry | Candidate;
      if (!('via' in item)) return savedLink(link, item);
      const placing = () => ({
        inNavigation: menu.has(link.url) || undefined,
        endsList: ends.has(link) || undefined,
        ...kinOf(item.url),
      });
      const entry = this.offer(item, source, link.loaded, placing);
      if (isFinal(entry) && link.isRoute === undefined) this.byLink.set(withoutPlainFragment(link.url), entry);
      return savedLink(link, entry);
    });
    this.store.putLinks(page.id, saved);
    return saved;
  }

  /** The link's target, if the link could change nothing about it and its URL need not be parsed to tell. */
  private settledTargetOf({ url, isRoute }: Link): Entry | undefined {
    if (isRoute !== undefined) return undefined;
    const address = withoutPlainFragment(url);
    // Without a query or a route, a page's key is the key of any link that is spelled like it.
    const page = /[?#]/.test(address) ? undefined : this.byKey.get(address);
    return page && isFinal(page) ? page : this.byLink.get(address);
  }

  private isNew(item: Entry | Candidate): boolean {
    return 'via' in item && !this.byKey.has(this.keyOfCandidate(item));
  }

  private newPagesAmong(candidates: Candidate[]): URL[] {
    const pages = new Map<string, URL>();
    for (const candidate of candidates) {
      const key = this.keyOfCandidate(candidate);
      if (this.byKey.has(key) || pages.has(key)) continue;
      if (this.scope.decide(candidate).action === 'crawl') pages.set(key, candidate.url);
    }
    return [...pages.values()];
  }

  private offerAgain(entry: Entry): void {
    const { url, depth, formMethod, unlinked } = entry;
    this.offer({ ...addressOf(new URL(url)), via: depth === 0 ? 'start' : 'link', depth, formMethod, isPage: true });
    this.update(entry, { unlinked });
  }

  /** Adds a URL, or lets a better way to a known one improve on what was decided for it. */
  private offer(candidate: Candidate, source?: Source, loaded?: Link['loaded'], placing?: () => Partial<Entry>): Entry {
    const { url, bare, via, depth, formMethod } = candidate;
    const key = this.keyOfCandidate(candidate, via);
    const address = bare ? pageUrl(bare) + bare.hash : pageUrl(url);
    const known = this.byKey.get(key);
    if (known && (isFinal(known) || via === 'asset' || candidate.sign)) return known;
    if (known?.action === 'crawl') return formMethod ? known : this.update(known, { formMethod: undefined });

    const decision = this.decide(candidate, source);
    const mayBePage = (decision.kind === 'resource' && decision.action === 'check' && via !== 'asset') || undefined;
    const unlinked = via === 'sitemap' || source?.entry.unlinked;
    const facts = { ...decision, depth, unlinked, formMethod, mayBePage, parentId: source?.entry.id };
    if (known && !improves(decision, formMethod, known)) return known;
    const entry = known ? this.reset(known, facts) : this.create(key, key === `${address}?` ? key : address, facts);
    if (entry.action === 'crawl' && entry.place === undefined) Object.assign(entry, placing?.());
    if (entry.action === 'crawl') this.enqueue(entry, url);
    else if (entry.action === 'check' && typeof loaded === 'number' && loaded < 400) this.trustBrowser(entry, loaded);
    else if (entry.action === 'check') this.newChecks.push(entry);
    return entry;
  }

  private decide(candidate: Candidate, source?: Source): Decision & Pick<Entry, 'family' | 'streak'> {
    const decision = this.scope.decide(candidate);
    if (decision.action !== 'crawl') return decision;
    const marks = source ? this.endless.judge(candidate.url, source) : {};
    if (marks === 'endless') return { ...decision, action: 'skip', reason: marks };
    const reason = this.budget.refuse(candidate.url, candidate.depth);
    return reason ? { ...decision, action: 'skip', reason } : { ...decision, ...marks };
  }

  private create(key: string, url: string, facts: Omit<Entry, 'id' | 'key' | 'url' | 'inSitemap'>): Entry {
    const entry = { id: this.entries.length + 1, key, url: url === key ? key : url, inSitemap: false, ...facts };
    this.entries.push(entry);
    this.byKey.set(key, entry);
    this.counts[entry.action]++;
    this.store.putEntry(entry);
    return entry;
  }

  private reset(entry: Entry, facts: Partial<Entry> & Decision): Entry {
    if (this.visited.delete(entry.id)) {
      this.store.deleteVisits(entry.id);
      this.done[entry.action]--;
    }
    this.counts[entry.action]--;
    this.counts[facts.action]++;
    return this.update(entry, facts);
  }

  private update(entry: Entry, changes: Partial<Entry>): Entry {
    this.store.putEntry(Object.assign(entry, changes));
    return entry;
  }

  private enqueue(entry: Entry, url: URL): void {
    if (entry.place === undefined) this.endless.add(entry, url);
    this.schedule.add(entry);
  }

  private trustBrowser(entry: Entry, status: number): void {
    const { id, url } = entry;
    const first = { url, finalUrl: url, status: status === 304 ? 200 : status, redirects: [], durationMs: 0 };
    this.store.putVisits({ targetId: id, first });
    this.markVisited(entry);
  }

  private restore(entry: Entry): void {
    this.entries.push(entry);
    this.byKey.set(entry.key, entry);
    this.counts[entry.action]++;
    this.landings.restore(entry);
    if (this.visited.has(entry.id)) this.done[entry.action]++;
    else if (entry.action === 'check') this.newChecks.push(entry);
  }

  private keyOfCandidate({ url, bare }: Candidate, via?: Candidate['via']): string {
    return bare ? this.keyOf(bare, via) + bare.hash : this.keyOf(url, via);
  }

  /** --no-query is about pages: the query of an image or another site's URL may be all that names it. */
  private keyOf(url: URL, via?: Candidate['via']): string {
    const isOurs = via !== 'asset' && this.scope.origins.isOwn(url);
    const key = urlKey(url, { query: this.options.query || !isOurs, route: isOurs });
    // robots.txt may forbid `/page?` and allow `/page`.
    const isApart = hasEmptyQuery(url) && this.scope.decide({ url, via: 'link', depth: 1 }).reason === 'robots';
    return isApart ? `${key}?` : key;
  }
}

/** No other link to it could change what is done with it. */
function isFinal({ action, reason, kind, formMethod }: Entry): boolean {
  if (formMethod !== undefined) return false;
  return (
    action === 'crawl' || kind === 'external' || reason === 'unsafe' || reason === 'robots' || reason === 'excluded'
  );
}

function improves({ action, kind, reason }: Decision, formMethod: string | undefined, known: Entry): boolean {
  if (action === 'crawl') return true;
  // A page that a meta link named first still counts as left by a limit.
  if (known.kind === 'resource' && kind === 'page' && /^(max-|path-limit)/.test(reason ?? '')) return true;
  const losesMethod = known.formMethod !== undefined && formMethod === undefined;
  return action === 'check' && losesMethod;
}
