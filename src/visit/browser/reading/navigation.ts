import { MAX_REDIRECTS } from '../../../model/limits.js';
import { bareFragmentOf, pageUrl, routeOf } from '../../../model/url/url.js';
import { type Failure, isHtml, isSuccess, type Visit } from '../../../model/visit.js';
import type { Deadline } from '../../deadline.js';
import { failureFrom, forbidsIndexing, readHeaders } from '../../response.js';
import type { RequestPolicy } from '../../visitor.js';

/** A page may reload itself to pick up a cookie or a new version, but not again and again. */
const MAX_RELOADS = 4;
const LOOP: Failure = { kind: 'redirect-loop', message: 'the redirects do not end' };

export interface NavigationSettings {
  policy: RequestPolicy;
  deadline: Deadline;
  isOwn(url: URL): boolean;
  /** An identity provider, whose pages may pass the visitor on by script or by a form. */
  isProvider(url: URL): boolean;
  /** Let an error page load, for its screenshot. */
  showsErrors: boolean;
}

/** Follows a tab's main frame from the requested URL to its last document, and decides on each step. */
export class Navigation {
  visit: Visit;
  /** `over`: there is no page to read. */
  state: 'requesting' | 'redirected' | 'showing' | 'over' = 'requesting';
  noindex = false;
  /** The browser got as far as asking to send the request. */
  hasBegun = false;
  /** Files that the page sent its visitor to while it stayed on the screen. */
  readonly downloads: string[] = [];
  readonly over: Promise<undefined>;
  private finish!: (value: undefined) => void;
  private reloads = 0;
  /** The visit as it stood with the document that is on show. */
  private shown?: Visit;

  constructor(
    url: string,
    private readonly settings: NavigationSettings,
  ) {
    this.visit = { url, finalUrl: url, status: null, redirects: [], durationMs: 0 };
    this.over = new Promise((resolve) => {
      this.finish = resolve;
    });
  }

  /** Whether the request may be sent. */
  async onRequest(url: URL, method: string): Promise<boolean> {
    const { policy, deadline, isProvider } = this.settings;
    if (this.state === 'over') return false;
    this.hasBegun = true;
    if (this.state === 'redirected' || this.shown) {
      const signsIn = isProvider(url) || isProvider(new URL(this.visit.finalUrl));
      this.moveTo(url);
      if (this.reloads > MAX_RELOADS || this.visit.redirects.length > MAX_REDIRECTS) return this.fail(LOOP);
      this.visit.stoppedBy = method === 'GET' || signsIn ? await deadline.hold(policy.refuse(url)) : 'unsafe';
      if (this.visit.stoppedBy) return this.end();
    }
    await deadline.hold(policy.pace(url));
    return true;
  }

  /** Whether the response may be loaded. */
  onResponse(status: number, headers: Record<string, string>): boolean {
    if (this.state === 'over') return false;
    this.visit.status = status;
    if (status >= 300 && status < 400 && headers.location !== undefined) {
      // Only another application can open `mailto:` and the like.
      if (/^(?!https?:)[a-z][\w+.-]*:/i.test(headers.location)) return this.end();
      this.state = 'redirected';
      return true;
    }
    Object.assign(this.visit, readHeaders(headers));
    const isFile = status === 204 || /^attachment/i.test(headers['content-disposition'] ?? '');
    const isPage = !isFile && isHtml(this.visit.contentType ?? 'text/html');
    if (isSuccess(status) && !isPage && this.shown) {
      this.downloads.push(this.visit.finalUrl);
      return this.stay();
    }
    const isWanted = isSuccess(status) ? isPage : this.settings.showsErrors && !isFile;
    const url = new URL(this.visit.finalUrl);
    if (!isWanted || !(this.settings.isOwn(url) || this.settings.isProvider(url))) return this.end();
    this.noindex = forbidsIndexing(headers);
    this.shown = this.visit;
    this.state = 'showing';
    return true;
  }

  /** `errorText` is the browser's, such as `net::ERR_CONNECTION_REFUSED`. */
  onFailure(errorText: string): void {
    if (this.state === 'over' || errorText.endsWith('ERR_ABORTED')) return;
    if (this.state === 'showing' && !isSuccess(this.visit.status)) this.end();
    else if (errorText.endsWith('TOO_MANY_REDIRECTS')) this.fail(LOOP);
    else this.fail(failureFrom(errorText.replace('net::', '')));
  }

  /** A router that rewrites the path has redirected. One that only tidies the query has not. */
  onRead(address: string): void {
    const [from, to] = [new URL(this.visit.finalUrl), new URL(address)];
    const path = (url: URL): string => url.pathname + routeOf(url).replace(/\?.*/, '');
    // The fragment of a route such as `#charts` outlasts a redirect.
    const fragment = to.hash === bareFragmentOf(this.visit.url) ? to.hash : '';
    if (path(from) === path(to)) {
      if (!from.hash) this.visit.finalUrl += fragment;
      return;
    }
    this.visit.redirects.push({ url: this.visit.finalUrl, status: this.visit.status as number, byPage: true });
    this.visit.finalUrl = pageUrl(to) + fragment;
  }

  fail(failure: Failure): false {
    if (this.state === 'over') return false;
    this.visit.failure = failure;
    if (failure === LOOP) this.keepOneRound();
    return this.end();
  }

  /** The page has turned out to be an action. */
  stopAsUnsafe(): false {
    if (this.state === 'over') return false;
    Object.assign(this.visit, { stoppedBy: 'unsafe', writes: undefined });
    return this.end();
  }

  end(): false {
    this.state = 'over';
    this.finish(undefined);
    return false;
  }

  private stay(): false {
    this.visit = this.shown as Visit;
    this.state = 'showing';
    return false;
  }

  private moveTo(url: URL): void {
    const byPage = this.state !== 'redirected';
    const { finalUrl, status, redirects } = byPage ? (this.shown as Visit) : this.visit;
    const isReload = byPage && pageUrl(url) === finalUrl;
    const hop = { url: finalUrl, status: status as number, byPage: byPage || undefined };
    const hops = isReload && ++this.reloads <= MAX_RELOADS ? [] : [hop];
    this.visit = {
      url: this.visit.url,
      finalUrl: pageUrl(url),
      status: null,
      redirects: [...redirects, ...hops],
      durationMs: 0,
    };
    this.state = 'requesting';
  }

  private keepOneRound(): void {
    const { redirects } = this.visit;
    const again = redirects.findIndex((hop, index) => redirects.findIndex(({ url }) => url === hop.url) < index);
    if (again > 0) this.visit.finalUrl = redirects.splice(again)[0]?.url as string;
    this.visit.status = null;
  }
}
