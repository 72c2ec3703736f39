import type { Redis } from 'ioredis';
import { InputError } from '../../errors.js';
import type { Outcome } from '../../model/visit.js';
import type { VisitRequest } from '../visitor.js';
import { PREFIX } from './board.js';
import { Queue } from './bullmq.js';
import type { Delivery, Order } from './protocol.js';
import { ignore } from './redis.js';

/** A job that has just ended is in no list while its delivery is on the way, so one miss proves nothing. */
const MISSES_UNTIL_LOST = 3;
const JOB_OPTIONS = { removeOnComplete: true, removeOnFail: true };

interface Open {
  request: VisitRequest;
  jobId: string;
  misses: number;
  resolve(outcome: Outcome): void;
  reject(error: Error): void;
}

/** The visits that a coordinator is waiting for. This is the true list; the queue in Redis is a copy. */
export class Orders {
  private readonly queue: Queue<Order>;
  private readonly open = new Map<number, Open>();
  private lastTicket = 0;
  private lastJob = 0;
  private failure?: Error;

  constructor(
    redis: Redis,
    crawl: string,
    private readonly moves: () => string[],
  ) {
    const streams = { events: { maxLen: 10 } };
    this.queue = new Queue(crawl, { connection: redis, prefix: PREFIX, streams, skipVersionCheck: true });
    this.queue.on('error', ignore);
  }

  place(request: VisitRequest): Promise<Outcome> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => this.send(++this.lastTicket, { request, resolve, reject }));
  }

  /** A job may run twice. Its first delivery counts. */
  receive(delivery: Delivery): void {
    const order = this.open.get(delivery.ticket);
    this.open.delete(delivery.ticket);
    if ('outcome' in delivery) order?.resolve(delivery.outcome);
    else order?.reject(new InputError(delivery.inputError));
  }

  /** Sends again what Redis has lost. The jobs of a dead worker are not lost: BullMQ hands those on. */
  reconcile(jobsInRedis: Set<string>): void {
    for (const [ticket, order] of this.open) {
      order.misses = jobsInRedis.has(order.jobId) ? 0 : order.misses + 1;
      if (order.misses >= MISSES_UNTIL_LOST) this.send(ticket, order);
    }
  }

  fail(error: Error): void {
    this.failure ??= error;
    for (const { reject } of this.open.values()) reject(error);
    this.open.clear();
  }

  close(): Promise<void> {
    return this.queue.close();
  }

  private send(ticket: number, order: Pick<Open, 'request' | 'resolve' | 'reject'>): void {
    const jobId = `visit-${++this.lastJob}`;
    this.open.set(ticket, { ...order, jobId, misses: 0 });
    const data = { ticket, request: order.request, moves: this.moves() };
    this.queue.add('visit', data, { ...JOB_OPTIONS, jobId }).catch(ignore);
  }
}
