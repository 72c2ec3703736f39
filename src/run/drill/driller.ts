import { whyInconclusive } from '../../audit/drill/inconclusive.js';
import { BROKEN_BEFORE, type Plan, type PlannedTrial, planTrials } from '../../audit/drill/plan.js';
import { learnNorms, type Norms } from '../../audit/page/norms/index.js';
import { concurrencyFor } from '../../crawl/concurrency.js';
import { Pool } from '../../crawl/pool.js';
import {
  byEndpoint,
  countOutcomes,
  type DrillProgress,
  type DrillReport,
  type DrillResult,
  type Fault,
  type Untested,
} from '../../model/drill.js';
import type { Progress } from '../../model/progress.js';
import type { Report } from '../../model/report.js';
import { SKIP_REASONS } from '../../model/target.js';
import type { Options } from '../../options/schema.js';
import type { Folder } from '../../store/folder.js';
import { plural } from '../../text/plural.js';
import { aliased } from '../../visit/aliased.js';
import { type Connection, connect, type Lifetime } from '../connect.js';
import { createExaminer } from '../examiner.js';
import type { RunHooks } from '../hooks.js';
import { run } from '../index.js';
import { createVisitor } from '../visitor.js';
import { Trials } from './trials.js';

export interface DrillSettings {
  faults: Fault[];
}

export interface DrillHooks extends RunHooks {
  onProgress?(progress: Progress | DrillProgress): void;
}

interface Crawled extends Pick<Report, 'startUrls' | 'stopReason'> {
  notices: string[];
  /** Why the crawl vouches for little. */
  doubt?: string;
  plan: Plan;
  norms: Norms;
}

/** The pages of one template may call different endpoints, and the first may be broken. */
const MIN_CRAWL_SAMPLE = 3;

/** The part of a drill that uses the network: a crawl, and then the trials, in one session with the site. */
export class Driller {
  private crawling?: Promise<unknown>;
  private crawled?: Crawled;
  private readonly done = new Map<PlannedTrial, DrillResult | Untested>();
  private readonly startedAt = new Date();
  private readonly told = new Set<string>();

  constructor(
    private readonly options: Options,
    private readonly settings: DrillSettings,
    private readonly folder: Folder,
    private readonly hooks: DrillHooks,
  ) {}

  async run(life: Lifetime, stop: AbortController): Promise<void> {
    const connection = await connect(this.options, undefined, life);
    stop.signal.throwIfAborted();
    this.crawling = this.crawl(connection, life.signal);
    await this.crawling;
    stop.signal.throwIfAborted();
    if (this.crawled?.plan.trials.length) await this.runTrials(this.crawled, connection, life, stop);
  }

  async hasCrawled(): Promise<boolean> {
    await this.crawling?.catch(() => {});
    return this.crawled !== undefined;
  }

  /** Once it has crawled. */
  report(stoppedBy: DrillReport['stopReason']): DrillReport {
    const { startUrls, plan, notices, doubt, stopReason: crawlStoppedBy } = this.crawled as Crawled;
    const isCutShort = crawlStoppedBy === 'max-time' || crawlStoppedBy === 'interrupted';
    const stopReason = stoppedBy ?? (isCutShort ? crawlStoppedBy : undefined);
    const all = plan.trials.map((planned) => {
      const { crawled: _, ...trial } = planned;
      const reason = stopReason === 'max-time' ? SKIP_REASONS[stopReason] : 'not reached before the interruption';
      return this.done.get(planned) ?? { ...trial, reason };
    });
    const results = all.filter((one) => 'outcome' in one);
    const untested = [...all.filter((one) => 'reason' in one), ...plan.leftOut];
    const reasons = [
      ...[...this.done.values()].flatMap((one) => ('reason' in one ? one.reason : [])),
      ...Array<string>(plan.brokenTemplates * this.settings.faults.length).fill(BROKEN_BEFORE),
    ];
    return {
      schemaVersion: 1,
      startUrls,
      startedAt: this.startedAt.toISOString(),
      durationMs: this.elapsedMs,
      complete: stopReason === undefined,
      stopReason,
      inconclusive: whyInconclusive({ results, untested }, { reasons, ofCrawl: doubt }),
      faults: this.settings.faults,
      summary: countOutcomes(results),
      notices,
      results: byEndpoint({ results, untested }).flatMap((endpoint) => endpoint.results),
      untested,
    };
  }

