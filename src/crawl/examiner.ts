import { faultsOf } from '../model/faults/fault-names.js';
import type { Suspicion } from '../model/follow-up.js';
import type { Link } from '../model/link.js';
import type { AppOrder } from '../model/move.js';
import type { Throttled } from '../model/render.js';
import type { Probe } from '../model/saved-crawl.js';
import type { SkipReason, Target } from '../model/target.js';
import { routeOf } from '../model/url/url.js';
import type { Expectation } from '../model/view.js';
import { isSuccess, type Outcome, type Visit } from '../model/visit.js';
import type { Options } from '../options/schema.js';
import type { HttpClient } from '../visit/http/client.js';
import { withEmptyResult } from '../visit/http/empty-result.js';
import { withExcerpt } from '../visit/http/excerpt.js';
import { checkStatus } from '../visit/http/status-check.js';
import type { Visitor, VisitRequest } from '../visit/visitor.js';
import { BackgroundRequests } from './background-requests.js';
import { LongPolls } from './long-polls.js';
import { MetaLinks } from './meta-links.js';
import { Outages } from './outages.js';
import { OwnLoad } from './own-load.js';
import type { CrawlPolicy } from './politeness/policy.js';
import { ServerWatch } from './server-watch.js';
import { UnderWay } from './under-way.js';

/** The audit's part in a crawl, which itself judges nothing. */
export interface Judge {
  suspicionOf(visit: Visit): Suspicion | undefined;
  /** The request that was told to wait, if that may be why the page looks broken. */
  throttlingOf(visit: Visit): Throttled | undefined;
  expectationsFor(url: string): Expectation[];
}

/** All that was seen of one URL. */
export interface Examined {
  first: Visit;
  second?: Visit;
  links: Link[];
  /** A PNG in base64. */
  screenshot?: string;
  /** It looked broken both times. */
  isSuspect: boolean;
}

/** A page whose verdict hangs on loads of other pages that are under way. It needs no tab until those have ended. */
export interface Deferred {
  deferredUntil: Promise<unknown>;
  resume(): Promise<Examined>;
}

type How = Omit<VisitRequest, 'url'>;

export type Subject = Pick<Target, 'url' | 'action' | 'depth' | 'formMethod'>;

/** Makes the requests that one URL needs. It stores nothing. */
export class Examiner {
  readonly underWay: UnderWay;
  readonly background = new BackgroundRequests();
  private readonly longPolls = new LongPolls();
  private readonly outages = new Outages();
  /** The background requests that a first look was told not to wait for. */
  private readonly skippedIn = new WeakMap<Outcome, string[]>();
  private readonly metaLinks = new MetaLinks();
  private readonly ownLoad: OwnLoad;
  private readonly servers: ServerWatch;

  constructor(
    private readonly visitor: Visitor,
    private readonly client: HttpClient,
    private readonly policy: CrawlPolicy,
    readonly judge: Judge,
    private readonly options: Pick<Options, 'render' | 'screenshots' | 'timeout'>,
    private readonly onLoad?: (url: string, times: { fromMs: number; toMs: number }) => void,
  ) {
    this.underWay = new UnderWay(policy);
    this.ownLoad = new OwnLoad(policy);
    this.servers = new ServerWatch(client, policy, options.timeout);
  }

  notices(): string[] {
    return [...this.servers.notices(), ...this.ownLoad.notices()];
  }

  firstLook(subject: Subject, app?: AppOrder): Promise<Outcome> {
    const screenshot = this.options.screenshots === 'all';
    const load = async () => {
      const skipped = this.background.endpoints;
      const outcome = await this.loadNow(subject, { screenshot, app, ...this.shortcuts(this.outages.suspected) });
      this.skippedIn.set(outcome, skipped);
      return outcome;
    };
    return this.ownLoad.share(subject.url, () => this.underWay.firstLoad(subject.url, load));
  }

  /** A first look, unless one has been `seen`, and a second if that gives cause. */
  async examine(subject: Subject, seen?: Outcome): Promise<Examined> {
    const result = await this.examineOrDefer(subject, seen);
    return 'deferredUntil' in result ? result.resume() : result;
  }

