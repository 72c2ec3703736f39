import { randomUUID } from 'node:crypto';
import pLimit, { type LimitFunction } from 'p-limit';
import type { SkipReason } from '../../model/target.js';
import type { RequestPolicy } from '../visitor.js';
import type { Answer, Question } from './protocol.js';

// There is one policy, the coordinator's. A worker asks it just before each request, so its limits hold for all of them.

interface Asked {
  question: Question;
  beats: number;
  resolve(reason?: SkipReason): void;
  reject(error: Error): void;
}

/** The worker's end. */
export class RemotePolicy implements RequestPolicy {
  /** Counts the times that `refuse` was slow to answer. A frame or a click waits for that on its page's clock. */
  delays = 0;
  private readonly asked = new Map<string, Asked>();
  private isClosed = false;

  constructor(
    private readonly worker: string,
    private readonly send: (question: Question) => void,
    private readonly onMoves: (moves: string[]) => void,
  ) {}

  refuse(url: URL): Promise<SkipReason | undefined> {
    return this.ask('refuse', url);
  }

  async pace(url: URL): Promise<void> {
    await this.ask('pace', url);
  }

  hear({ id, reason, moves }: Answer): void {
    const asked = this.asked.get(id);
    if (!asked) return;
    this.asked.delete(id);
    this.onMoves(moves);
    asked.resolve(reason);
  }

  /** A question or its answer may have been lost, so one that has stood for a whole beat is asked again. */
  beat(): void {
    for (const asked of this.asked.values()) {
      if (asked.beats++ === 0) continue;
      if (asked.question.type === 'refuse') this.delays++;
      this.send(asked.question);
    }
  }

  close(): void {
    this.isClosed = true;
    for (const { reject } of this.asked.values()) reject(new Error('the crawl is over'));
    this.asked.clear();
  }

  private ask(type: Question['type'], url: URL): Promise<SkipReason | undefined> {
    if (this.isClosed) return Promise.reject(new Error('the crawl is over'));
    const question: Question = { type, worker: this.worker, id: randomUUID(), url: url.href };
    return new Promise((resolve, reject) => {
      this.asked.set(question.id, { question, beats: 0, resolve, reject });
      this.send(question);
    });
  }
}

/** The coordinator's end. */
export class PolicyKeeper {
  private readonly open = new Set<string>();
  private readonly lines = new Map<string, LimitFunction>();

  constructor(
    private readonly policy: RequestPolicy,
    private readonly isAlive: (worker: string) => boolean,
    private readonly reply: (question: Question, reason?: SkipReason) => void,
  ) {}

  async hear(question: Question): Promise<void> {
    if (this.open.has(question.id)) return;
    this.open.add(question.id);
    try {
      const url = new URL(question.url);
      if (question.type === 'refuse') this.reply(question, await this.policy.refuse(url));
      else await this.pace(question, url);
    } finally {
      this.open.delete(question.id);
    }
  }

  /** One at a time for each host, so that a dead worker's places in the line do not each cost a Crawl-delay. */
  private async pace(question: Question, url: URL): Promise<void> {
    const line = this.lines.get(url.host) ?? pLimit(1);
    this.lines.set(url.host, line);
    await line(async () => {
      if (!this.isAlive(question.worker)) return;
      await this.policy.pace(url);
      this.reply(question);
    });
  }
}
