import { InputError } from '../../../errors.js';
import { contentOf } from '../../../model/content/content.js';
import { noteTruncation } from '../../../model/doc.js';
import { MAX_TEXT_LENGTH } from '../../../model/limits.js';
import type { Link } from '../../../model/link.js';
import { isSuccess, type Outcome } from '../../../model/visit.js';
import { stretchUnderLoad } from '../../cpu.js';
import { Deadline, TIMED_OUT, within } from '../../deadline.js';
import type { RequestPolicy, VisitRequest } from '../../visitor.js';
import { MoveNavigation } from '../moves/move-navigation.js';
import { RunningApp, type Step } from '../moves/running-app.js';
import { Interception } from '../network/interception.js';
import { SizeGuard } from '../network/size-guard.js';
import { Traffic } from '../network/traffic.js';
import type { Reading } from '../protocol.js';
import type { BrowserSettings } from '../tabs/profile.js';
import { AgentError, type Tab } from '../tabs/tab.js';
import { abandonOpenRequests, noteHashRouter, prepareExperiment } from './experiment.js';
import { fallbackLinks } from './fallback-links.js';
import { forgetPage } from './forgetting.js';
import { FrameDocuments } from './frame-documents.js';
import { linksInFrames } from './frames.js';
import { joinLinks } from './link-lists.js';
import { Navigation } from './navigation.js';
import { renderingOf } from './rendering.js';
import { takeScreenshot } from './screenshot.js';
import { type Loading, settle, type Terms } from './settling.js';
import type { Afterwards } from './workplace.js';

/** A page that is read at its deadline needs a moment for that. One that does not answer in this time has hung. */
const READING_GRACE_MS = 2500;
/** A page that is not busy answers a trivial question at once. */
const PULSE_MS = 500;
/** A service worker may fill its cache before it takes over. */
const WORKER_INSTALL_MS = 10_000;

type Order = VisitRequest & { keepsRunning: boolean };

/** Makes one visit after another in one tab. */
export class PageReader {
  /** The last visit failed because the page before it froze or crashed the tab after it had been read. */
  wasHeldUp = false;
  private readonly traffic: Traffic;
  private readonly frames: FrameDocuments;
  private readonly interception: Interception;
  private readonly size: SizeGuard;
  private readonly app: RunningApp;
  private readonly ready: Promise<void>;

  constructor(
    private readonly tab: Tab,
    private readonly settings: BrowserSettings,
    private readonly policy: RequestPolicy,
  ) {
    this.traffic = new Traffic(tab, settings.isOwn);
    this.frames = new FrameDocuments(tab.page);
    this.size = new SizeGuard(tab);
    this.interception = new Interception(tab, settings, policy);
    this.app = new RunningApp(tab, () => this.stopPage());
    this.ready = this.interception.enable();
    this.traffic.onDocumentFailed = (errorText) => this.interception.navigation?.onFailure(errorText);
    const lose = (): void => {
      tab.isReusable = false;
      this.interception.navigation?.fail({ kind: 'crashed', message: "the browser's tab crashed" });
    };
    tab.page.on('crash', lose).on('close', lose);
  }

  async visit(request: VisitRequest, afterwards?: Afterwards): Promise<Outcome> {
    const { url, mode, app, after } = request;
    if (after) await this.installServiceWorkerOf(after);
    const before = app?.from ? (await this.visit({ url: app.from, mode, app: { shell: app.shell } })).visit : undefined;
    const step = this.app.take(request);
    if (!before) return this.reach(request, step, afterwards);
    if (step) return { ...(await this.reach(request, step)), before };
    return { visit: { url, finalUrl: url, status: null, redirects: [], durationMs: 0 }, links: [] };
  }

