import type { CDPSession } from 'playwright';
import { ERROR_TEXT, type Injection, MESSAGES } from '../../../model/drill.js';
import { endpointOf, operationOf } from '../../../model/requests/endpoint.js';
import { localUrlOf } from '../../../model/url/alias.js';
import { type DrillRecord, isSuccess } from '../../../model/visit.js';
import type { RequestPolicy } from '../../visitor.js';
import type { BrowserSettings } from '../tabs/profile.js';
import { emptied } from './empty-answer.js';
import type { MessageGuard } from './message-guard.js';
import { type HeldRequest, headerOf } from './relay.js';
import { digestOf, isRead } from './writing.js';

interface Paused {
  requestId: string;
  resourceType: string;
  request: HeldRequest & { postData?: string };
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
const MAX_RECORDED = 500;

/**
 * Answers the chosen endpoints' requests in the server's place, during one load. A page that is misled may sign out,
 * create what seems to be missing, or save its empty state over the real one, so from then on it may only read, or
 * repeat exactly what it sends when healthy.
 */
export class Injector {
  /** How many requests it has changed. */
  hits = 0;
  readonly record: DrillRecord = { requests: [], messages: [], withheld: [] };
  private readonly toEmpty = new Set<string>();
  private misleading?: Promise<void>;

  constructor(
    private readonly cdp: CDPSession,
    private readonly messages: MessageGuard,
    private readonly injection: Injection,
    private readonly settings: BrowserSettings,
    private readonly policy: RequestPolicy,
  ) {}

  /** Before the load. */
  async begin(): Promise<void> {
    const { sent, endpoints } = this.injection;
    const { messages, withheld } = this.record;
    const ignoresMessages = endpoints.includes(MESSAGES);
    await this.messages.begin(ignoresMessages ? [] : sent?.messages, (digest) =>
      sent ? note(withheld, MESSAGES) : note(messages, digest),
    );
    if (ignoresMessages) await this.mislead();
  }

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
    const asked = headerOf(request, 'access-control-request-method');
    if (request.method === 'OPTIONS' && asked) {
      const name = this.nameOf({ url: request.url, method: asked });
      const isForEndpoint = endpoints.some((endpoint) => endpoint.replace(/ \(\w+\)$/, '') === name);
      return isForEndpoint ? this.reply(paused, REPLIES.accepted) : undefined;
    }
    const isChosen = DATA_REQUEST.test(resourceType) && endpoints.includes(this.endpointOf(paused));
    if (isChosen && fault !== 'empty') return this.mislead().then(() => this.fail(paused, fault));
    if (this.withholds(paused)) return this.reply(paused, REPLIES.accepted);
    if (isChosen) this.toEmpty.add(requestId);
    return undefined;
  }

  wantsResponse({ requestId }: Paused): boolean {
    return this.toEmpty.has(requestId);
  }

  /** Whether the request must not reach the server. It is recorded either way. */
  withholds(paused: Paused): boolean {
    const { sent } = this.injection;
    if ((sent && this.hits === 0) || isRead(paused.request, paused.resourceType)) return false;
    const digest = digestOf(paused.request);
    if (!sent && digest) note(this.record.requests, digest);
    if (!sent || (digest && sent.requests.includes(digest))) return false;
    note(this.record.withheld, this.endpointOf(paused));
    return true;
  }

  /** The page's sockets are guarded before it can learn of the fault. */
  private mislead(): Promise<void> {
    this.hits++;
    this.misleading ??= this.messages.mislead();
    return this.misleading;
  }

  private async fail(paused: Paused, fault: Exclude<Injection['fault'], 'empty'>): Promise<unknown> {
    if (fault === 'hang') return undefined;
    if (fault !== 'offline') return this.reply(paused, REPLIES[fault]);
    return this.cdp.send('Fetch.failRequest', { requestId: paused.requestId, errorReason: 'ConnectionFailed' });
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
    const url = localUrlOf(request.url, this.policy.alias);
    return endpointOf({ ...request, url: access.secrets.mask(url) }, this.injection.pageUrl, isOwn(new URL(url)));
  }

  private async empty(paused: Paused): Promise<unknown> {
    const { requestId, responseHeaders = [], responseStatusCode = 200 } = paused;
    const { body, base64Encoded } = await this.cdp.send('Fetch.getResponseBody', { requestId });
    const text = base64Encoded ? Buffer.from(body, 'base64').toString() : body;
    const type = responseHeaders.find(({ name }) => /^content-type$/i.test(name))?.value ?? JSON_TYPE;
    const kept = responseHeaders.filter(({ name }) => !/^(content-|access-control-allow-|transfer-)/i.test(name));
    await this.mislead();
    return this.reply(paused, { status: responseStatusCode, type, body: emptied(text) }, kept);
  }

  /** With the CORS headers that let the page see the answer, whichever origin it asked. */
  private reply(paused: Paused, { status, type, body }: Reply, more: Paused['responseHeaders'] = []): Promise<unknown> {
    const headers = {
      'content-type': type,
      'cache-control': 'no-store',
      'access-control-allow-origin': headerOf(paused.request, 'origin'),
      'access-control-allow-credentials': 'true',
      'access-control-allow-methods': headerOf(paused.request, 'access-control-request-method'),
      'access-control-allow-headers': headerOf(paused.request, 'access-control-request-headers'),
    };
    return this.cdp.send('Fetch.fulfillRequest', {
      requestId: paused.requestId,
      responseCode: status,
      responseHeaders: [...more, ...Object.entries(headers).flatMap(([name, value]) => (value ? { name, value } : []))],
      body: Buffer.from(body).toString('base64'),
    });
  }
}

function note(list: string[], item: string): void {
  if (list.length < MAX_RECORDED && !list.includes(item)) list.push(item);
}
