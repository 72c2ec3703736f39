import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { type HtmlPage, type HtmlSource, readHtmlBytes } from './html-reader.js';
import type { HtmlJob, HtmlResult } from './html-worker.js';
import { fromColumns } from './link-columns.js';

/** A smaller page is read in little more time than it takes to send it away and get its links back. */
const MIN_BYTES = 8 * 1024;
/** The thread starts at the first large page. In the time that this takes, the main thread can read about this much. */
const SEND_AFTER_BYTES = 64 * 1024;

/** With this many pages queued, the thread does not run dry while the main thread reads one. */
const BACKLOG_PAGES = 6;
/** Reading a larger page would keep the main thread from feeding the other for too long. */
const MAX_SHARED_BYTES = 256 * 1024;

/** Reads large pages on a second core. The main thread, which follows and stores their links, helps out when idle. */
export class HtmlThread {
  private worker?: Worker;
  private bytesSeen = 0;
  private lastId = 0;
  private readonly waiting = new Map<number, (page: HtmlPage | undefined) => void>();

  constructor(private isAvailable = availableParallelism() > 1) {}

  /** If the thread cannot start or dies, as where a bundler has left its file behind, the page is read here. */
  async read(bytes: Uint8Array, source: HtmlSource, isMainIdle = false): Promise<HtmlPage> {
    const helpsOut = isMainIdle && this.waiting.size >= BACKLOG_PAGES && bytes.length <= MAX_SHARED_BYTES;
    const isSent = this.isAvailable && bytes.length >= MIN_BYTES && !helpsOut;
    const page = isSent ? await this.offer(bytes, source).catch(() => this.giveUp()) : undefined;
    return page ?? readHtmlBytes(bytes, source);
  }

  /** Pages that are still with the thread are dropped, and their promises never settle. */
  async close(): Promise<void> {
    this.isAvailable = false;
    this.waiting.clear();
    await this.worker?.terminate();
  }

  private async offer(bytes: Uint8Array, source: HtmlSource): Promise<HtmlPage | undefined> {
    this.worker ??= this.start();
    this.bytesSeen += bytes.length;
    if (this.bytesSeen <= SEND_AFTER_BYTES) return undefined;
    const id = ++this.lastId;
    this.worker.postMessage({ id, bytes, source } satisfies HtmlJob);
    return new Promise<HtmlPage | undefined>((resolve) => this.waiting.set(id, resolve)).finally(() =>
      this.waiting.delete(id),
    );
  }

  private start(): Worker {
    return new Worker(new URL('./html-worker.js', import.meta.url))
      .on('message', ({ id, doc, links }: HtmlResult) => this.waiting.get(id)?.({ doc, links: fromColumns(links) }))
      .on('error', () => this.giveUp())
      .on('exit', () => this.giveUp());
  }

  private giveUp(): undefined {
    this.isAvailable = false;
    for (const resolve of this.waiting.values()) resolve(undefined);
  }
}
