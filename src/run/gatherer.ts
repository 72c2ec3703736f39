import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { audit, followUps } from '../audit/index.js';
import { symptomOf } from '../audit/symptom.js';
import { concurrencyFor } from '../crawl/concurrency.js';
import { Crawler } from '../crawl/crawler.js';
import type { Examined } from '../crawl/examiner.js';
import { ServerGone } from '../crawl/server-watch.js';
import { RunError } from '../errors.js';
import type { Baseline } from '../model/baseline.js';
import type { Earlier } from '../model/earlier.js';
import { failsGate } from '../model/gate.js';
import type { Progress } from '../model/progress.js';
import { type CrawlRecord, FACTS_VERSION } from '../model/saved-crawl.js';
import { pageUrl } from '../model/url/url.js';
import { type Options, withoutSecrets } from '../options/schema.js';
import { databasePath, type Folder } from '../store/folder.js';
import { Store } from '../store/store.js';
import { aliased } from '../visit/aliased.js';
import { type Connection, connect, type Lifetime } from './connect.js';
import { gatherEvidence } from './evidence.js';
import { createExaminer } from './examiner.js';
import type { RunHooks } from './hooks.js';
import { openSite, requireReachable } from './opening.js';
import { requireSameCrawl } from './resume.js';
import type { ServerLog } from './server-output/log.js';
import { startAddresses } from './start-fragments.js';
import { createVisitor } from './visitor.js';

const CLOSING_HEAD_START_MS = 5;
const NO_PROGRESS = { pagesDone: 0, pagesLeft: 0, checksDone: 0, checksLeft: 0, suspects: 0, skipped: 0 };

export interface Setting {
  /** What the folder holds. */
  saved?: CrawlRecord;
  resumed?: CrawlRecord;
  baseline?: Baseline;
  signal?: AbortSignal;
  serverLog?: ServerLog;
  /** For a project: what its record says of that, what the projects before it have found, and the first one's record. */
  marks?: Pick<CrawlRecord, 'project' | 'projects' | 'isSampled'>;
  earlier?: Earlier;
  servedLike?: CrawlRecord;
}

/** The part of a run that uses the network, from its first request until it ends or is stopped. */
export class Gatherer {
  /** Settles when the browser, the connections and the server are gone. */
  closed?: Promise<unknown>;
  private store?: Store;
  /** The saved crawl, if it is to be resumed. */
  private resumable?: Store;
  private crawler?: Crawler;
  private record?: CrawlRecord;
  private readonly stop = new AbortController();
  private readonly closers: (() => unknown)[] = [];
  private startedAt = new Date();
  private readonly life: Lifetime = {
    signal: this.stop.signal,
    defer: (close) => (this.closed ? close() : this.closers.push(close)),
  };

  constructor(
    private readonly folder: Folder,
    private readonly hooks: RunHooks,
    private readonly connection?: Connection,
    private readonly projectIndex = 0,
  ) {
    setMaxListeners(0, this.stop.signal);
  }

  /** Also for a new crawl, so that a damaged or newer file is refused and not replaced. */
  readSaved(mayResume: boolean): CrawlRecord | undefined {
    const store = Store.read(this.database, { mayResume });
    const record = store?.record();
    if (mayResume) this.resumable = store;
    else store?.close();
    return record;
  }

  closeStore(): void {
    (this.store ?? this.resumable)?.close();
  }

  async gather(options: Options, setting: Setting): Promise<Store> {
    const { saved, resumed, signal } = setting;
    let stopReason: CrawlRecord['stopReason'];
    this.startedAt = new Date();
    try {
      const stopped = this.whenStopped(options, signal);
      // A report needs its start URLs, so finding them goes on after a stop for as long as it needs no answer.
      stopped.catch(() => {});
      const connection = await this.connect(options, setting);
      stopReason = await Promise.race([stopped, this.crawl(options, connection, setting)]);
    } catch (error) {
      if (!(error instanceof ServerGone) || !this.store) throw error;
      stopReason = 'server-gone';
    } finally {
      this.stop.abort();
      this.closed = Promise.allSettled(this.closers.map(async (close) => close()));
    }
    if (!this.store && stopReason === 'max-time') throw this.stop.signal.reason;
    if (!this.store && saved && !resumed) {
      this.hooks.onNotice?.(`No page was read, so the previous report in ${options.out} stays as it was.`);
      throw this.stop.signal.reason;
    }
    const store = this.store ?? this.begin();
    const cutOff = stopReason === 'max-time' ? this.crawler?.cutOff() : undefined;
    store.updateRecord({ stopReason, cutOff, durationMs: (resumed?.durationMs ?? 0) + this.elapsedMs });
    store.seal();
    this.crawler?.report('reporting');
    // The audit of a large site needs the memory that the frontier holds.
    this.crawler = undefined;
    // Closing takes a few turns to reach the browser, which can then shut down while the audit holds this thread.
    await sleep(CLOSING_HEAD_START_MS);
    return store;
  }