  /** By a load, or by a step inside the application that the tab runs. */
  private async reach(request: VisitRequest, step?: Step, afterwards?: Afterwards): Promise<Outcome> {
    const { tab, policy, settings } = this;
    const deadline = new Deadline(settings.options.timeout * 1000);
    const showsErrors = request.screenshot === true;
    const isProvider = (url: URL): boolean => settings.access.session.isProvider(url);
    const terms = { policy, deadline, isOwn: settings.isOwn, isProvider, showsErrors };
    const navigation = step ? new MoveNavigation(step, terms) : new Navigation(request.url, terms);
    const keepsRunning = showsErrors || Boolean(afterwards ?? request.experiment ?? request.app ?? request.isIsolated);
    this.interception.navigation = navigation;
    this.frames.forget();
    const loading: Loading = { tab, traffic: this.traffic, frames: this.frames, navigation, deadline };
    const endStretching = stretchUnderLoad(deadline);
    try {
      const loaded = await this.load({ ...request, keepsRunning }, loading);
      const outcome: Outcome = loaded ? this.outcomeOf(loaded, navigation) : { visit: navigation.visit, links: [] };
      outcome.visit.durationMs = deadline.usedMs;
      if (this.interception.injector?.hits) outcome.visit.injected = true;
      // A page that was left unread is still running.
      const { failure, redirects, stoppedBy, status } = outcome.visit;
      if (
        failure ||
        (stoppedBy && isSuccess(status)) ||
        (loaded ? loaded.hasServiceWorker : redirects.some(({ byPage }) => byPage))
      )
        tab.isReusable = false;
      const awaitedServer = navigation.hasBegun && failure?.kind !== 'hung' && failure?.kind !== 'crashed';
      this.wasHeldUp = failure !== undefined && tab.holdsEarlierPage && !awaitedServer;
      navigation.end();
      if (failure?.kind === 'unread') outcome.links = await fallbackLinks(tab, deadline.leftMs);
      if (!loaded && step) this.stopPage();
      if (!loaded && request.isIsolated) tab.isReusable = false;
      if (!loaded) return outcome;
      if (outcome.visit.doc) outcome.links = joinLinks(outcome.links, await linksInFrames(tab, settings.isOwn));
      const shot = request.screenshot ? await takeScreenshot(tab, request, settings.access.secrets) : undefined;
      if (shot) outcome.screenshot = shot.png;
      if (shot?.isCut && outcome.visit.doc) noteTruncation(outcome.visit.doc, 'screenshot');
      if (request.experiment && outcome.visit.render) {
        await abandonOpenRequests(tab, outcome.visit.render, this.termsOf({ ...request, keepsRunning }));
      }
      if (request.pointer?.to === 'link' && outcome.visit.render) await noteHashRouter(tab, outcome.visit.render);
      if (afterwards && outcome.visit.doc) {
        const { traffic, interception } = this;
        await afterwards({ tab, traffic, interception, secrets: settings.access.secrets }, outcome);
      }
      if (request.isIsolated) await forgetPage(tab);
      else if (!this.app.keep(request, outcome.visit, loaded, navigation.noindex) && keepsRunning) this.stopPage();
      return outcome;
    } finally {
      endStretching();
      navigation.end();
    }
  }

  private stopPage(): void {
    this.tab.call('stop', !this.settings.access.storageState).catch(() => {});
  }

  private async installServiceWorkerOf(url: string): Promise<void> {
    await this.visit({ url, mode: 'thorough' });
    await within(WORKER_INSTALL_MS, this.tab.evaluate('navigator.serviceWorker?.ready.then(() => true)'));
  }

  private async load(request: Order, loading: Loading): Promise<Reading | undefined> {
    const { navigation, deadline } = loading;
    const settling = Promise.race([navigation.over, this.navigateAndSettle(request, loading)]);
    let reading = await deadline.race(settling);
    if (reading === TIMED_OUT && navigation.state === 'showing')
      reading = await deadline.race(settling, READING_GRACE_MS);
    if (reading !== TIMED_OUT) return reading;
    const limit = `${deadline.totalMs / 1000} s`;
    if (navigation.state !== 'showing') navigation.fail({ kind: 'timeout', message: `no answer within ${limit}` });
    else if (!this.tab.holdsEarlierPage && (await this.tab.respondsWithin(PULSE_MS))) {
      navigation.fail({ kind: 'unread', message: `it responds, but could not be read within ${limit}` });
    } else navigation.fail({ kind: 'hung', message: `it did not respond within ${limit}` });
    return undefined;
  }

