import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import { messageOf, RunError } from '../../errors.js';
import type { Origins } from '../../model/url/origins.js';
import type { Outcome } from '../../model/visit.js';
import type { Options } from '../../options/schema.js';
import { VERSION } from '../../package.js';
import type { Access } from '../access.js';
import { within } from '../deadline.js';
import type { RequestPolicy, Visitor, VisitRequest } from '../visitor.js';
import { announce, collect, crawlChannel, renew, runningCrawls, withdraw, workerChannel } from './board.js';
import { Orders } from './orders.js';
import { PolicyKeeper } from './policy-relay.js';
import {
  BEAT_MS,
  type Brief,
  type Delivery,
  machineId,
  type Presence,
  parseMessage,
  type Question,
  sharedOptions,
} from './protocol.js';
import { evictionWarning, FAREWELL_MS, ignore, openRedis, redisName, secondLine, tell } from './redis.js';
import { Roster } from './roster.js';
import { SecretTags } from './secret-tags.js';

export interface QueueSettings {
  options: Options;
  startUrls: URL[];
  origins: Origins;
  access: Access;
  policy: RequestPolicy;
  note(text: string): void;
}

/** A worker that is running answers well within this. */
const BEATS_UNTIL_NOTE = 2;
/** When a crawl has only ever met workers that refuse it, waiting longer is unlikely to help. */
const BEATS_WITH_REFUSALS = 5;

/** Hands visits to workers. It fails them when there has been no worker, or no Redis, for --worker-timeout. */
export class QueueVisitor implements Visitor {
  private readonly crawl = randomUUID();
  private readonly brief: Brief;
  private readonly tags: SecretTags;
  private readonly roster: Roster;
  private readonly orders: Orders;
  private readonly keeper: PolicyKeeper;
  private readonly listener: Redis;
  private readonly collector: Redis;
  private readonly timer = setInterval(() => this.beat(), BEAT_MS);
  private idleBeats = 0;
  private hasWorked = false;
  private isRenewing = false;
  private isClosed = false;
  /** Why the last renewal failed, if it did. */
  private redisFault?: string;

  static async open(url: string, settings: QueueSettings): Promise<QueueVisitor> {
    const redis = await openRedis(url);
    const warning = await evictionWarning(redis, redisName(url));
    if (warning) settings.note(warning);
    return new QueueVisitor(redis, redisName(url), settings);
  }

  private constructor(
    private readonly redis: Redis,
    private readonly redisName: string,
    private readonly settings: QueueSettings,
  ) {
    const { origins, policy, note } = settings;
    this.brief = briefOf(settings);
    this.tags = new SecretTags(settings.access.secrets, this.crawl);
    this.roster = new Roster(note);
    this.orders = new Orders(redis, this.crawl, () => origins.moves);
    this.keeper = new PolicyKeeper(
      policy,
      (worker) => this.roster.has(worker),
      ({ worker, id }, reason) => tell(redis, workerChannel(worker), { id, reason, moves: origins.moves }),
    );
    this.listener = secondLine(redis).on('message', (_channel, text) => this.hear(text));
    this.collector = secondLine(redis);
    this.listener.subscribe(crawlChannel(this.crawl)).then(
      () => this.renew(),
      (error) => this.orders.fail(new RunError(`${redisName} does not let us subscribe: ${messageOf(error)}`)),
    );
    runningCrawls(redis).catch(ignore);
    void this.collect();
  }

  /** How many visits to have under way. It follows the workers as they come and go. */
  limit(): number {
    return Math.min(this.settings.options.concurrency ?? Infinity, Math.max(1, this.roster.capacity));
  }

  visit(request: VisitRequest): Promise<Outcome> {
    return this.orders.place({ ...request, url: this.tags.hide(request.url) });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.timer);
    this.orders.fail(new RunError('The crawl is over.'));
    this.listener.disconnect();
    this.collector.disconnect();
    const leaving = this.orders.close().then(() => withdraw(this.redis, this.crawl));
    await within(FAREWELL_MS, leaving).catch(ignore);
    this.redis.disconnect();
  }

  private hear(text: string): void {
    const message = parseMessage<Presence | Question>(this.tags.showJson(text));
    if (message?.type === 'presence') this.roster.hear(message);
    else if (message) this.keeper.hear(message).catch(ignore);
  }

  private async collect(): Promise<void> {
    while (!this.isClosed) {
      const texts = await collect(this.collector, this.crawl).catch(() => sleep(BEAT_MS, [], { ref: false }));
      for (const text of texts) {
        const delivery = parseMessage<Delivery>(this.tags.showJson(text));
        if (delivery) this.orders.receive(delivery);
        this.hasWorked = true;
      }
    }
  }

  private beat(): void {
    this.roster.beat();
    void this.renew();
    if (this.listener.status === 'ready') this.listener.ping().catch(ignore);
    this.watch();
  }

  private async renew(): Promise<void> {
    if (this.isRenewing || this.isClosed) return;
    this.isRenewing = true;
    try {
      const [, jobs] = await Promise.all([announce(this.redis, this.crawl, this.brief), renew(this.redis, this.crawl)]);
      this.orders.reconcile(jobs);
      this.redisFault = undefined;
    } catch (error) {
      this.redisFault = messageOf(error);
    }
    this.isRenewing = false;
  }

  /** Says when the crawl cannot go on, and ends it when that lasts. */
  private watch(): void {
    const { note, options } = this.settings;
    const { capacity, refusals } = this.roster;
    const fault = this.redis.status === 'ready' ? this.redisFault : 'the connection is lost';
    if (capacity > 0 && fault === undefined) {
      if (this.idleBeats >= BEATS_UNTIL_NOTE) note('Workers are at hand; the crawl goes on.');
      this.idleBeats = 0;
      return;
    }
    const problem = fault
      ? `${this.redisName} is not working: ${fault}.`
      : `No worker on ${this.redisName} takes this crawl.`;
    const isHopeless = ++this.idleBeats >= BEATS_WITH_REFUSALS && refusals.length > 0 && !this.hasWorked;
    if (isHopeless || this.idleBeats * BEAT_MS >= options.workerTimeout * 1000) {
      const start = 'Start one with "rendercrawl worker --redis URL", or wait longer with --worker-timeout.';
      const causes = fault ? [] : refusals.length > 0 ? refusals : [start];
      const resume = this.hasWorked ? ['What was crawled is saved: add --resume to continue.'] : [];
      this.orders.fail(new RunError([problem, ...causes, ...resume].join('\n')));
    } else if (this.idleBeats === BEATS_UNTIL_NOTE) {
      note(`${problem} Waiting for up to ${options.workerTimeout} s.`);
    }
  }
}

function briefOf({ options, startUrls, access }: QueueSettings): Brief {
  const headers = new Set(startUrls.flatMap((url) => Object.keys(access.headersFor(url))));
  return {
    version: VERSION,
    options: sharedOptions.strip().parse(options),
    startUrls: [...new Map(startUrls.toReversed().map((url) => [url.origin, url.origin + url.pathname])).values()],
    machine: machineId(),
    needs: {
      headers: [...headers],
      storageState: access.storageState !== undefined,
      proxy: access.proxy !== undefined,
    },
  };
}
