import type { Request } from 'playwright';
import type { Injection } from '../../../model/drill.js';
import { signInUrl } from '../../../model/unsafe/urls.js';
import { urlMatcher } from '../../../model/url/patterns.js';
import type { RequestPolicy } from '../../visitor.js';
import type { Navigation } from '../reading/navigation.js';
import type { BrowserSettings } from '../tabs/profile.js';
import type { Tab } from '../tabs/tab.js';
import { isBlankPage } from '../tabs/tab-session.js';
import { AliasedRequests } from './aliased-requests.js';
import { BUILT_FILE_PATTERNS, cacheableHeaders } from './built-files.js';
import { createsRecord } from './drafts.js';
import { Injector } from './injector.js';
import { LiveCookies } from './live-cookies.js';
import { MessageGuard } from './message-guard.js';
import { PREFETCH_TYPE, prefetcherOf } from './prefetches.js';
import { Reads } from './reads.js';
import { fulfil, type Header, type HeldRequest, relay } from './relay.js';
import { noteSent, type Sent } from './sent.js';

// CDP's Fetch domain, not Playwright's route(): it keeps the HTTP cache on, and sees every hop of a redirect.

interface Paused {
  requestId: string;
  frameId: string;
  resourceType: string;
  request: HeldRequest;
  responseStatusCode?: number;
  responseHeaders?: Header[];
  responseErrorReason?: string;
}

/** These take cookies to another origin only when the page asks for that, as it does for its own API. */
const DATA_REQUEST = /^(XHR|Fetch|EventSource)$/;

const NO_CONTENT = { status: 204, headers: [{ name: 'cache-control', value: 'no-store' }], body: Buffer.alloc(0) };

/** Decides on the requests of one tab for as long as it lives. */
export class Interception {
  /** Of the visit under way. Between visits the tab may go nowhere. */
  navigation?: Navigation;
  isReadOnly = false;
  /** What may pass once it is. */
  reads: Reads;
  injector?: Injector;
  private messages?: MessageGuard;
  private readonly aliased: AliasedRequests;
  private readonly cookies: LiveCookies;
  private readonly sent = new WeakMap<Navigation, Sent>();

  constructor(
    private readonly tab: Tab,
    private readonly settings: BrowserSettings,
    private readonly policy: RequestPolicy,
  ) {
    this.reads = new Reads(settings);
    this.aliased = new AliasedRequests(tab.cdp, policy.alias);
    this.cookies = new LiveCookies(settings.access.session, tab.session);
    tab.page.on('close', () => this.cookies.close()).on('request', (request) => this.noteRequest(request));
    // An answer fails when the page has given the request up meanwhile.
    tab.cdp.on('Fetch.requestPaused', (paused) => this.answer(paused).catch(() => this.cookies.drop(paused.requestId)));
  }

  async enable(): Promise<void> {
    const { access, options } = this.settings;
    const seesAll = access.session.isSignedIn || (options.external === 'block' && access.isProxied);
    const patterns = seesAll ? [{}] : (['Document', PREFETCH_TYPE] as const).map((resourceType) => ({ resourceType }));
    const cached = this.tab.isReusable ? BUILT_FILE_PATTERNS : [];
    await this.tab.cdp.send('Fetch.enable', { patterns: [...patterns, ...this.aliased.patterns, ...cached] });
  }

  /** No request that could change data leaves this tab any more. */
  async makeReadOnly(): Promise<void> {
    if (this.isReadOnly) return;
    this.isReadOnly = true;
    await Promise.all([this.tab.session.shut(), this.interceptAll()]);
  }

  /** Once the page is gone, and has left nothing behind. */
  async endReadOnly(): Promise<void> {
    const { cdp, session } = this.tab;
    await cdp.send('Network.setBypassServiceWorker', { bypass: false });
    await Promise.all([this.enable(), cdp.send('Network.disable'), session.reopen()]);
    this.reads = new Reads(this.settings);
    this.isReadOnly = false;
  }

  /** Holds until the next call. */
  async inject(injection: Injection | undefined): Promise<void> {
    if (this.injector) await this.messages?.end();
    this.injector = undefined;
    if (!injection) return;
    this.messages ??= new MessageGuard(this.tab);
    this.injector = new Injector(this.tab.cdp, this.messages, injection, this.settings, this.policy);
    await Promise.all([this.injector.begin(), this.interceptAll()]);
  }

  private async interceptAll(): Promise<void> {
    const { cdp } = this.tab;
    await Promise.all([
      cdp.send('Fetch.enable', { patterns: [{}] }),
      // What a service worker sends on is not intercepted.
      cdp.send('Network.enable'),
      cdp.send('Network.setBypassServiceWorker', { bypass: true }),
    ]);
  }

