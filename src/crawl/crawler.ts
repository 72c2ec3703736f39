import type { FollowUp } from '../model/follow-up.js';
import type { Progress } from '../model/progress.js';
import type { Visits } from '../model/saved-crawl.js';
import type { Options } from '../options/schema.js';
import type { Folder } from '../store/folder.js';
import type { Entry, Store } from '../store/store.js';
import type { HttpClient } from '../visit/http/client.js';
import { Checkpoints } from './checkpoints.js';
import { Checks } from './checks.js';
import type { Examined, Examiner } from './examiner.js';
import { followUp, identityOf } from './follow-ups.js';
import { Frontier } from './frontier/frontier.js';
import type { CrawlGate } from './politeness/gate.js';
import { Pool } from './pool.js';
import { readSitemaps } from './sitemaps/sitemaps.js';

export interface CrawlParts {
  options: Options;
  store: Store;
  folder: Pick<Folder, 'saveScreenshot'>;
  client: HttpClient;
  gate: CrawlGate;
  examiner: Examiner;
  /** Start URLs that have been visited already. */
  opened: Map<string, Examined>;
  limit(): number;
  followUps(): FollowUp[];
  symptomOf(visit: Visits['first']): string | undefined;
  onProgress(progress: Omit<Progress, 'elapsedMs'>): void;
  /** Aborted to end the crawl early, also by the crawl itself, with the error that it cannot go on after. */
  stop: AbortController;
}

/** A long sitemap must not keep signals and answers waiting. */
const SITEMAP_URLS_PER_TURN = 1000;

/** The loop. Pages are visited many at a time, but their links are followed strictly in the order of the queue. */
export class Crawler {
  private readonly frontier: Frontier;
  private readonly pages: Pool;
  private readonly checks: Checks;
  private readonly checkpoints: Checkpoints;
  private phase: Progress['phase'] = 'crawling';
  private nextToVisit = 0;
  private nextToFollow = 0;
  private suspects = 0;

  constructor(private readonly parts: CrawlParts) {
    const { store, gate, options, limit, stop } = parts;
    this.frontier = new Frontier(store, gate.scope, options);
    this.checkpoints = new Checkpoints(store, stop);
    this.pages = new Pool(limit, () => this.nextVisit(), stop);
    const isOwn = (url: URL) => gate.scope.origins.isOwn(url);
    this.checks = new Checks((entry) => this.check(entry), isOwn, limit, stop);
  }

  /** Carries on from whatever the store holds. Once `stop` is aborted, it stores nothing more and may never settle. */
  async run(): Promise<void> {
    await this.visitStartUrls();
    // A resumed crawl may hold part of a sitemap, whose pages must wait for the rest as they would have.
    await this.followQueue(({ inSitemap, parentId, depth }) => inSitemap && depth > 0 && parentId === undefined);
    await this.readSitemaps();
    do {
      await this.followQueue();
      await this.checks.drainOwn();
      this.frontier.addMisnamedPages();
    } while (this.nextToFollow < this.frontier.queue.length);
    await this.checks.drain();
    for (const notice of this.parts.gate.notices()) this.parts.store.addNotice(notice);
    await this.confirm();
  }

  report(phase = this.phase, latest?: Progress['latest']): void {
    const { counts, done } = this.frontier;
    this.phase = phase;
    this.parts.onProgress({
      phase,
      pagesDone: done.crawl,
      pagesLeft: counts.crawl - done.crawl,
      checksDone: done.check,
      checksLeft: counts.check - done.check,
      suspects: this.suspects,
      skipped: counts.skip,
      latest,
    });
  }

  /** Where the start URLs lead decides the scope, so no link is judged before all of them have answered. */
  private async visitStartUrls(): Promise<void> {
    const { store, gate, stop } = this.parts;
    const { startUrls, roots } = store.record();
    await gate.prepare([...startUrls, ...Array.from(store.entries(), ({ url }) => url)]);
    stop.signal.throwIfAborted();
    const starts = startUrls
      .map((url) => this.frontier.addStart(new URL(url)))
      .filter(({ turn }) => turn !== undefined);
    for (const start of starts) await this.pages.until(() => this.frontier.visited.has(start.id));

    const moves = starts.flatMap(({ id, url }) => {
      const { first, second } = store.visitsOf(id) as Visits;
      const { finalUrl, stoppedBy } = second ?? first;
      const to = new URL(finalUrl);
      // The path that was asked for holds on the new host too: / may land on /en/home, and still means the whole site.
      return gate.scope.origins.isFirstParty(to) && !stoppedBy ? [finalUrl, to.origin + new URL(url).pathname] : [];
    });
    for (const url of moves) gate.scope.origins.addRoot(new URL(url));
    gate.followsMoves = false;
    store.updateRecord({ roots: [...new Set([...roots, ...moves])] });
    this.frontier.retryOverLimit();
  }

