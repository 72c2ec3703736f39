import type { CDPSession } from 'playwright';
import { type Alias, localUrlOf, publicPrefixes } from '../../../model/url/alias.js';

type Header = { name: string; value: string };

interface Paused {
  requestId: string;
  resourceType: string;
  request: { url: string; headers: Record<string, string> };
  responseStatusCode?: number;
  responseHeaders?: Header[];
  responseErrorReason?: string;
}

/** Sends what a page asks of the site's public address to the build or preview instead. */
export class AliasedRequests {
  /** By request: the origin of the page, which takes the answer for another origin's. */
  private readonly diverted = new Map<string, string | undefined>();

  constructor(
    private readonly cdp: CDPSession,
    private readonly alias: Alias | undefined,
  ) {}

  get patterns(): { urlPattern: string }[] {
    return (this.alias ? publicPrefixes(this.alias) : []).map((prefix) => ({ urlPattern: `${prefix.slice(0, -1)}*` }));
  }

  /** The URL that will really be requested. */
  addressOf({ request }: Paused): string {
    return localUrlOf(request.url, this.alias);
  }

  /** Answers a document with a redirect, and the response to a diverted request. Undefined for anything else. */
  answer(paused: Paused): Promise<unknown> | undefined {
    const { requestId, request, resourceType, responseStatusCode, responseHeaders = [] } = paused;
    if (responseStatusCode === undefined) {
      if (paused.responseErrorReason || resourceType !== 'Document' || this.addressOf(paused) === request.url) return;
      const responseHeaders = [{ name: 'location', value: this.addressOf(paused) }];
      return this.cdp.send('Fetch.fulfillRequest', { requestId, responseCode: 307, responseHeaders });
    }
    const origin = this.diverted.get(requestId);
    if (!this.diverted.delete(requestId)) return undefined;
    if (!origin) return this.cdp.send('Fetch.continueRequest', { requestId });
    // In public, page and file have one origin and need no CORS headers.
    const headers = [
      ...responseHeaders.filter(({ name }) => !/^access-control-allow-(origin|credentials)$/i.test(name)),
      { name: 'access-control-allow-origin', value: origin },
      { name: 'access-control-allow-credentials', value: 'true' },
    ];
    return this.cdp.send('Fetch.continueResponse', {
      requestId,
      responseCode: responseStatusCode,
      responseHeaders: headers,
    });
  }

  /** What to add to `Fetch.continueRequest`. */
  diversionOf(paused: Paused): { url: string; interceptResponse: true } | undefined {
    const url = this.addressOf(paused);
    if (url === paused.request.url) return undefined;
    const { Origin: origin } = paused.request.headers;
    this.diverted.set(paused.requestId, origin === new URL(url).origin ? origin : undefined);
    return { url, interceptResponse: true };
  }
}
