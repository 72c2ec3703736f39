import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { Redis } from 'ioredis';
import pLimit from 'p-limit';
import { messageOf, RunError } from '../../errors.js';
import { within } from '../deadline.js';
import { Assignment, type WorkerSettings } from './assignment.js';
import { BELL, runningCrawls, workerChannel } from './board.js';
import { type Answer, BEAT_MS, parseMessage } from './protocol.js';
import { evictionWarning, FAREWELL_MS, ignore, openRedis, redisName, secondLine } from './redis.js';

/** After Redis has lost its data, a coordinator needs a beat to announce its crawl again. */
const MISSED_BEATS = 3;
/** Containers are killed ten seconds after they are asked to stop. Other workers take over what is left. */
const FINISH_MS = 7000;

/** Makes visits for every crawl on this Redis until the signal says to stop. */
export async function runWorker(url: string, settings: WorkerSettings, signal: AbortSignal): Promise<void> {
  const worker = new QueueWorker(await openRedis(url), redisName(url), settings);
  try {
    await worker.start();
    if (!signal.aborted) await once(signal, 'abort');
  } finally {
    await worker.stop();
  }
}

class QueueWorker {
  private readonly id = randomUUID();
  private readonly assignments = new Map<string, Assignment>();
  private readonly listener: Redis;
  private readonly inTurn = pLimit(1);
  private readonly timer = setInterval(() => this.beat(), BEAT_MS);
  private isConnected = true;
  private isStopping = false;

  constructor(
    private readonly redis: Redis,
    private readonly redisName: string,
    private readonly settings: WorkerSettings,
  ) {
    this.listener = secondLine(redis).on('message', (channel, text) => this.hear(channel, text));
  }

  async start(): Promise<void> {
    await this.listener.subscribe(BELL, workerChannel(this.id)).catch((error) => {
      throw new RunError(`${this.redisName} does not let us subscribe: ${messageOf(error)}`);
    });
    const warning = await evictionWarning(this.redis, this.redisName);
    if (warning) this.settings.log(warning);
    this.settings.log(`Worker ${this.settings.name} is waiting for crawls on ${this.redisName}.`);
    this.survey();
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    await within(FAREWELL_MS, this.inTurn(ignore));
    const assignments = [...this.assignments.values()];
    await within(FINISH_MS, Promise.allSettled(assignments.map((assignment) => assignment.finish())));
    clearInterval(this.timer);
    await Promise.all(assignments.map((assignment) => assignment.leave()));
    this.listener.disconnect();
    this.redis.disconnect();
  }

  private hear(channel: string, text: string): void {
    if (channel === BELL) {
      this.drop(text);
      this.survey();
      return;
    }
    const answer = parseMessage<Answer>(text);
    if (answer) for (const assignment of this.assignments.values()) assignment.hear(answer);
  }

  private beat(): void {
    const isConnected = this.redis.status === 'ready';
    if (isConnected !== this.isConnected) {
      this.settings.log(isConnected ? `${this.redisName} is back.` : `Lost ${this.redisName}; trying again.`);
    }
    this.isConnected = isConnected;
    for (const assignment of this.assignments.values()) assignment.beat();
    if (this.listener.status === 'ready') this.listener.ping().catch(ignore);
    if (isConnected && this.inTurn.activeCount === 0) this.survey(1);
  }

  /** Joins the crawls that are new, and leaves those that have vanished. */
  private survey(beats = 0): void {
    this.inTurn(async () => {
      const running = await runningCrawls(this.redis);
      for (const [crawl, assignment] of this.assignments) {
        assignment.missedBeats = running.has(crawl) ? 0 : assignment.missedBeats + beats;
        if (assignment.missedBeats >= MISSED_BEATS) this.drop(crawl);
      }
      for (const [crawl, brief] of running) {
        if (this.assignments.has(crawl) || this.isStopping) continue;
        const assignment = new Assignment(this.redis, crawl, this.id, this.settings);
        await assignment.join(brief);
        this.assignments.set(crawl, assignment);
      }
      const assignments = [...this.assignments.values()];
      const working = assignments.filter(({ isWorking }) => isWorking).length;
      for (const assignment of assignments) assignment.share(working);
    }).catch(ignore);
  }

  private drop(crawl: string): void {
    void this.assignments.get(crawl)?.leave();
    this.assignments.delete(crawl);
  }
}
