import { setTimeout as sleep } from 'node:timers/promises';
import type { Throttled } from '../../model/render.js';
import type { SkipReason } from '../../model/target.js';
import type { Alias } from '../../model/url/alias.js';
import type { Origins } from '../../model/url/origins.js';
import type { Visit } from '../../model/visit.js';
import type { Options } from '../../options/schema.js';
import { hasNetwork } from '../../visit/network-state.js';
import type { Secrets } from '../../visit/secrets.js';
import type { SessionKeeper } from '../../visit/session/keeper.js';
import type { Session } from '../../visit/session/session.js';
import type { RequestPolicy } from '../../visit/visitor.js';
import { Scope } from '../frontier/scope.js';
import { Pacer } from './pacer.js';
import type { Robots } from './robots.js';

type Rules = Awaited<ReturnType<Robots['of']>>;

/** How long a host may keep asking us to wait. Another site's links are not worth holding the report for. */
const PATIENCE_MS = { own: 120_000, other: 30_000 };
/** For a 429 that names no time. Like the pause before a retry, it doubles with each try. */
const BACK_OFF_MS = 1000;
const RETRY_PAUSE_MS = 200;
const PASSING_STATUSES = new Set([408, 502, 503, 504]);

/** Everything that stands between a URL and its request: scope, robots.txt, pacing and retries. */
export class CrawlPolicy implements RequestPolicy {
  readonly scope: Scope;
  /** While only start URLs are being visited, a redirect within their domain moves the site. */
  followsMoves = true;
  alias?: Alias;
  session?: Session;
  /** Set with --login. */
  keeper?: SessionKeeper;
  private readonly pacer: Pacer;
  private readonly rules = new Map<string, Rules>();

  constructor(
    private readonly origins: Origins,
    private readonly robots: Pick<Robots, 'of'>,
    readonly secrets: Secrets,
    private readonly options: Options,
    startUrls: readonly URL[],
    readonly signal: AbortSignal,
  ) {
    this.scope = new Scope(origins, options, startUrls, (url) => this.rules.get(url.origin)?.refuse(url));
    this.pacer = new Pacer(signal);
  }

  /** Reads the robots.txt of the site's origins among these URLs. `scope` can judge a URL only after this. */
  async prepare(urls: Iterable<string>): Promise<void> {
    const origins = new Set<string>();
    for (const url of urls) origins.add(url.slice(0, url.indexOf('/', 'https://'.length) + 1));
    const unread = [...origins].map((origin) => new URL(origin)).filter((url) => !this.rules.has(url.origin));
    await Promise.all(unread.filter((url) => this.origins.isOwn(url)).map((url) => this.rulesOf(url)));
  }

  isPrepared({ origin }: URL): boolean {
    return this.rules.has(origin);
  }

  async rulesOf(url: URL): Promise<Rules> {
    const rules = this.rules.get(url.origin) ?? (await this.robots.of(url));
    this.rules.set(url.origin, rules);
    return rules;
  }

  /** About the robots.txt files that were read. */
  notices(): string[] {
    return [...this.rules.values()].flatMap(({ notice }) => notice ?? []).sort();
  }

  async refuse(url: URL): Promise<SkipReason | undefined> {
    if (this.followsMoves && this.origins.isFirstParty(url)) this.origins.addHost(url);
    if (this.secrets.areIn(url) && !this.origins.isTrusted(url)) return 'secret';
    if (this.origins.isOwn(url)) await this.rulesOf(url);
    const { action, reason } = this.scope.decide({ url, via: 'redirect', depth: 0 });
    if (reason === 'external' && this.options.external === 'skip' && this.session?.isProvider(url)) return undefined;
    return action === 'skip' ? reason : undefined;
  }

  async pace(url: URL): Promise<void> {
    const delayMs = this.origins.isOwn(url) ? (await this.rulesOf(url)).crawlDelayMs : 0;
    await this.pacer.wait(url, Math.max(delayMs, 1000 / (this.options.rateLimit ?? Infinity)));
  }

  lastHeldAt(url: URL): number {
    return this.pacer.lastHeldAt(url);
  }

  /**
   * Repeats a request while it fails in a way that tends to pass. A time-out is left to the second load. A page is also
   * repeated if `throttlingOf` names a request of its own that was told to wait.
   */
  async persist<Result extends { visit: Visit }>(
    request: () => Promise<Result>,
    throttlingOf?: (visit: Visit) => Throttled | undefined,
  ): Promise<Result> {
    for (let tries = 0; ; tries++) {
      this.signal.throwIfAborted();
      const result = await (this.keeper?.around(request) ?? request());
      // The tokens that came with it must be known before it is masked.
      if (this.session?.isSignedIn) await this.session.settled();
      this.signal.throwIfAborted();
      const { visit } = result;
      const url = new URL(visit.finalUrl);
      const isLast = tries >= this.options.retries;
      const throttled = throttlingOf?.(visit);
      if (throttled || asksToWait(visit)) {
        const patienceMs = this.origins.isOwn(url) ? PATIENCE_MS.own : PATIENCE_MS.other;
        const waits = this.pacer.pause(url, (throttled ?? visit).retryAfterMs ?? BACK_OFF_MS * 2 ** tries, patienceMs);
        if (!waits && throttled?.status === 429) return { ...result, visit: unjudged(visit, throttled) };
        if (!waits || isLast) return result;
      } else if (mayPass(visit) && !isLast) {
        await sleep(RETRY_PAUSE_MS * 2 ** tries, undefined, { signal: this.signal });
      } else {
        this.pacer.answered(url);
        return result;
      }
    }
  }
}

function asksToWait({ status, retryAfterMs, challenged }: Visit): boolean {
  return !challenged && (status === 429 || (status === 503 && retryAfterMs !== undefined));
}

/** The crawl may have used up the site's allowance itself, and cannot wait to find out. */
function unjudged({ render, doc, ...visit }: Visit, { url, status }: Throttled): Visit {
  const message = `${new URL(url).pathname} answers ${status}, and asks for a longer wait than the crawl can make`;
  return { ...visit, failure: { kind: 'unread', message, isRateLimit: true } };
}

function mayPass({ status, failure, challenged }: Visit): boolean {
  if (failure?.message === 'EAI_AGAIN') return hasNetwork();
  if (failure) return failure.kind === 'reset' || failure.kind === 'refused';
  return !challenged && PASSING_STATUSES.has(status ?? 0);
}