  private get database(): string {
    return databasePath(this.folder.dir, this.projectIndex);
  }

  private get elapsedMs(): number {
    return Date.now() - this.startedAt.getTime();
  }

  /** Resolves when the user or the clock ends the crawl, and rejects when an error does. */
  private whenStopped({ maxTime }: Options, signal?: AbortSignal): Promise<CrawlRecord['stopReason']> {
    const { stop, life } = this;
    return new Promise((resolve, reject) => {
      const end = (reason: CrawlRecord['stopReason']) => () => {
        resolve(reason);
        const tooShort = new RunError(`No page was read within --max-time (${maxTime} s). Allow more time.`);
        stop.abort(reason === 'max-time' ? tooShort : signal?.reason);
      };
      stop.signal.addEventListener('abort', () => reject(stop.signal.reason));
      signal?.addEventListener('abort', end('interrupted'), { signal: stop.signal });
      if (signal?.aborted) end('interrupted')();
      const timer = maxTime === undefined ? undefined : setTimeout(end('max-time'), maxTime * 1000);
      life.defer(() => clearTimeout(timer));
    });
  }

  private async connect(options: Options, { resumed, baseline, marks, servedLike }: Setting): Promise<Connection> {
    this.report({ phase: 'starting', ...NO_PROGRESS });
    const connection = this.connection ?? (await connect(options, resumed ?? servedLike, this.life));
    const record = newRecord(options, connection, this.startedAt);
    if (resumed) requireSameCrawl(resumed, options.out, record);
    for (const root of resumed?.roots ?? []) connection.origins.addRoot(new URL(root));
    this.record = { ...(resumed ?? record), options: record.options, baseline, ...marks };
    return connection;
  }

  private async crawl(
    options: Options,
    connection: Connection,
    { resumed, serverLog, earlier }: Setting,
  ): Promise<CrawlRecord['stopReason']> {
    const { folder, stop, life } = this;
    const { startUrls, client, gate } = connection;
    stop.signal.throwIfAborted();
    const visitor = aliased(await createVisitor(options, connection, this.hooks), gate.alias);
    life.defer(() => visitor.close());
    const examiner = createExaminer(visitor, connection, options, serverLog);
    if (resumed) await requireReachable(startUrls, gate);
    else if (options.render) {
      const addresses = await startAddresses(startUrls, examiner, gate);
      this.record = { ...(this.record as CrawlRecord), startUrls: addresses, roots: addresses };
    }
    const addresses = (this.record as CrawlRecord).startUrls;
    const opened = resumed ? new Map<string, Examined>() : await openSite(addresses, connection, examiner);

    stop.signal.throwIfAborted();
    const store = this.begin();
    if (resumed) connection.access.creations.recall(store);
    const limit = visitor.limit?.bind(visitor) ?? concurrencyFor(options, startUrls);
    const onProgress = this.report.bind(this);
    const parts = { options, store, folder, client, gate, examiner, opened, limit, onProgress, stop };
    this.crawler = new Crawler({
      ...parts,
      build: connection.build,
      earlier,
      followUps: () => followUps(store, options),
      countErrors: () => audit(store, options).report.findings.filter((one) => failsGate(one, 'error')).length,
      symptomOf: (visit) => symptomOf(visit, options),
    });
    const stopReason = await this.crawler.run();
    await gatherEvidence(store, options, { connection, visitor, serverLog, signal: stop.signal });
    return stopReason;
  }

  /** A saved crawl counts as interrupted until it says otherwise, which a killed process never gets to do. */
  private begin(): Store {
    const { folder, resumable } = this;
    const record: CrawlRecord = { ...(this.record as CrawlRecord), stopReason: 'interrupted' };
    if (resumable) resumable.resume(record);
    else folder.removeDatabase(this.projectIndex);
    this.store = resumable ?? Store.write(this.database, record);
    return this.store;
  }

  private report(counts: Omit<Progress, 'elapsedMs'>): void {
    this.hooks.onProgress?.({ ...counts, elapsedMs: this.elapsedMs });
  }
}

function newRecord(options: Options, connection: Connection, startedAt: Date): CrawlRecord {
  const startUrls = [...new Set(connection.startUrls.map(pageUrl))];
  const urls = options.urls.map((typed) => typed.replace(/^(\w+:\/\/)?[^/?#]*@/, '$1'));
  return {
    startUrls,
    roots: startUrls,
    options: withoutSecrets({ ...options, urls }),
    startedAt: startedAt.toISOString(),
    durationMs: 0,
    factsVersion: FACTS_VERSION,
    sitemapsRead: false,
    signedIn: connection.access.hasHeaders || connection.access.storageState !== undefined,
    proxied: connection.access.proxy && true,
    notices: [],
  };
}
