import { signInUrl } from '../../../model/unsafe/urls.js';
import type { Gate } from '../../visitor.js';
import type { Navigation } from '../reading/navigation.js';
import type { BrowserSettings } from '../tabs/profile.js';
import type { Tab } from '../tabs/tab.js';
import { AliasedRequests } from './aliased-requests.js';
import { fetchWithoutCookies, leaksCookie } from './cookieless-fetch.js';

// CDP's Fetch domain, not Playwright's route(): it keeps the HTTP cache on, and sees every hop of a redirect.

interface Paused {
  requestId: string;
  frameId: string;
  resourceType: string;
  request: { url: string; urlFragment?: string; method: string; headers: Record<string, string> };
  responseStatusCode?: number;
  responseHeaders?: { name: string; value: string }[];
  responseErrorReason?: string;
}

const READING_METHOD = /^(GET|HEAD|OPTIONS)$/;
/** These take cookies to another origin only when the page asks for that, as it does for its own API. */
const DATA_REQUEST = /^(XHR|Fetch|EventSource)$/;

/** Decides on the requests of one tab for as long as it lives. */
export class Interception {
  /** Of the visit under way. Between visits the tab may go nowhere. */
  navigation?: Navigation;
  isReadOnly = false;
  private readonly aliased: AliasedRequests;

  constructor(
    private readonly tab: Tab,
    private readonly settings: BrowserSettings,
    private readonly gate: Gate,
  ) {
    this.aliased = new AliasedRequests(tab.cdp, gate.alias);
    // An answer fails when the page has given the request up meanwhile.
    tab.cdp.on('Fetch.requestPaused', (paused) => this.answer(paused).catch(() => {}));
  }

  async enable(): Promise<void> {
    const { access, options } = this.settings;
    const hasSecrets = access.hasHeaders || Boolean(access.storageState?.cookies.length);
    const seesAll = hasSecrets || (options.external === 'block' && access.proxy !== undefined);
    await this.tab.cdp.send('Fetch.enable', {
      patterns: [seesAll ? {} : { resourceType: 'Document' }, ...this.aliased.patterns],
    });
  }

  /** For good: no request that could change data leaves this tab any more. */
  async makeReadOnly(): Promise<void> {
    if (this.isReadOnly) return;
    this.isReadOnly = true;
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
    const diverting = this.aliased.answer(paused);
    if (diverting) return diverting;
    if (responseErrorReason !== undefined) return cdp.send('Fetch.continueRequest', { requestId });
    if (responseStatusCode !== undefined) {
      const isWanted = this.admits(request.url, responseStatusCode, paused.responseHeaders ?? []);
      return isWanted ? cdp.send('Fetch.continueRequest', { requestId }) : abort();
    }
    const url = new URL(this.aliased.addressOf(paused) + (request.urlFragment ?? ''));
    const isMain = paused.resourceType === 'Document' && paused.frameId === mainFrameId;
    if (!(await (isMain ? this.navigation?.onRequest(url, request.method) : this.allows(paused, url)))) return abort();
    if (!DATA_REQUEST.test(paused.resourceType) && leaksCookie(this.settings, url, request.headers)) {
      return this.answerWithoutCookies(paused, isMain);
    }
    return cdp.send('Fetch.continueRequest', {
      requestId,
      headers: withSecrets(request.headers, this.settings.access.headersFor(url)),
      interceptResponse: isMain,
      ...this.aliased.diversionOf(paused),
    });
  }

  private async answerWithoutCookies({ requestId, request }: Paused, isMain: boolean): Promise<unknown> {
    const { cdp } = this.tab;
    const fetched = await fetchWithoutCookies(this.settings, request).catch(() => undefined);
    if (!fetched) return cdp.send('Fetch.failRequest', { requestId, errorReason: 'ConnectionFailed' });
    const { status, headers, body } = fetched;
    if (isMain && !this.admits(request.url, status, headers)) {
      return cdp.send('Fetch.failRequest', { requestId, errorReason: 'Aborted' });
    }
    const response = { responseCode: status, responseHeaders: headers, body: body.toString('base64') };
    return cdp.send('Fetch.fulfillRequest', { requestId, ...response });
  }

  /** Whether the main frame may load this response. */
  private admits(url: string, status: number, headers: { name: string; value: string }[]): boolean {
    const byName = Object.fromEntries(headers.map(({ name, value }) => [name.toLowerCase(), value]));
    const robots = headers.filter(({ name }) => /^x-robots-tag$/i.test(name));
    byName['x-robots-tag'] = robots.map(({ value }) => value).join('\n');
    if (!this.navigation?.onResponse(status, byName)) return false;
    this.tab.url = url;
    return true;
  }

  private async allows({ resourceType, request }: Paused, url: URL): Promise<boolean> {
    const isOwn = this.settings.isOwn(url);
    if (!isOwn && this.settings.options.external === 'block') return false;
    if (this.isReadOnly) {
      if (resourceType === 'Document' || !READING_METHOD.test(request.method)) return false;
      // The gate would take any other host of the domain for one that the site has moved to.
      return url.origin === new URL(this.tab.url).origin ? this.passesGate(url) : signInUrl(url, isOwn) === undefined;
    }
    if (resourceType !== 'Document') return true;
    return request.method === 'GET' && (!isOwn || this.passesGate(url));
  }

  private async passesGate(url: URL): Promise<boolean> {
    const reason = await this.gate.refuse(url);
    return reason !== 'unsafe' && reason !== 'excluded';
  }
}

function withSecrets(
  headers: Record<string, string>,
  secrets: Record<string, string>,
): { name: string; value: string }[] | undefined {
  if (Object.keys(secrets).length === 0) return undefined;
  const own = Object.entries(headers).map(([name, value]): [string, string] => [name.toLowerCase(), value]);
  // A token that the page itself sends to its API must get through.
  const token = own.filter(([name]) => name === 'authorization');
  return [...new Map([...own, ...Object.entries(secrets), ...token])].map(([name, value]) => ({ name, value }));
}