  private async answer(paused: Paused): Promise<unknown> {
    const { requestId, request, responseStatusCode, responseErrorReason } = paused;
    const { cdp, mainFrameId } = this.tab;
    const abort = (): Promise<unknown> => cdp.send('Fetch.failRequest', { requestId, errorReason: 'Aborted' });
    if (isBlankPage(request.url)) return undefined;
    await this.cookies.noteAnswer(requestId);
    const diverting = this.injector?.answer(paused) ?? this.aliased.answer(paused);
    if (diverting) return diverting;
    if (responseErrorReason !== undefined) return cdp.send('Fetch.continueRequest', { requestId });
    const isMain = paused.resourceType === 'Document' && paused.frameId === mainFrameId;
    if (responseStatusCode !== undefined) {
      const responseHeaders = responseStatusCode === 200 && cacheableHeaders(request.url, paused.responseHeaders ?? []);
      if (responseHeaders && !isMain)
        return cdp.send('Fetch.continueResponse', { requestId, responseCode: 200, responseHeaders });
      const isWanted = !isMain || this.admits(request.url, responseStatusCode, paused.responseHeaders ?? []);
      return isWanted ? cdp.send('Fetch.continueRequest', { requestId }) : abort();
    }
    const url = new URL(this.aliased.addressOf(paused) + (request.urlFragment ?? ''));
    if (!this.isReadOnly) this.reads.noteAsked(url, isMain);
    if (!isMain && (await this.isUnwantedPrefetch(request, url))) return fulfil(cdp, requestId, NO_CONTENT);
    if (!(await (isMain ? this.navigates(paused, url) : this.allows(paused, url)))) return abort();
    if (!DATA_REQUEST.test(paused.resourceType) && this.leaksCookie(url, request.headers)) {
      return this.answerWithoutCookies(paused, isMain);
    }
    const isWatched = await this.cookies.prepare(requestId, paused.resourceType, url, this.settings.isOwn(url));
    return cdp.send('Fetch.continueRequest', {
      requestId,
      interceptResponse: isMain || isWatched || this.injector?.wantsResponse(paused),
      ...this.aliased.diversionOf(paused),
    });
  }

  /** No page waits for the browser's, which come before the labels of its links are known. A router may wait for its own. */
  private async isUnwantedPrefetch(request: HeldRequest, url: URL): Promise<boolean> {
    const prefetcher = prefetcherOf(request);
    if (prefetcher !== 'script') return prefetcher === 'browser';
    return this.settings.isOwn(url) && !(await this.passesPolicy(url));
  }

  /** A page that would have to be withheld ends the load as a form that is sent does. */
  private async navigates(paused: Paused, url: URL): Promise<boolean | undefined> {
    return this.navigation?.onRequest(url, this.injector?.withholds(paused) ? 'POST' : paused.request.method);
  }

  private leaksCookie(url: URL, { Cookie, cookie = Cookie }: Record<string, string>): boolean {
    const { session } = this.settings.access;
    const names = cookie?.split('; ').map((pair) => pair.split('=', 1)[0] as string) ?? [];
    return names.some((name) => session.isSecretCookie(name)) && session.withholdsCookiesFrom(url);
  }

  /** The browser cannot be told to leave its cookies out, so this process asks in its place. */
  private async answerWithoutCookies({ requestId, request }: Paused, isMain: boolean): Promise<unknown> {
    const { cdp, profile } = this.tab;
    const headers = Object.fromEntries(Object.entries(request.headers).filter(([name]) => !/^cookie$/i.test(name)));
    const fetched = await relay(profile.dispatchers, { ...request, headers }, this.settings.options.timeout * 1000);
    if (fetched && isMain && !this.admits(request.url, fetched.status, fetched.headers)) {
      return cdp.send('Fetch.failRequest', { requestId, errorReason: 'Aborted' });
    }
    return fulfil(cdp, requestId, fetched);
  }

  private noteRequest(request: Request): void {
    const { navigation } = this;
    if (!navigation || navigation.state === 'over') return;
    const sent = this.sent.get(navigation) ?? {};
    if (!noteSent(sent, request, this.settings)) return;
    this.sent.set(navigation, sent);
    Object.assign(navigation.visit, sent);
  }

  /** Whether the main frame may load this response. */
  private admits(url: string, status: number, headers: Header[]): boolean {
    const byName = Object.fromEntries(headers.map(({ name, value }) => [name.toLowerCase(), value]));
    const robots = headers.filter(({ name }) => /^x-robots-tag$/i.test(name));
    byName['x-robots-tag'] = robots.map(({ value }) => value).join('\n');
    if (!this.navigation?.onResponse(status, byName)) return false;
    this.tab.url = url;
    if (this.injector) this.navigation.visit.drilled = this.injector.record;
    Object.assign(this.navigation.visit, this.sent.get(this.navigation));
    return true;
  }

  private async allows(paused: Paused, url: URL): Promise<boolean> {
    const { resourceType, request } = paused;
    const isOwn = this.settings.isOwn(url);
    const { access, options } = this.settings;
    const isBlocked = access.blocking.isBlocked(url) || (!isOwn && options.external === 'block');
    if (this.isReadOnly) {
      // The policy would take any other host of the domain for one that the site has moved to.
      const isSafe = async () =>
        url.origin === new URL(this.tab.url).origin ? this.passesPolicy(url) : signInUrl(url, isOwn) === undefined;
      const passes = !isBlocked && this.reads.allows(request, resourceType, url) && (await isSafe());
      if (!passes) this.reads.noteStop(request, resourceType, url);
      return passes;
    }
    if (isBlocked) return false;
    if (this.savesDraft(request)) return this.navigation?.stopAsUnsafe() ?? false;
    if (resourceType !== 'Document') return true;
    return request.method === 'GET' && !this.injector?.withholds(paused) && (!isOwn || this.passesPolicy(url));
  }

  private savesDraft(request: HeldRequest): boolean {
    const { access, options } = this.settings;
    const page = this.navigation && new URL(this.navigation.visit.finalUrl);
    return access.session.isSignedIn && !!page && createsRecord(page, request) && !urlMatcher(options.allow)(page);
  }

  private async passesPolicy(url: URL): Promise<boolean> {
    const reason = await this.policy.refuse(url);
    return reason !== 'unsafe' && reason !== 'excluded';
  }
}
