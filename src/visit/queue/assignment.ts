import type { Redis } from 'ioredis';
import { InputError, messageOf } from '../../errors.js';
import type { Outcome } from '../../model/visit.js';
import { within } from '../deadline.js';
import type { RequestPolicy, Visitor, VisitRequest } from '../visitor.js';
import { clearIfOver, crawlChannel, deliver, PREFIX, renew } from './board.js';
import { type Job, Worker } from './bullmq.js';
import { RemotePolicy } from './policy-relay.js';
import type { Answer, Brief, Delivery, Order, Question } from './protocol.js';
import { FAREWELL_MS, ignore, tell } from './redis.js';
import { SecretTags } from './secret-tags.js';
import { type Keyring, type Terms, termsFor } from './terms.js';

export interface WorkerSettings extends Keyring {
  /** For people. */
  name: string;
  /** How many visits the machine makes at once, for all crawls together. */
  slotsFor(options: Brief['options']): number;
  openVisitor(terms: Terms, policy: RequestPolicy): Promise<Visitor>;
  log(text: string): void;
}

/** A dead worker's jobs are handed on when their locks have run out and two checks have seen that: within 12 s. */
const STALLING = { lockDuration: 8000, lockRenewTime: 2000, stalledInterval: 2000, maxStalledCount: 100 };
/** A page that was open each time that this many workers died is not given the chance to kill another. */
const DEATHS_PER_PAGE = 5;

/** One worker's part in one crawl. */
export class Assignment {
  /** Beats since the crawl was last seen in Redis. */
  missedBeats = 0;
  private visits = 0;
  private slots = 0;
  private refusal?: string;
  private terms?: Terms;
  private tags?: SecretTags;
  private visitor?: Promise<Visitor>;
  private worker?: Worker<Order>;
  private readonly policy: RemotePolicy;
  /** Once set, the browser may be closing under a page, so what is seen no longer counts. */
  private isStopped = false;

  constructor(
    private readonly redis: Redis,
    private readonly crawl: string,
    private readonly workerId: string,
    private readonly settings: WorkerSettings,
  ) {
    const send = (question: Question): void =>
      tell(redis, crawlChannel(crawl), { ...question, url: this.tags?.hide(question.url) });
    this.policy = new RemotePolicy(workerId, send, (moves) => this.terms?.follow(moves));
  }

  get isWorking(): boolean {
    return this.worker !== undefined && !this.isStopped;
  }

  async join(brief: string): Promise<void> {
    const read = async (): Promise<Terms | string> => termsFor(JSON.parse(brief), this.settings);
    const terms = await read().catch((error) => `cannot take part: ${messageOf(error)}`);
    if (typeof terms === 'string') return this.refuse(terms);
    this.terms = terms;
    this.tags = new SecretTags(terms.access.secrets, this.crawl);
    this.visitor = this.settings.openVisitor(terms, this.policy);
    // Bad input is the crawl's own fault, which it hears of with its first visit.
    this.visitor.catch((error) => error instanceof InputError || this.giveUp(error));
    const options = { connection: this.redis, prefix: PREFIX, skipVersionCheck: true, autorun: false };
    const retrying = { drainDelay: 2, runRetryDelay: 500 };
    this.worker = new Worker(this.crawl, (job) => this.work(job), { ...options, ...retrying, ...STALLING });
    this.worker.on('error', ignore);
    this.log(`joined${terms.remark ? `. This worker ${terms.remark}` : ''}`);
  }

  /** Takes an equal share of the machine, and tells the coordinator so. */
  share(crawls: number): void {
    const { worker, terms } = this;
    if (worker && terms && this.isWorking && !worker.closing) {
      const isFirst = this.slots === 0;
      this.slots = Math.ceil(this.settings.slotsFor(terms.options) / crawls);
      worker.concurrency = this.slots;
      if (isFirst) worker.run().catch(ignore);
    }
    this.report();
  }

  beat(): void {
    this.report();
    this.policy.beat();
    if (this.isWorking && this.redis.status === 'ready') renew(this.redis, this.crawl).catch(ignore);
  }