  private async navigateAndSettle(request: Order, loading: Loading): Promise<Reading | undefined> {
    const { tab, settings } = this;
    const { url, experiment, expectations = [] } = request;
    const { navigation } = loading;
    try {
      await this.ready;
      if (request.isIsolated) tab.session.isMisled = true;
      await this.interception.inject(request.injection);
      await prepareExperiment(tab, experiment);
      if (navigation instanceof MoveNavigation) await navigation.begin(tab, this.traffic);
      else {
        const { errorText } = await tab.navigate(url);
        if (errorText) navigation.onFailure(errorText);
        // What a service worker answers passes no interception.
        else if (request.after && !navigation.hasBegun) navigation.onResponse(200, {});
      }
      const isErrorPage = !isSuccess(navigation.visit.status);
      return await settle(
        loading,
        this.termsOf(isErrorPage ? { ...request, mode: 'probe', expectations: [] } : request),
      );
    } catch (error) {
      const message = ((error as Error).message.split('\n', 1)[0] as string).slice(0, MAX_TEXT_LENGTH);
      const selector = /'(.*)' is not a valid selector/.exec(message.replace(/^.*?': /, ''))?.[1];
      // A page can throw the same words.
      if (selector && [settings.options.waitFor, ...expectations.map(({ value }) => value)].includes(selector)) {
        throw new InputError(`"${selector}" is not a CSS selector. Correct it in --wait-for or "expect".`);
      }
      if (error instanceof AgentError) navigation.fail({ kind: 'unread', message: `reading it failed: ${message}` });
      else navigation.fail({ kind: tab.isReusable ? 'other' : 'crashed', message });
      return undefined;
    }
  }

  private termsOf({ mode = 'fast', layout = [], expectations = [], ...order }: Order): Terms {
    const { options, access } = this.settings;
    return {
      mode,
      layout,
      expectations,
      waitFor: options.waitFor,
      awaitsAnswers: order.experiment?.awaitsAnswers,
      mayHandOver: order.isFirstLoad,
      knownFaults: order.knownFaults,
      longPolls: order.longPolls,
      domain: this.tab.domain,
      afterwards: order.keepsRunning ? 'keep' : access.storageState ? 'stop' : 'reset',
    };
  }

  private outcomeOf(read: Reading, navigation: Navigation): Outcome {
    const reading = navigation instanceof MoveNavigation ? navigation.ofRoute(read) : read;
    if (!isSuccess(navigation.visit.status)) return { visit: navigation.visit, links: [] };
    const { options, isOwn, access } = this.settings;
    if (reading.ended === 'deadline' && this.traffic.awaitsDocument && contentOf(reading.view).isEmpty) {
      navigation.fail({ kind: 'timeout', message: `no complete answer within ${options.timeout} s` });
      return { visit: navigation.visit, links: [] };
    }
    const downloads = navigation.downloads.map((url): Link => ({ url, kind: 'refresh', text: '' }));
    // An empty page that sends its visitor on to a file is only a way to that file.
    if (downloads.length > 0 && contentOf(reading.view).isEmpty) return { visit: navigation.visit, links: downloads };
    // A loop has no last address.
    if (!reading.routeLoop) navigation.onRead(reading.url);
    const isNamed = (url: string): boolean => access.blocking.isBlocked(new URL(url));
    const isKeptOut = (url: string): boolean => options.external === 'block' && !isOwn(new URL(url)) && !isNamed(url);
    const { render, links } = renderingOf(reading, this.traffic, (url) => isNamed(url) || isKeptOut(url), isKeptOut);
    Object.assign(render, this.frames.factsOf(reading, isOwn), { throttled: this.traffic.throttled });
    const doc = navigation.noindex ? { ...reading.doc, noindex: true } : reading.doc;
    if (this.size.hasCut) noteTruncation(doc, 'size');
    return { visit: { ...navigation.visit, doc, render }, links: [...links, ...downloads] };
  }
}