  private get elapsedMs(): number {
    return Date.now() - this.startedAt.getTime();
  }

  private async crawl(connection: Connection, signal: AbortSignal): Promise<void> {
    const { options, settings, hooks } = this;
    const { sample = 1, maxTime } = options;
    const crawlOptions: Options = {
      ...options,
      sample: Math.max(sample, MIN_CRAWL_SAMPLE),
      maxTime: maxTime && maxTime / 2,
      startCommand: undefined,
    };
    const audited = await run(crawlOptions, { ...hooks, onNotice: this.tell, signal }, connection);
    try {
      const { crawl, report } = audited;
      const plan = planTrials(crawl, report, { ...settings, sample, isOwn: ownTest(connection) });
      const { startUrls, stopReason } = report;
      this.crawled = {
        startUrls,
        stopReason,
        plan,
        norms: learnNorms(crawl),
        notices: noticesOf(report, plan),
        // A crawl that used up its time leaves pages unjudged, and those are not drilled anyway.
        doubt: stopReason === 'max-time' ? undefined : report.summary.inconclusive?.replace(/ Add --resume.*/, ''),
      };
    } finally {
      audited.close();
    }
  }

  private async runTrials(
    { plan: { trials: plan }, norms }: Crawled,
    connection: Connection,
    life: Lifetime,
    stop: AbortController,
  ): Promise<void> {
    const { folder, done } = this;
    const options: Options = { ...this.options, click: false, navigate: 'load' };
    // It would sign in again through the crawl's browser, which has closed.
    connection.policy.keeper = undefined;
    const visitor = aliased(await createVisitor(options, connection, { onNotice: this.tell }), connection.policy.alias);
    life.defer(() => visitor.close());
    const trials = new Trials({
      examiner: createExaminer(visitor, connection, options),
      norms,
      options,
      isOwn: ownTest(connection),
      shoot: (subject, base64) => folder.saveScreenshot(subject, base64),
    });
    const jobs = plan
      .map((trial) => async () => {
        done.set(trial, await trials.run(trial));
        this.showProgress(plan, trial.page);
      })
      .values();
    this.showProgress(plan);
    const limit = visitor.limit?.bind(visitor) ?? concurrencyFor(options, connection.startUrls);
    await new Pool(limit, () => jobs.next().value, stop).drain();
  }

  private showProgress(plan: PlannedTrial[], url = ''): void {
    const { size: done } = this.done;
    const { elapsedMs } = this;
    this.hooks.onProgress?.({ phase: 'drilling', done, left: plan.length - done, elapsedMs, latest: { url } });
  }

  /** The crawl's browser and the trials' would say the same. */
  private readonly tell = (text: string): void => {
    if (this.told.size < this.told.add(text).size) this.hooks.onNotice?.(text);
  };
}

function ownTest({ origins }: Connection): (url: string) => boolean {
  return (url) => origins.isFirstParty(new URL(url));
}

function noticesOf(report: Pick<Report, 'summary' | 'stopReason' | 'notices'>, { changers }: Plan): string[] {
  const { summary, stopReason, notices } = report;
  return [
    // The crawl's own words on what it left out name flags that a drill lacks, and a sample that is meant.
    ...notices.filter((notice) => !/--resume|--sample|URL template/.test(notice)),
    summary.errors > 0 &&
      `The crawl found ${plural(summary.errors, 'error')} before any fault was made, and broken pages are not drilled. They are in crawl/index.html.`,
    stopReason === 'max-time' && 'The crawl used up its half of --max-time, so some endpoints may be missing.',
    changers.length > 0 &&
      `Left out ${plural(changers.length, 'page')} whose loading changes data, starting with ${changers[0]}.`,
  ].filter((text) => typeof text === 'string');
}
