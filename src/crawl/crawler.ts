import type { Build } from '../model/build.js';
import type { Earlier } from '../model/earlier.js';
import type { FollowUp } from '../model/follow-up.js';
import type { Progress } from '../model/progress.js';
import type { Visits } from '../model/saved-crawl.js';
import type { Options } from '../options/schema.js';
import type { Folder } from '../store/folder.js';
import type { Entry, Store } from '../store/store.js';
import type { HttpClient } from '../visit/http/client.js';
import { buildNotices, unlinkedPages } from './build-pages.js';
import { Checkpoints } from './checkpoints.js';
import { Checks } from './checks.js';
import { ErrorLimit } from './error-limit.js';
import type { Deferred, Examined, Examiner, Subject } from './examiner.js';
import { ExternalCache } from './external-cache.js';
import { followUpAll } from './follow-ups.js';
import { Fragments } from './frontier/fragments.js';
import { Frontier } from './frontier/frontier.js';
import { Moves } from './moves/moves.js';
import type { CrawlPolicy } from './politeness/policy.js';
import { type Clicked, Presses } from './presses.js';
import { Scheduler } from './scheduler.js';
import { takeInSitemaps } from './sitemaps/intake.js';

export interface CrawlParts {
  options: Options;
  store: Store;
  folder: Pick<Folder, 'saveScreenshot'>;
  client: HttpClient;
  policy: CrawlPolicy;
  examiner: Examiner;
  build?: Build;
  earlier?: Earlier;
  /** Start URLs that have been visited already. */
  opened: Map<string, Examined>;
  limit(): number;
  followUps(): FollowUp[];
  /** The errors that a report of the store would now have. */
  countErrors(): number;
  symptomOf(visit: Visits['first']): string | undefined;
  onProgress(progress: Omit<Progress, 'elapsedMs'>): void;
  /** Aborted to end the crawl early, also by the crawl itself, with the error that it cannot go on after. */
  stop: AbortController;
}

/** The loop. Pages are visited many at a time, but their links are followed strictly in the order of the queue. */
export class Crawler {
  private readonly frontier: Frontier;
  private readonly pages: Scheduler;
  private readonly checks: Checks;
  private readonly checkpoints: Checkpoints;
  private readonly errorLimit: ErrorLimit;
  private readonly moves?: Moves;
  private readonly presses: Presses;
  private readonly fragments?: Fragments;
  private readonly externalCache?: ExternalCache;
  private phase: Progress['phase'] = 'crawling';
  private nextToFollow: number;
  private hasTriedSitemaps = false;
  private suspects = 0;

  constructor(private readonly parts: CrawlParts) {
    const { store, policy, options, limit, stop } = parts;
    this.frontier = new Frontier(store, policy.scope, { ...options, sampling: parts.earlier?.sampling });
    this.nextToFollow = this.frontier.schedule.queue.filter(({ followed }) => followed).length;
    this.moves = options.render && options.navigate === 'auto' ? new Moves(parts) : undefined;
    for (const start of parts.opened.values()) this.moves?.noteStart(start);
    this.presses = new Presses(store, this.frontier, (page, order) =>
      this.pages.runNext(async () => {
        await this.checkpoints.due;
        return parts.examiner.takeSteps(page, order);
      }),
    );
    this.fragments = options.render
      ? new Fragments(parts, this.frontier, (load) => this.pages.runNext(load))
      : undefined;
    this.errorLimit = new ErrorLimit(options.maxErrors, parts.countErrors);
    this.checkpoints = new Checkpoints(store, stop);
    this.pages = new Scheduler(this.frontier, {
      limit,
      stop,
      examine: (page) => this.examine(page),
      save: (page, examined) => {
        store.putUnreadLinks(page.id, examined.links);
        this.save(page, examined);
      },
      isHalted: () => this.errorLimit.isReached,
      // --max-errors cannot count the errors of deferred pages, and would overshoot by all of them.
      mayDefer: !options.maxErrors,
      isPrepared: (url) => policy.isPrepared(url),
    });
    this.externalCache = options.externalCache ? new ExternalCache(options, policy) : undefined;
    stop.signal.addEventListener('abort', () => this.externalCache?.save());
    const isOwn = (url: URL) => policy.scope.origins.isOwn(url);
    this.checks = new Checks((entry) => this.check(entry), isOwn, limit, stop);
  }

