import { randomUUID } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { messageOf } from '../errors.js';
import { canResume, type Job, type JobEvents } from './api.js';
import { type Ending, inOwnProcess, type News } from './crawl-process.js';
import type { History } from './history.js';
import { Refusal } from './refusal.js';
import { hasSignIn, type Order } from './request.js';
import type { ServerSettings } from './settings.js';

export type Watcher = <Name extends keyof JobEvents>(name: Name, data: JobEvents[Name]) => void;

/** A job that is queued or running. */
interface Active {
  job: Job;
  order: Order;
  stop: AbortController;
  watchers: Set<Watcher>;
  ended: Promise<Ending>;
  end(ending: Ending): void;
}

const CUT_OFF = {
  cancelled: 'It was cancelled before it had read a page.',
  restart: 'The server stopped before this crawl had read a page. Start it again.',
};
const DIED = "The crawl's process died, perhaps for lack of memory. Try fewer pages or a lower concurrency.";
/** Containers are killed ten seconds after they are asked to stop. The next start writes the reports that are left. */
const CLOSING_MS = 6000;

/** Every crawl that the server knows. It runs a bounded number at once, in the order in which they were asked for. */
export class Jobs {
  private readonly all = new Map<string, Job>();
  private readonly active = new Map<string, Active>();
  private readonly kill = new AbortController();
  private isClosing = false;

  constructor(
    private readonly history: History,
    private readonly settings: ServerSettings,
    private readonly log: (text: string) => void,
  ) {
    setMaxListeners(0, this.kill.signal);
  }

  /** Reads the history, and closes the jobs that a server which died has left open. */
  async restore(): Promise<void> {
    for (const job of this.history.load(this.log)) {
      this.all.set(job.jobId, job);
      if (job.endedAt !== undefined) continue;
      job.cutOff ??= 'restart';
      this.conclude(job, job.status === 'running' ? await this.recover(job) : {});
    }
  }

  list(): Job[] {
    return [...this.all.values()].reverse();
  }

  get(jobId: string): Job {
    const job = this.all.get(jobId);
    if (!job) throw new Refusal('NOT_FOUND', 'There is no such crawl. It may have been deleted.');
    return job;
  }

  start(order: Order): { job: Job; ended: Promise<Ending> } {
    this.requireRoom();
    const job: Job = {
      jobId: randomUUID(),
      status: 'queued',
      url: order.url,
      options: order.requested,
      ...(hasSignIn(order) && { signedIn: true }),
      createdAt: new Date().toISOString(),
      progress: null,
      error: null,
    };
    return { job, ended: this.enqueue(job, order) };
  }

  /** Goes on with a crawl that was cut short. `order` is what it was started with. */
  resume(job: Job, order: Order): void {
    if (!canResume(job)) {
      const why = job.signedIn ? 'A sign-in is never saved, so start it again.' : 'Only one that was cut short can be.';
      throw new Refusal('INVALID_REQUEST', `This crawl cannot be resumed. ${why}`);
    }
    this.requireRoom();
    Object.assign(job, { status: 'queued', error: null, endedAt: undefined, cutOff: undefined });
    void this.enqueue(job, { ...order, options: { ...order.options, resume: true } });
  }

  private enqueue(job: Job, order: Order): Promise<Ending> {
    this.history.save(job);
    let end: Active['end'] = () => {};
    const ended = new Promise<Ending>((resolve) => {
      end = resolve;
    });
    this.all.set(job.jobId, job);
    this.active.set(job.jobId, { job, order, stop: new AbortController(), watchers: new Set(), ended, end });
    this.advance();
    return ended;
  }

  /** Resolves when the job has ended. One that already has is left as it is. */
  async cancel({ jobId }: Job, why: Job['cutOff'] = 'cancelled'): Promise<void> {
    const active = this.active.get(jobId);
    if (!active) return;
    active.job.cutOff ??= why;
    if (active.job.status === 'queued') this.finish(active, {});
    else active.stop.abort();
    await active.ended;
  }

  async remove(job: Job): Promise<void> {
    await this.cancel(job);
    await this.history.remove(job.jobId);
    this.all.delete(job.jobId);
  }

