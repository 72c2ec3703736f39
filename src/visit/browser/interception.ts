import type { Gate } from '../visitor.js';
import type { Navigation } from './navigation.js';
import type { BrowserSettings } from './profile.js';
import type { Tab } from './tab.js';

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

/** Decides on the requests of one tab for as long as it lives. */
export class Interception {
  /** Of the visit under way. Between visits the tab may go nowhere. */
  navigation?: Navigation;

  constructor(
    private readonly tab: Tab,
    private readonly settings: BrowserSettings,
    private readonly gate: Gate,
  ) {
    // An answer fails when the page has given the request up meanwhile.
    tab.cdp.on('Fetch.requestPaused', (paused) => this.answer(paused).catch(() => {}));
  }

  async enable(): Promise<void> {
    const { access, options } = this.settings;
    const seesAll = access.hasHeaders || (options.external === 'block' && access.proxy !== undefined);
    await this.tab.cdp.send('Fetch.enable', { patterns: [seesAll ? {} : { resourceType: 'Document' }] });
  }

  private async answer(paused: Paused): Promise<unknown> {
    const { requestId, request, responseStatusCode, responseErrorReason } = paused;
    const { cdp, mainFrameId } = this.tab;
    const abort = (): Promise<unknown> => cdp.send('Fetch.failRequest', { requestId, errorReason: 'Aborted' });
    if (responseErrorReason !== undefined) return cdp.send('Fetch.continueRequest', { requestId });
    if (responseStatusCode !== undefined) {
      const headers = paused.responseHeaders?.map(({ name, value }) => [name.toLowerCase(), value]);
      if (!this.navigation?.onResponse(responseStatusCode, Object.fromEntries(headers ?? []))) return abort();
      this.tab.url = request.url;
      return cdp.send('Fetch.continueRequest', { requestId });
    }
    const url = new URL(request.url + (request.urlFragment ?? ''));
    const isMain = paused.resourceType === 'Document' && paused.frameId === mainFrameId;
    if (!(await (isMain ? this.navigation?.onRequest(url, request.method) : this.allows(paused, url)))) return abort();
    return cdp.send('Fetch.continueRequest', {
      requestId,
      headers: withSecrets(request.headers, this.settings.access.headersFor(url)),
      interceptResponse: isMain,
    });
  }

  private async allows({ resourceType, request }: Paused, url: URL): Promise<boolean> {
    const isOwn = this.settings.isOwn(url);
    if (!isOwn && this.settings.options.external === 'block') return false;
    if (resourceType !== 'Document') return true;
    if (request.method !== 'GET') return false;
    const reason = isOwn ? await this.gate.refuse(url) : undefined;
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