  /**
   * Carries on from whatever the store holds, and returns why it ended early if it did. Once `stop` is aborted, it
   * stores nothing more and may never settle.
   */
  async run(): Promise<'max-errors' | undefined> {
    const { policy, store, build } = this.parts;
    await this.visitStartUrls();
    for (const notice of build?.notices ?? []) store.addNotice(notice);
    for (;;) {
      await this.crawl();
      this.externalCache?.save();
      for (const notice of [...policy.notices(), ...(this.externalCache?.notices() ?? [])]) store.addNotice(notice);
      const aboutBuild = build && !this.errorLimit.isReached ? buildNotices(build, this.frontier, store) : [];
      for (const notice of aboutBuild) store.addNotice(policy.secrets.mask(notice));
      await this.confirm();
      for (const notice of this.parts.examiner.notices()) store.addNotice(notice);
      if (!this.errorLimit.isReached) return undefined;
      const hasWorkLeft = this.frontier.schedule.pagesToOpen > this.nextToFollow || this.frontier.newChecks.length > 0;
      if (this.errorLimit.recount() && (hasWorkLeft || !this.hasTriedSitemaps)) return 'max-errors';
      this.errorLimit.isReached = false;
      this.report('crawling');
    }
  }

  /** The site's URLs that have looked broken or stuck, and whose visits are not stored. */
  cutOff(): string[] {
    const { entries, visited } = this.frontier;
    const inDoubt = this.parts.examiner.underWay.inDoubt();
    return entries.flatMap(({ id, url, kind }) =>
      kind !== 'external' && !visited.has(id) && inDoubt.has(url) ? url : [],
    );
  }

  report(phase = this.phase, latest?: Progress['latest']): void {
    const { counts, done, schedule } = this.frontier;
    this.phase = phase;
    this.parts.onProgress({
      phase,
      pagesDone: done.crawl,
      pagesLeft: schedule.pagesToOpen - done.crawl,
      checksDone: done.check,
      checksLeft: counts.check - done.check,
      suspects: this.suspects,
      skipped: counts.skip,
      latest,
    });
  }

