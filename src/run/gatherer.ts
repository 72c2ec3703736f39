import { setTimeout as sleep } from 'node:timers/promises';
import { audit, followUps } from '../audit/index.js';
import { symptomOf } from '../audit/symptom.js';
import { concurrencyFor } from '../crawl/concurrency.js';
import { Crawler } from '../crawl/crawler.js';
import type { Examined, Examiner } from '../crawl/examiner.js';
import { ServerGone } from '../crawl/server-watch.js';
import { RunError } from '../errors.js';
import type { Baseline } from '../model/baseline.js';
import type { Earlier } from '../model/earlier.js';
import { FACTS_VERSION } from '../model/facts.js';
import { failsGate } from '../model/gate.js';
import type { Progress } from '../model/progress.js';
import type { CrawlRecord } from '../model/saved-crawl.js';
import { pageUrl } from '../model/url/url.js';
import { type Options, withoutSecrets } from '../options/schema.js';
import type { Store } from '../store/store.js';
import { aliased } from '../visit/aliased.js';
import type { Visitor } from '../visit/visitor.js';
import { type Connection, connect } from './connect.js';
import { gatherEvidence } from './evidence.js';
import { createExaminer } from './examiner.js';
import type { RunHooks } from './hooks.js';
import { createLifetime, type OwnedLifetime } from './lifetime.js';
import { openSite, requireReachable } from './opening.js';
import { requireSameCrawl } from './resume.js';
import type { Previous, RunResources } from './run-resources.js';
import type { ServerLog } from './server-output/log.js';
import { startAddresses } from './start-fragments.js';
import { createVisitor } from './visitor.js';

const CLOSING_HEAD_START_MS = 5;
const NO_PROGRESS = { pagesDone: 0, pagesLeft: 0, checksDone: 0, checksLeft: 0, suspects: 0, skipped: 0 };

export interface Setting {
  resources: RunResources;
  hooks: RunHooks;
  previous?: Previous;
  baseline?: Baseline;
  signal?: AbortSignal;
  serverLog?: ServerLog;
  /** One that is handed in stays open. */
  connection?: Connection;
  project?: {
    index: number;
    /** What its record says of it. */
    marks: Pick<CrawlRecord, 'project' | 'projects' | 'isSampled'>;
    earlier: Earlier;
    /** The first project's record. A build directory is served as it was then. */
    servedLike?: CrawlRecord;
  };
}

type EarlyStop = 'interrupted' | 'max-time';

/** The site, with its start pages read. */
interface Opening {
  visitor: Visitor;
  examiner: Examiner;
  opened: Map<string, Examined>;
}

/** The part of a run that uses the network, from its first request until it ends or is stopped. */
export async function gather(options: Options, setting: Setting): Promise<Store> {
  const life = createLifetime();
  const store = await new Gatherer(options, setting, life).run().finally(() => {
    setting.resources.addShutdown(life.end());
  });
  // Closing takes a few turns to reach the browser, which can then shut down while the audit holds this thread.
  await sleep(CLOSING_HEAD_START_MS);
  return store;
}

class Gatherer {
  private readonly startedAt = new Date();
  private readonly stopped: Promise<EarlyStop>;
  private readonly resumed: CrawlRecord | undefined;

  constructor(
    private readonly options: Options,
    private readonly setting: Setting,
    private readonly life: OwnedLifetime,
  ) {
    this.resumed = setting.previous?.resumable && setting.previous.record;
    this.stopped = whenStopped(options, setting.signal, life);
    this.stopped.catch(() => {});
  }

  async run(): Promise<Store> {
    const { options, setting, life, resumed } = this;
    this.report({ phase: 'starting', ...NO_PROGRESS });
    // A report needs its start URLs, so finding them goes on after a stop for as long as it needs no answer.
    const connection = setting.connection ?? (await connect(options, resumed ?? setting.project?.servedLike, life));
    const record = this.recordFor(connection);
    const opening = await Promise.race([this.stopped, this.open(connection, record)]);
    return typeof opening === 'string' ? this.saveUnread(record, opening) : this.crawl(connection, record, opening);
  }

  private recordFor(connection: Connection): CrawlRecord {
    const { options, setting, resumed } = this;
    const record = newRecord(options, connection, this.startedAt);
    if (resumed) requireSameCrawl(resumed, options.out, record);
    for (const root of resumed?.roots ?? []) connection.origins.addRoot(new URL(root));
    return { ...(resumed ?? record), options: record.options, baseline: setting.baseline, ...setting.project?.marks };
  }