  private async followQueue(stopsAt?: (page: Entry) => boolean): Promise<void> {
    const { store, gate, stop } = this.parts;
    const { queue, visited } = this.frontier;
    for (this.dispatch(); this.nextToFollow < queue.length; this.nextToFollow++) {
      const page = queue[this.nextToFollow] as Entry;
      if (page.followed) continue;
      if (stopsAt?.(page)) return;
      await this.pages.until(() => visited.has(page.id));
      const links = store.unreadLinksOf(page.id);
      await gate.prepare(links.map(({ url }) => url));
      stop.signal.throwIfAborted();
      this.frontier.follow(page, links);
      this.dispatch();
    }
  }

  /** After the links, so that a page's depth is its distance in clicks and a page limit is spent on linked pages first. */
  private async readSitemaps(): Promise<void> {
    const { store, gate, client, options, stop } = this.parts;
    const { roots, sitemapsRead } = store.record();
    if (!options.sitemap || sitemapsRead || options.maxDepth === 0 || this.frontier.isFull) return;
    const origins = [...new Set(roots.map((root) => new URL(root).origin))];
    const rules = await Promise.all(origins.map((origin) => gate.rulesOf(new URL(origin))));
    const urls = [...new Set(rules.flatMap(({ sitemaps }) => sitemaps))];
    const guessed = origins.map((origin) => `${origin}/sitemap.xml`).filter((url) => !urls.includes(url));
    const notice = (text: string) => stop.signal.aborted || store.addNotice(gate.secrets.mask(text));
    let taken = 0;
    for await (const listed of readSitemaps({ client, gate, urls, guessed, notice })) {
      if (++taken % SITEMAP_URLS_PER_TURN === 0) this.checkpoints.request();
      await this.checkpoints.due;
      const url = new URL(gate.secrets.mask(listed));
      await gate.prepare([url.origin + url.pathname]);
      stop.signal.throwIfAborted();
      this.frontier.addFromSitemap(url);
      this.dispatch();
      if (this.frontier.isFull) return;
    }
    stop.signal.throwIfAborted();
    store.updateRecord({ sitemapsRead: true });
  }

  private async confirm(): Promise<void> {
    const { store, examiner, followUps, limit, stop } = this.parts;
    const parts = { store, examiner, frontier: this.frontier, shoot: this.shoot.bind(this) };
    const asked = new Set<string>();
    const isNew = (request: FollowUp) => asked.size < asked.add(identityOf(request)).size;
    const observe = async (request: FollowUp) => {
      await this.checkpoints.due;
      await followUp(request, parts);
      this.checkpoints.request();
      this.report();
    };
    this.report('confirming');
    for (let round = followUps().filter(isNew); round.length > 0; round = followUps().filter(isNew)) {
      const jobs = round.map((request) => () => observe(request)).values();
      await new Pool(limit, () => jobs.next().value, stop).drain();
    }
  }

  private dispatch(): void {
    this.pages.fill();
    if (this.frontier.newChecks.length > 0) this.checks.add(this.frontier.newChecks.splice(0));
  }

  private nextVisit(): (() => Promise<void>) | undefined {
    const { queue, visited } = this.frontier;
    while (this.nextToVisit < queue.length) {
      const page = queue[this.nextToVisit++] as Entry;
      if (!visited.has(page.id)) return () => this.visit(page);
    }
    return undefined;
  }

  private async visit(page: Entry): Promise<void> {
    const { opened, examiner, store } = this.parts;
    await this.checkpoints.due;
    const examined = opened.get(page.url) ?? (await examiner.examine(page));
    opened.delete(page.url);
    store.putUnreadLinks(page.id, examined.links);
    this.save(page, examined);
  }

  /** A later link may turn the entry into a page or take away its form method, which makes this check void. */
  private async check(entry: Entry): Promise<void> {
    await this.checkpoints.due;
    const asked = { ...entry };
    const isWanted = () =>
      entry.action === 'check' && entry.formMethod === asked.formMethod && !this.frontier.visited.has(entry.id);
    if (!isWanted()) return;
    const examined = await this.parts.examiner.examine(asked);
    if (isWanted()) this.save(entry, examined);
  }

  private save(entry: Entry, { first, second, isSuspect, screenshot: png }: Examined): void {
    const { id, url } = entry;
    const screenshot = this.shoot(png, url);
    this.parts.store.putVisits({ targetId: id, first, second, screenshot });
    this.frontier.markVisited(entry);
    this.checkpoints.request();
    if (isSuspect) this.suspects++;
    const visit = second ?? first;
    const message = isSuspect ? this.parts.symptomOf(visit) : undefined;
    this.report(this.phase, { url, status: visit.status, suspect: isSuspect, message, screenshot });
  }

  /** The name leaves out the start URL's origin, so that it is the same on every host and port. */
  private shoot(base64: string | undefined, ...urls: string[]): string | undefined {
    if (base64 === undefined) return undefined;
    const home = `${new URL(this.frontier.entry(1).url).origin}/`;
    const subject = urls.map((url) => (url.startsWith(home) ? url.slice(home.length - 1) : url)).join(' to ');
    return this.parts.folder.saveScreenshot(subject, base64);
  }
}