  /** Where the start URLs lead decides the scope, so no link is judged before all of them have answered. */
  private async visitStartUrls(): Promise<void> {
    const { store, policy, stop } = this.parts;
    const { startUrls, roots } = store.record();
    await policy.prepare([...startUrls, ...Array.from(store.entries(), ({ url }) => url)]);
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
      return policy.scope.origins.isFirstParty(to) && !stoppedBy ? [finalUrl, to.origin + new URL(url).pathname] : [];
    });
    for (const url of moves) policy.scope.origins.addRoot(new URL(url));
    policy.followsMoves = false;
    store.updateRecord({ roots: [...new Set([...roots, ...moves])] });
    this.frontier.retryOverLimit();
  }

  /** Until nothing is left, or there seem to be enough errors. */
  private async crawl(): Promise<void> {
    const { schedule } = this.frontier;
    do {
      await this.followQueue();
      await this.checks.drainOwn();
      if (!this.errorLimit.isReached) this.addLatecomers();
    } while (!this.errorLimit.isReached && schedule.pageAt(this.nextToFollow));
    if (!this.errorLimit.isReached) schedule.leaveTheRest();
    await this.pages.drain();
    await this.checks.drain();
  }

  private addLatecomers(): void {
    const { frontier, parts } = this;
    frontier.addMisnamedPages();
    if (!parts.build || !parts.options.unlinked || frontier.schedule.pageAt(this.nextToFollow)) return;
    for (const url of unlinkedPages(parts.build, frontier)) frontier.addUnlinked(url);
  }

  private async followQueue(): Promise<void> {
    const { store, policy, stop } = this.parts;
    const { schedule } = this.frontier;
    while (!this.errorLimit.isReached) {
      // Sitemaps wait for the links, unless those alone would use up the page limit.
      if (schedule.isOversubscribed) await this.readSitemaps();
      const page = schedule.pageAt(this.nextToFollow);
      this.dispatch();
      if (!page && this.hasTriedSitemaps) return;
      if (!page) await this.readSitemaps();
      else {
        if (!(await this.pages.awaitVisit(page))) return;
        const clicked = this.parts.options.click ? await this.clickThrough(page) : undefined;
        const links = store.unreadLinksOf(page.id).concat(clicked?.links ?? []);
        await policy.prepare(links.map(({ url }) => url));
        stop.signal.throwIfAborted();
        const sorted = await this.fragments?.sort(page, links);
        stop.signal.throwIfAborted();
        clicked?.record();
        sorted?.record();
        const saved = this.frontier.follow(page, sorted?.links ?? links);
        this.fragments?.passOn(saved);
        this.pages.noteFollowed(page);
        this.nextToFollow++;
      }
    }
  }

  /** In the order of the queue, so that it is always the same page on which a shared control is tried. */
  private async clickThrough(page: Entry): Promise<Clicked> {
    for (const next of this.presses.pagesFrom(this.nextToFollow)) {
      if (!(await this.pages.awaitVisit(next)) || !this.presses.start(next, this.nextToFollow)) break;
    }
    return this.pages.prefetchDuring(() => this.presses.finish(page));
  }

  private async readSitemaps(): Promise<void> {
    if (this.hasTriedSitemaps) return;
    this.hasTriedSitemaps = true;
    await takeInSitemaps(this.parts, this.frontier, this.checkpoints);
  }

  private confirm(): Promise<void> {
    this.report('confirming');
    const { frontier, moves, checkpoints } = this;
    const parts = { ...this.parts, frontier, moves, checkpoints, shoot: this.shoot.bind(this) };
    return followUpAll(parts, () => this.report());
  }

  private dispatch(): void {
    this.pages.fill();
    if (this.frontier.newChecks.length > 0) this.checks.add(this.frontier.newChecks.splice(0));
  }

  private async examine(page: Subject & Pick<Entry, 'parentId'>): Promise<Examined | Deferred> {
    const { frontier, moves } = this;
    const { opened, examiner } = this.parts;
    await this.checkpoints.due;
    const start = opened.get(page.url);
    opened.delete(page.url);
    if (start || !moves) return start ?? examiner.examineOrDefer(page);
    const referrer = page.parentId === undefined ? undefined : frontier.entry(page.parentId).url;
    return moves.examine({ ...page, template: frontier.schedule.templateOfUrl(page.url), referrer });
  }

  /** A later link may turn the entry into a page or take away its form method, which makes this check void. */
  private async check(entry: Entry): Promise<void> {
    await this.checkpoints.due;
    const asked = { ...entry };
    const isWanted = () =>
      entry.action === 'check' && entry.formMethod === asked.formMethod && !this.frontier.visited.has(entry.id);
    if (!isWanted()) return;
    if (this.errorLimit.isReached) return void this.frontier.newChecks.push(entry);
    const examine = () => this.parts.examiner.examine(asked);
    const known = asked.kind === 'external' && !asked.formMethod ? this.parts.earlier?.answerOf(asked.url) : undefined;
    const examined = known
      ? { first: known.first, second: known.second, links: [], isSuspect: false }
      : await (this.externalCache?.check(asked, examine) ?? examine());
    if (isWanted()) this.save(entry, examined);
  }

  private save(entry: Entry, { first, second, isSuspect, screenshot: png }: Examined): void {
    const { id, url } = entry;
    const screenshot = this.shoot(png, url);
    this.parts.store.putVisits({ targetId: id, first, second, screenshot });
    this.frontier.markVisited(entry);
    this.checkpoints.request();
    if (isSuspect) this.errorLimit.noteSuspects(++this.suspects);
    const visit = second ?? first;
    const message = isSuspect ? this.parts.symptomOf(visit) : undefined;
    this.report(this.phase, { url, status: visit.status, suspect: isSuspect, message, screenshot });
  }

  /** The name leaves out the start URL's origin, so that it is the same on every host and port. */
  private shoot(base64: string | undefined, ...urls: string[]): string | undefined {
    if (base64 === undefined) return undefined;
    const home = `${new URL(this.frontier.entry(1).url).origin}/`;
    const subject = urls.map((url) => (url.startsWith(home) ? url.slice(home.length - 1) : url)).join(' to ');
    const { project } = this.parts.store.record();
    return this.parts.folder.saveScreenshot(project === undefined ? subject : `${project} ${subject}`, base64);
  }
}
