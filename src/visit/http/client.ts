import type { Dispatcher } from 'undici';
import { codeOf, messageOf } from '../../errors.js';
import { MAX_REDIRECTS } from '../../model/limits.js';
import { localUrlOf } from '../../model/url/alias.js';
import { pageUrl } from '../../model/url/url.js';
import type { Failure, Visit } from '../../model/visit.js';
import { VERSION } from '../../package.js';
import type { Access } from '../access.js';
import { Deadline, TIMED_OUT } from '../deadline.js';
import { failureFrom, headerOf, readHeaders } from '../response.js';
import type { RequestPolicy } from '../visitor.js';
import { decodeBody, discardBody } from './body.js';
import { cookiesOfChain } from './cookies.js';
import { Dispatchers } from './dispatchers.js';
import { isMalformedAnswer } from './lenient-socket.js';
import { throwIfProxyFailed } from './proxy-status.js';

export interface HttpSettings {
  access: Access;
  timeoutMs: number;
  userAgent?: string;
  locale?: string;
  insecure: boolean;
}

export interface HttpRequest<Body> {
  url: string;
  method?: 'GET' | 'HEAD' | 'OPTIONS';
  policy: RequestPolicy;
  maxRedirects?: number;
  /** For a body that may rightly take longer than a page. */
  timeoutMs?: number;
  /** Called with the final response. What it leaves unread is not downloaded. */
  read?(body: AsyncIterable<Uint8Array>, visit: Visit, headers: ResponseHeaders): Promise<Body>;
}

export type ResponseHeaders = Dispatcher.ResponseData['headers'];

const REDIRECT_STATUSES = new Set([301, 302, 303, 307, 308]);

/** Keep-alive HTTP that follows redirects one hop at a time, so that the policy and the secrets are decided per hop. */
export class HttpClient {
  private readonly strict: Dispatchers;
  private readonly lenient: Dispatchers;
  private readonly headers: Record<string, string>;

  constructor(private readonly settings: HttpSettings) {
    this.strict = new Dispatchers(settings);
    this.lenient = new Dispatchers({ ...settings, isLenient: true });
    this.headers = {
      'user-agent': settings.userAgent ?? `Mozilla/5.0 (compatible; rendercrawl/${VERSION})`,
      accept: 'text/html,application/xhtml+xml,*/*;q=0.8',
      'accept-language': settings.locale ?? 'en-US,en;q=0.9',
      'accept-encoding': 'gzip, br',
    };
  }

  /** Never throws: what went wrong is the visit's `failure`. */
  request<Body = undefined>(request: HttpRequest<Body>): Promise<{ visit: Visit; body?: Body }> {
    return this.settings.access.creations.around(request.url, (url) => this.attempt({ ...request, url }));
  }

  async close(): Promise<void> {
    await Promise.all([this.strict.close(), this.lenient.close()]);
  }

  private async attempt<Body>(request: HttpRequest<Body>): Promise<{ visit: Visit; body?: Body }> {
    const visit: Visit = { url: request.url, finalUrl: request.url, status: null, redirects: [], durationMs: 0 };
    const deadline = new Deadline(request.timeoutMs ?? this.settings.timeoutMs);
    const controller = new AbortController();
    let body: Body | undefined;
    try {
      const result = await deadline.race(this.follow(request, visit, deadline, controller.signal));
      if (result === TIMED_OUT) {
        controller.abort();
        visit.failure = { kind: 'timeout', message: `no complete answer within ${deadline.totalMs / 1000} s` };
      } else body = result;
    } catch (error) {
      visit.failure = describe(error);
    }
    return { visit: { ...visit, durationMs: deadline.usedMs }, body };
  }

  private async send(url: URL, how: Omit<Dispatcher.RequestOptions, 'path'>): Promise<Dispatcher.ResponseData> {
    const request = { ...how, origin: url.origin, path: url.pathname + url.search };
    try {
      return await this.strict.for(url).request(request);
    } catch (error) {
      if (!isMalformedAnswer(error)) throw error;
      return this.lenient.for(url).request(request);
    }
  }

  private async follow<Body>(
    { url: start, method = 'GET', policy, maxRedirects = MAX_REDIRECTS, read }: HttpRequest<Body>,
    visit: Visit,
    deadline: Deadline,
    signal: AbortSignal,
  ): Promise<Body | undefined> {
    const { access } = this.settings;
    const cookiesFor = cookiesOfChain(access, new URL(start));
    const asked = new Set<string>();
    for (let url = new URL(start); ; ) {
      await deadline.hold(policy.pace(url));
      const cookies = await deadline.hold(cookiesFor(url));
      const { header: cookie } = cookies;
      const { cookie: _, ...secrets } = access.headersFor(url);
      const headers = { ...this.headers, ...secrets, ...(cookie && { cookie }) };
      // Coming back to a URL with a new cookie is a round trip, not a loop.
      const state = `${url.href} ${cookie}`;
      if (asked.has(state) || visit.redirects.length > maxRedirects) {
        await cookies.end();
        visit.failure = { kind: 'redirect-loop', message: 'the redirects do not end' };
        return undefined;
      }
      asked.add(state);

      const response = await this.send(url, { method, headers, signal }).catch(async (error) => {
        await cookies.end();
        throw error;
      });
      const location = REDIRECT_STATUSES.has(response.statusCode) ? headerOf(response.headers, 'location') : undefined;
      try {
        await cookies.end(response.headers['set-cookie']);
        if (access.proxy) throwIfProxyFailed(response.headers);
        if (location === undefined) {
          Object.assign(visit, { status: response.statusCode }, readHeaders(response.headers));
          return await read?.(decodeBody(response), visit, response.headers);
        }
      } finally {
        discardBody(response);
      }

      const next = resolveLocation(location, url);
      if (!next) {
        visit.status = response.statusCode;
        return undefined;
      }
      visit.redirects.push({ url: visit.finalUrl, status: response.statusCode });
      url = new URL(localUrlOf(next.href, policy.alias));
      visit.finalUrl = pageUrl(url);
      visit.stoppedBy = await deadline.hold(policy.refuse(url));
      if (visit.stoppedBy) return undefined;
    }
  }
}

/** Undefined for a scheme that only another application can open, such as `mailto:`. */
function resolveLocation(location: string, base: URL): URL | undefined {
  // Header bytes arrive as Latin-1; a browser sends them on as they are.
  const escaped = location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
  if (!URL.canParse(escaped, base)) throw new Error('it redirects to an invalid URL');
  const url = new URL(escaped, base);
  url.hash ||= base.hash;
  return /^https?:$/.test(url.protocol) ? url : undefined;
}

function describe(error: unknown): Failure {
  const attempts: unknown[] = error instanceof AggregateError ? error.errors : [error];
  // A machine without IPv6 fails on that address in a way that says nothing of the server.
  const cause = attempts.find((one) => codeOf(one) === 'ECONNREFUSED') ?? attempts[0];
  const code = codeOf(cause);
  return code === undefined ? { kind: 'other', message: messageOf(cause) } : failureFrom(code);
}