  hear(answer: Answer): void {
    this.policy.hear(answer);
  }

  /** Takes no more visits, and resolves when those under way have been delivered. */
  async finish(): Promise<void> {
    this.slots = 0;
    this.report();
    await this.worker?.close();
  }

  async leave(): Promise<void> {
    if (this.isWorking) this.log(`left; visits made: ${this.visits}`);
    await this.stop();
    const tidying = Promise.all([renew(this.redis, this.crawl), clearIfOver(this.redis, this.crawl)]);
    await within(FAREWELL_MS, tidying).catch(ignore);
  }

  private report(): void {
    const { workerId: worker, slots, refusal, terms, settings } = this;
    const presence = { type: 'presence', worker, name: settings.name, slots, refusal, remark: terms?.remark };
    tell(this.redis, crawlChannel(this.crawl), presence);
  }

  /** A job that ends without a delivery is sent again by the coordinator. */
  private async work({ data, stalledCounter }: Job<Order>): Promise<void> {
    const [terms, tags] = [this.terms as Terms, this.tags as SecretTags];
    const { ticket, moves } = data;
    // Redis has evicted the job's data.
    if (ticket === undefined) return;
    let delivery: Delivery;
    try {
      terms.follow(moves);
      const request = admit(data.request, terms, tags);
      if (typeof request === 'string') return this.refuse(request);
      delivery = {
        ticket,
        outcome: stalledCounter < DEATHS_PER_PAGE ? await this.visit(request) : deadlyPage(request),
      };
    } catch (error) {
      if (!(error instanceof InputError)) return this.giveUp(error);
      delivery = { ticket, inputError: error.message };
    }
    if (this.isStopped) return;
    this.visits++;
    await deliver(this.redis, this.crawl, tags.stringify(delivery));
  }

  private async visit(request: VisitRequest): Promise<Outcome> {
    const visitor = await (this.visitor as Promise<Visitor>);
    const { delays } = this.policy;
    const outcome = await visitor.visit(request);
    // A page that may have spent its time waiting for the coordinator must not be called slow.
    const wasHeldUp = this.policy.delays > delays && this.terms?.options.render;
    return wasHeldUp && !this.isStopped ? visitor.visit(request) : outcome;
  }

  private giveUp(error: unknown): void {
    this.refuse(`cannot visit pages: ${this.tags?.hide(messageOf(error))}`);
  }

  /** What is wrong with this worker is no fact about a page. It steps back, and leaves the crawl to the others. */
  private refuse(refusal: string): void {
    if (this.isStopped) return;
    this.refusal = refusal;
    this.log(`refused. This worker ${refusal}`);
    void this.stop();
    this.report();
  }

  private async stop(): Promise<void> {
    if (this.isStopped) return;
    this.isStopped = true;
    this.slots = 0;
    this.policy.close();
    const visitorClosed = this.visitor?.then((visitor) => visitor.close());
    // Without force, so that its jobs end and are sent again. Stalled ones would count against their pages.
    await Promise.allSettled([visitorClosed, within(FAREWELL_MS, this.worker?.close() ?? Promise.resolve())]);
  }

  private log(text: string): void {
    this.settings.log(`Crawl ${this.crawl.slice(0, 8)}: ${text}`);
  }
}

/** The request to make, or why this worker cannot. */
function admit(request: VisitRequest, { access, refusalOf }: Terms, tags: SecretTags): VisitRequest | string {
  const tagged = new URL(request.url);
  if (!/^https?:$/.test(tagged.protocol)) return `was asked for a ${tagged.protocol} address.`;
  const url = access.isTrusted(tagged) ? tags.showUrl(request.url) : request.url;
  if (url === undefined) return "was asked for a URL that holds the crawl's secret, and has another. Give it the same.";
  return refusalOf(tagged) ?? { ...request, url };
}

function deadlyPage({ url }: VisitRequest): Outcome {
  const failure = { kind: 'crashed', message: `${DEATHS_PER_PAGE} workers died with this page open` } as const;
  return { visit: { url, finalUrl: url, status: null, redirects: [], failure, durationMs: 0 }, links: [] };
}
