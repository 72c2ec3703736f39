import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { type HtmlPage, type HtmlSource, readHtmlBytes } from './html-reader.js';
import type { HtmlJob, HtmlResult } from './html-worker.js';

/** A smaller page is read in little more time than it takes to send it away and get its links back. */
const MIN_BYTES = 8 * 1024;
/** Starting a thread costs about as much as reading this much, so a small site does without. */
const START_AFTER_BYTES = 256 * 1024;

/**
 * Reads large pages on a second core. The main thread takes no share of them: it has about as much to do in following
 * and storing their links, and would have to compile the parser a second time.
 */
export class HtmlThread {
  private worker?: Worker;
  private bytesSeen = 0;
  private lastId = 0;
  private readonly waiting = new Map<number, (page: HtmlPage | undefined) => void>();

  constructor(private isAvailable = availableParallelism() > 1) {}

  /** If the thread cannot start or dies, as where a bundler has left its file behind, the page is read here. */
  async read(bytes: Uint8Array, source: HtmlSource): Promise<HtmlPage> {
    const page = this.isWorthSending(bytes) ? await this.send(bytes, source) : undefined;
    return page ?? readHtmlBytes(bytes, source);
  }

  /** Pages that are still with the thread are dropped, and their promises never settle. */
  async close(): Promise<void> {
    this.isAvailable = false;
    this.waiting.clear();
    await this.worker?.terminate();
  }

  private isWorthSending({ length }: Uint8Array): boolean {
    if (!this.isAvailable || length < MIN_BYTES) return false;
    this.bytesSeen += length;
    return this.bytesSeen > START_AFTER_BYTES;
  }

  private send(bytes: Uint8Array, source: HtmlSource): Promise<HtmlPage | undefined> {
    const id = ++this.lastId;
    return new Promise<HtmlPage | undefined>((resolve) => {
      this.waiting.set(id, resolve);
      this.worker ??= this.start();
      this.worker.postMessage({ id, bytes, source } satisfies HtmlJob);
    })
      .catch(() => this.giveUp())
      .finally(() => this.waiting.delete(id));
  }

  private start(): Worker {
    return new Worker(new URL('./html-worker.js', import.meta.url))
      .on('message', ({ id, page }: HtmlResult) => this.waiting.get(id)?.(page))
      .on('error', () => this.giveUp())
      .on('exit', () => this.giveUp());
  }

  private giveUp(): undefined {
    this.isAvailable = false;
    for (const resolve of this.waiting.values()) resolve(undefined);
  }
}