  /** While other pages wait a fault out, this one takes the shorter wait, which counts only if they confirm the fault. */
  async examineOrDefer(subject: Subject, seen?: Outcome): Promise<Examined | Deferred> {
    const { outages } = this;
    const first = seen ?? (await this.firstLook(subject));
    const suspicion = this.judge.suspicionOf(first.visit);
    if (!suspicion) {
      outages.note(first.visit, false);
      this.longPolls.noteHealthy(first.visit);
      this.background.noteHealthy(subject.url, first.visit, this.skippedIn.get(first) ?? []);
      if (subject.action === 'crawl') this.underWay.noteHealthy(subject.url, first.visit.durationMs);
      return { first: first.visit, links: first.links, screenshot: first.screenshot, isSuspect: false };
    }

    this.underWay.noteSuspect(subject.url);
    const look = async (how?: Pick<How, 'knownFaults'>) =>
      this.conclude(subject, first, await this.loadAgain(subject, first.visit, suspicion, how));
    const waitInFull = () => outages.expect(first.visit, look());
    const pending = outages.pendingFor(first.visit);
    if (!pending) return waitInFull();
    const short = await look({ knownFaults: [pending.fault] });
    if (!short.second?.render?.shortened) return short;
    return {
      deferredUntil: pending.isConfirmed,
      resume: async () => ((await pending.isConfirmed) ? short : waitInFull()),
    };
  }

  loadAgain(
    subject: Subject,
    first: Visit,
    { pointer, layout, experiment }: Suspicion,
    how: Pick<VisitRequest, 'app' | 'knownFaults'> = {},
  ): Promise<Outcome> {
    if (this.hasLeft(subject, first)) return this.load({ ...subject, action: 'check' }, {});
    const screenshot = this.options.screenshots !== 'none';
    const knownFaults = this.outages.known;
    return this.confirm(
      subject,
      { mode: 'thorough', screenshot, pointer, layout, experiment, knownFaults, ...how },
      first,
    );
  }

  /** With a first load's shortcuts, so it can clear a page but is no evidence against one. */
  async experimentQuickly(subject: Subject, { experiment }: Suspicion): Promise<Visit> {
    return (await this.load(subject, { experiment, ...this.shortcuts() })).visit;
  }

  /** Loads a page again for --click. Only its links and its trials may be taken from what comes of that. */
  takeSteps(
    subject: Subject,
    how: Pick<VisitRequest, 'presses' | 'familiar' | 'allowance' | 'follows' | 'replay' | 'pointer'>,
  ): Promise<Outcome> {
    const knownFaults = this.outages.known;
    if (!how.replay) return this.load(subject, { ...how, ...this.shortcuts(knownFaults) });
    return this.load(subject, {
      ...how,
      mode: 'thorough',
      screenshot: this.options.screenshots !== 'none',
      knownFaults,
    });
  }

  /** Loads a page afresh, with its link to `linkUrl` outlined. */
  loadReferrer(referrer: Subject, linkUrl: string): Promise<Outcome> {
    const screenshot = this.options.screenshots !== 'none';
    return this.confirm(referrer, { mode: 'thorough', screenshot, pointer: { to: 'link', value: linkUrl } });
  }

  async probe({ url, purpose, after }: Pick<Probe, 'url' | 'purpose' | 'after'>): Promise<Visit> {
    const { policy, client } = this;
    const stoppedBy = await policy.refuse(new URL(url));
    if (stoppedBy) return unrequested(url, stoppedBy);
    const subject: Subject = { url, action: 'crawl', depth: 1 };
    if (purpose === 'parameter') return (await this.load(subject, {})).visit;
    if (purpose === 'service-worker') return (await this.load(subject, { mode: 'thorough', after })).visit;
    // A server that owns up to a missing page needs no browser to tell. It never sees a hash route.
    if (this.options.render && routeOf(new URL(url)) === '') {
      const { visit } = await policy.persist(() => client.request({ url, policy }));
      if (!isSuccess(visit.status)) return policy.secrets.maskOutcome({ visit, links: [] }).visit;
    }
    return (await this.load(subject, { mode: 'probe', expectations: [], longPolls: this.longPolls.names })).visit;
  }

