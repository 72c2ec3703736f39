import type { CDPSession } from 'playwright';
import { localUrlOf } from '../../../model/alias.js';
import { ERROR_TEXT, type Injection } from '../../../model/drill.js';
import { emptied } from '../../../model/empty-answer.js';
import { endpointOf, operationOf } from '../../../model/endpoint.js';
import { signInUrl } from '../../../model/unsafe/urls.js';
import { isSuccess } from '../../../model/visit.js';
import type { Gate } from '../../visitor.js';
import type { BrowserSettings } from '../tabs/profile.js';

interface Paused {
  requestId: string;
  resourceType: string;
  request: { url: string; method: string; headers: Record<string, string>; postData?: string };
  responseStatusCode?: number;
  responseHeaders?: { name: string; value: string }[];
  responseErrorReason?: string;
}

interface Reply {
  status: number;
  type: string;
  body: string;
}

const JSON_TYPE = 'application/json';
const REPLIES = {
  error: { status: 500, type: JSON_TYPE, body: JSON.stringify({ message: ERROR_TEXT }) },
  garbage: { status: 200, type: 'text/html', body: '<!doctype html><html><title>Gateway</title><body></body></html>' },
  accepted: { status: 200, type: JSON_TYPE, body: '{}' },
} satisfies Record<string, Reply>;
const DATA_REQUEST = /^(XHR|Fetch)$/;
const GRAPHQL = /"query"\s*:\s*"(?:\s|\\n)*(query|mutation|\{)/;

/** Answers the chosen endpoints' requests in the server's place, during one load. */
export class Injector {
  /** How many requests it has changed. */
  hits = 0;
  private readonly toEmpty = new Set<string>();

  constructor(
    private readonly cdp: CDPSession,
    private readonly injection: Injection,
    private readonly settings: BrowserSettings,
    private readonly gate: Gate,
  ) {}

  /** Undefined for a request that is to go its usual way. */
  answer(paused: Paused): Promise<unknown> | undefined {
    if (paused.responseStatusCode !== undefined || paused.responseErrorReason !== undefined) {
      return this.toEmpty.delete(paused.requestId) && isSuccess(paused.responseStatusCode ?? null)
        ? this.empty(paused)
        : undefined;
    }
    const { requestId, resourceType, request } = paused;
    const { fault, endpoints } = this.injection;
    if (resourceType === 'Document') return undefined;
    const asked = headerOf(paused, 'access-control-request-method');
    if (request.method === 'OPTIONS' && asked) {
      const name = this.nameOf({ url: request.url, method: asked });
      const isForEndpoint = endpoints.some((endpoint) => endpoint.replace(/ \(\w+\)$/, '') === name);
      return isForEndpoint ? this.reply(paused, REPLIES.accepted) : undefined;
    }
    if (!DATA_REQUEST.test(resourceType) || !endpoints.includes(this.endpointOf(paused))) {
      return this.hits > 0 && this.mayDoHarm(paused) ? this.reply(paused, REPLIES.accepted) : undefined;
    }
    if (fault === 'empty') return void this.toEmpty.add(requestId);
    this.hits++;
    if (fault === 'hang') return Promise.resolve();
    if (fault === 'offline') return this.cdp.send('Fetch.failRequest', { requestId, errorReason: 'ConnectionFailed' });
    return this.reply(paused, REPLIES[fault]);
  }

  wantsResponse({ requestId }: Paused): boolean {
    return this.toEmpty.has(requestId);
  }

  /** A page that is misled may sign out, create what seems to be missing, or save its empty state over the real one. */
  private mayDoHarm(paused: Paused): boolean {
    const { url, method, postData = '' } = paused.request;
    const graphql = GRAPHQL.exec(postData)?.[1];
    if (graphql) return graphql === 'mutation';
    if (/^(PUT|PATCH|DELETE)$/.test(method)) return true;
    if (this.injection.usual.includes(this.endpointOf(paused))) return false;
    if (method === 'POST') return true;
    return DATA_REQUEST.test(paused.resourceType) && signInUrl(new URL(url), true) !== undefined;
  }

  private endpointOf({ request: { url, method, postData } }: Paused): string {
    const named = this.nameOf({ url, method, operation: operationOf(url, postData) });
    const plain = this.nameOf({ url, method });
    // The page's own record has no operation for a body that was wrapped in a Request.
    const { usual } = this.injection;
    return usual.includes(plain) && !usual.includes(named) ? plain : named;
  }

  private nameOf(request: { url: string; method: string; operation?: string }): string {
    const { access, isOwn } = this.settings;
    const url = localUrlOf(request.url, this.gate.alias);
    return endpointOf({ ...request, url: access.secrets.mask(url) }, this.injection.pageUrl, isOwn(new URL(url)));
  }

  private async empty(paused: Paused): Promise<unknown> {
    const { requestId, responseHeaders = [], responseStatusCode = 200 } = paused;
    const { body, base64Encoded } = await this.cdp.send('Fetch.getResponseBody', { requestId });
    const text = base64Encoded ? Buffer.from(body, 'base64').toString() : body;
    const type = responseHeaders.find(({ name }) => /^content-type$/i.test(name))?.value ?? JSON_TYPE;
    const kept = responseHeaders.filter(({ name }) => !/^(content-|access-control-allow-|transfer-)/i.test(name));
    this.hits++;
    return this.reply(paused, { status: responseStatusCode, type, body: emptied(text) }, kept);
  }

  /** With the CORS headers that let the page see the answer, whichever origin it asked. */
  private reply(paused: Paused, { status, type, body }: Reply, more: Paused['responseHeaders'] = []): Promise<unknown> {
    const headers = {
      'content-type': type,
      'cache-control': 'no-store',
      'access-control-allow-origin': headerOf(paused, 'origin'),
      'access-control-allow-credentials': 'true',
      'access-control-allow-methods': headerOf(paused, 'access-control-request-method'),
      'access-control-allow-headers': headerOf(paused, 'access-control-request-headers'),
    };
    return this.cdp.send('Fetch.fulfillRequest', {
      requestId: paused.requestId,
      responseCode: status,
      responseHeaders: [...more, ...Object.entries(headers).flatMap(([name, value]) => (value ? { name, value } : []))],
      body: Buffer.from(body).toString('base64'),
    });
  }
}

function headerOf({ request }: Paused, wanted: string): string | undefined {
  return Object.entries(request.headers).find(([name]) => name.toLowerCase() === wanted)?.[1];
}