  /** Tells all that has happened, then all that does until the `end`. Returns a function that stops this. */
  watch(job: Job, watcher: Watcher): () => void {
    watcher('job', job);
    for (const suspect of this.history.suspectsOf(job.jobId)) watcher('suspect', suspect);
    if (job.progress) watcher('progress', job.progress);
    const watchers = this.active.get(job.jobId)?.watchers.add(watcher);
    if (!watchers) watcher('end', job);
    return () => watchers?.delete(watcher);
  }

  /** Running crawls keep what they have found. */
  async close(): Promise<void> {
    this.isClosing = true;
    const timer = setTimeout(() => this.kill.abort(), CLOSING_MS);
    await Promise.all([...this.active.values()].map(({ job }) => this.cancel(job, 'restart')));
    clearTimeout(timer);
  }

  private requireRoom(): void {
    const { maxRunning, maxQueued } = this.settings;
    if (this.isClosing) throw new Refusal('SHUTTING_DOWN', 'The server is shutting down. Try again when it is back.');
    if (this.active.size < maxRunning + maxQueued) return;
    const load = `${maxRunning} running, ${maxQueued} queued`;
    throw new Refusal('QUEUE_FULL', `The server is full (${load}). Try again later, or cancel a crawl.`);
  }

  private advance(): void {
    if (this.isClosing) return;
    for (const active of [...this.active.values()].slice(0, this.settings.maxRunning)) {
      if (active.job.status !== 'queued') continue;
      void this.run(active)
        .catch((error) => ({ error: messageOf(error) }))
        .then((ending) => this.finish(active, ending));
    }
  }

  private async run(active: Active): Promise<Ending> {
    const { job, order, stop, watchers } = active;
    const { browser, allowedRanges } = this.settings;
    job.status = 'running';
    this.history.save(job);
    for (const watcher of watchers) watcher('job', job);
    const options = { ...order.options, browser, out: this.history.folderOf(job.jobId) };
    const hear = (news: News): void => this.hear(active, news);
    const ending = await inOwnProcess({ options, allowedRanges }, this.kill.signal, hear, stop.signal);
    return ending ?? (job.cutOff && !this.kill.signal.aborted ? this.recover(job) : { error: DIED });
  }

  private hear({ job, watchers }: Active, news: News): void {
    if ('progress' in news) {
      job.progress = news.progress;
      for (const watcher of watchers) watcher('progress', news.progress);
    } else {
      this.tolerate(() => this.history.addSuspect(job.jobId, news.suspect));
      for (const watcher of watchers) watcher('suspect', news.suspect);
    }
  }

  private async recover({ jobId }: Job): Promise<Ending> {
    return (await inOwnProcess({ recover: this.history.folderOf(jobId) }, this.kill.signal)) ?? {};
  }

  private finish({ job, watchers, end }: Active, ending: Ending): void {
    this.active.delete(job.jobId);
    if (this.kill.signal.aborted && !ending.summary) {
      this.tolerate(() => this.history.save(job));
      this.log(`${job.jobId} cut off; the next start writes its report: ${job.url}`);
    } else {
      this.conclude(job, ending);
      for (const watcher of watchers) watcher('end', job);
    }
    end(ending);
    this.advance();
  }

  private conclude(job: Job, { summary, stopReason, error }: Ending): void {
    // A crawl may reach its end just as it is told to stop, or be stopped by a signal before the server is.
    if (summary) job.cutOff = stopReason === 'interrupted' ? (job.cutOff ?? 'restart') : undefined;
    const hasReport = summary !== undefined && !(job.cutOff && summary.pages === 0);
    if (hasReport) Object.assign(job, { summary, stopReason });
    // One that was resumed in vain still has its earlier report.
    job.status = job.summary ? 'completed' : 'failed';
    if (job.cutOff) job.error = job.summary ? null : CUT_OFF[job.cutOff];
    else job.error = hasReport ? null : (error ?? DIED);
    job.endedAt = new Date().toISOString();
    this.tolerate(() => this.history.save(job));
    this.log(`${job.jobId} ${job.cutOff === 'restart' ? 'cut off' : (job.cutOff ?? job.status)}: ${job.url}`);
  }

  /** A full disk must not keep a job from ending. */
  private tolerate(write: () => void): void {
    try {
      write();
    } catch (error) {
      this.log(messageOf(error));
    }
  }
}