  load(subject: Subject, how: How): Promise<Outcome> {
    return this.ownLoad.share(subject.url, () => this.loadNow(subject, how));
  }

  /** For a load that cannot produce an error by itself, and so need not wait for these requests. */
  private shortcuts(outages: string[] = []): How {
    const faults = [...outages, ...this.background.endpoints];
    return { isFirstLoad: true, knownFaults: faults[0] ? faults : undefined, longPolls: this.longPolls.names };
  }

  /** A load whose breakdowns count against the site. */
  private confirm(subject: Subject, how: How, first?: Visit): Promise<Outcome> {
    const isCostly = this.options.render && subject.action === 'crawl' && !how.app;
    const glance = () => this.loadNow(subject, { isFirstLoad: true, knownFaults: first && faultsOf(first) });
    const load = () => this.loadNow(subject, how);
    return this.ownLoad.confirm(subject.url, { first, load, glance: isCostly ? glance : undefined });
  }

  /** Secrets end here: the rest of the crawl knows a URL that holds one only in its masked form. */
  private async loadNow(subject: Subject, how: How): Promise<Outcome> {
    const { policy } = this;
    const url = policy.secrets.addressOf(subject.url);
    const stoppedBy = url === subject.url ? undefined : url ? await policy.refuse(new URL(url)) : 'secret';
    if (stoppedBy) return { visit: unrequested(subject.url, stoppedBy), links: [] };
    const fromMs = Date.now();
    const outcome = await this.servers.around(url as string, () =>
      this.request({ ...subject, url: url as string }, how),
    );
    this.background.noteAnswers(outcome.visit);
    this.onLoad?.(subject.url, { fromMs, toMs: Date.now() });
    const isOwnSecondLoad = how.mode === 'thorough' && policy.scope.origins.isOwn(new URL(outcome.visit.finalUrl));
    const mayBeFilter = isOwnSecondLoad && !subject.formMethod;
    return policy.secrets.maskOutcome(mayBeFilter ? await withEmptyResult(outcome, this.client, policy) : outcome);
  }

  private conclude(subject: Subject, first: Outcome, second: Outcome): Examined {
    const isSuspect = this.judge.suspicionOf(second.visit) !== undefined;
    this.outages.note(second.visit, isSuspect);
    if (!isSuspect) this.underWay.noteHealthy(subject.url, second.visit.durationMs);
    return {
      first: first.visit,
      second: second.visit,
      links: isSuspect && first.links.length > second.links.length ? first.links : second.links,
      screenshot: isSuspect || this.options.screenshots === 'all' ? (second.screenshot ?? first.screenshot) : undefined,
      isSuspect,
    };
  }

  private async request(subject: Subject, how: How): Promise<Outcome> {
    const { url, action, formMethod } = subject;
    const { policy, client } = this;
    if (action !== 'crawl') {
      return policy.persist(async () => ({ visit: await checkStatus(client, policy, url, formMethod), links: [] }));
    }
    const request = { url, presses: [], expectations: this.judge.expectationsFor(url), ...how };
    const outcome = await policy.persist(() => this.visitor.visit(request), this.judge.throttlingOf);
    if (!this.hasLeft(subject, outcome.visit))
      return withExcerpt(this.metaLinks.add(outcome, subject.depth === 0), client, policy);
    const { doc, render, ...visit } = outcome.visit;
    return { visit, links: [] };
  }

  /** It redirected to a place whose content is not ours to judge. A start URL takes the scope along. */
  private hasLeft({ depth }: Subject, { redirects, finalUrl }: Visit): boolean {
    if (redirects.length === 0) return false;
    const url = new URL(finalUrl);
    const { scope } = this.policy;
    if (depth === 0) return !scope.origins.isOwn(url);
    return scope.decide({ url, via: 'redirect', depth, isPage: true }).action !== 'crawl';
  }
}

function unrequested(url: string, stoppedBy: SkipReason): Visit {
  return { url, finalUrl: url, status: null, redirects: [], stoppedBy, durationMs: 0 };
}