  /** Adds to the start URLs of `record` the fragments that prove to be routes. */
  private async open(connection: Connection, record: CrawlRecord): Promise<Opening> {
    const { options, setting, life } = this;
    const { startUrls, policy } = connection;
    life.signal.throwIfAborted();
    const visitor = aliased(await createVisitor(options, connection, setting.hooks), policy.alias);
    life.defer(() => visitor.close());
    const examiner = createExaminer(visitor, connection, options, setting.serverLog);
    if (this.resumed) {
      await requireReachable(startUrls, policy);
      return { visitor, examiner, opened: new Map() };
    }
    if (options.render) {
      record.startUrls = await startAddresses(startUrls, examiner, policy);
      record.roots = record.startUrls;
    }
    return { visitor, examiner, opened: await openSite(record.startUrls, connection, examiner) };
  }

  private async crawl(connection: Connection, record: CrawlRecord, opening: Opening): Promise<Store> {
    const { options, life } = this;
    const { resources, serverLog, project } = this.setting;
    const { startUrls, client, policy, build } = connection;
    const { visitor, examiner, opened } = opening;
    const store = this.begin(record);
    if (this.resumed) connection.access.creations.recall(store);
    const crawler = new Crawler({
      options,
      store,
      client,
      policy,
      build,
      examiner,
      opened,
      folder: resources.folder,
      stop: life.stop,
      earlier: project?.earlier,
      limit: visitor.limit?.bind(visitor) ?? concurrencyFor(options, startUrls),
      onProgress: (counts) => this.report(counts),
      followUps: () => followUps(store, options),
      countErrors: () => audit(store, options).report.findings.filter((one) => failsGate(one, 'error')).length,
      symptomOf: (visit) => symptomOf(visit, options),
    });
    const work = async (): Promise<CrawlRecord['stopReason']> => {
      const stopReason = await crawler.run();
      await gatherEvidence(store, options, { connection, visitor, serverLog, signal: life.signal });
      return stopReason;
    };
    let stopReason: CrawlRecord['stopReason'];
    try {
      stopReason = await Promise.race([this.stopped, work()]);
    } catch (error) {
      if (!(error instanceof ServerGone)) throw error;
      stopReason = 'server-gone';
    }
    life.stop.abort();
    this.seal(store, stopReason, stopReason === 'max-time' ? crawler.cutOff() : undefined);
    crawler.report('reporting');
    return store;
  }

  /** For a crawl that was stopped before its first page. */
  private saveUnread(record: CrawlRecord, stopReason: EarlyStop): Store {
    const { previous, hooks } = this.setting;
    if (stopReason === 'max-time') throw this.life.signal.reason;
    if (previous && !this.resumed) {
      hooks.onNotice?.(`No page was read, so the previous report in ${this.options.out} stays as it was.`);
      throw this.life.signal.reason;
    }
    const store = this.begin(record);
    this.seal(store, stopReason);
    return store;
  }

  /** A saved crawl counts as interrupted until it says otherwise, which a killed process never gets to do. */
  private begin(given: CrawlRecord): Store {
    const { resources, previous, project } = this.setting;
    const record: CrawlRecord = { ...given, stopReason: 'interrupted' };
    previous?.resumable?.resume(record);
    return previous?.resumable ?? resources.createStore(project?.index ?? 0, record);
  }

  private seal(store: Store, stopReason: CrawlRecord['stopReason'], cutOff?: string[]): void {
    store.updateRecord({ stopReason, cutOff, durationMs: (this.resumed?.durationMs ?? 0) + this.elapsedMs });
    store.seal();
  }

  private report(counts: Omit<Progress, 'elapsedMs'>): void {
    this.setting.hooks.onProgress?.({ ...counts, elapsedMs: this.elapsedMs });
  }

  private get elapsedMs(): number {
    return Date.now() - this.startedAt.getTime();
  }
}

/** Resolves when the user or the clock ends the crawl, and rejects when an error does. */
function whenStopped({ maxTime }: Options, signal: AbortSignal | undefined, life: OwnedLifetime): Promise<EarlyStop> {
  const { stop } = life;
  return new Promise((resolve, reject) => {
    const end = (reason: EarlyStop) => () => {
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
