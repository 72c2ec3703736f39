// The process that `inOwnProcess` starts. It does one task and exits.
import { withoutUserInfo } from '../cli/exit.js';
import { InputError, messageOf } from '../errors.js';
import type { Progress } from '../model/progress.js';
import { writeReportFiles } from '../report/index.js';
import { reopen, run } from '../run/index.js';
import { type Ending, type News, STOP_GRACE_MS, type Task } from './crawl-process.js';

/** Often enough to look live. An HTTP crawl has a thousand results a second. */
const PROGRESS_EVERY_MS = 100;

const stop = new AbortController();
let unsent: Progress | undefined;

// A server that dies disconnects, and a terminal's Ctrl-C reaches this process too.
for (const event of ['disconnect', 'SIGINT', 'SIGTERM', 'SIGHUP']) process.on(event, () => stop.abort());
// Without a server, nobody is left to kill a process that does not stop.
process.on('disconnect', () => setTimeout(process.exit, STOP_GRACE_MS));
if (!process.connected) process.exit();
setInterval(sendProgress, PROGRESS_EVERY_MS);
process.on('message', async (task: Task | 'stop') => {
  if (task === 'stop') return stop.abort();
  const ending = await perform(task).catch((error) => ({
    error: withoutUserInfo(messageOf(error)),
    isBadInput: error instanceof InputError,
  }));
  sendProgress();
  await send({ ending });
  process.exit();
});

async function perform(task: Task): Promise<Ending> {
  const audited = 'recover' in task ? await reopen(task.recover, []) : await crawl(task);
  if ('recover' in task) await writeReportFiles(audited, task.recover);
  audited.close();
  return { summary: audited.report.summary, stopReason: audited.report.stopReason };
}

async function crawl({ options, allowedRanges }: Exclude<Task, { recover: string }>): ReturnType<typeof run> {
  const proxy = allowedRanges && (await (await import('./proxy.js')).startProxy(allowedRanges));
  return run({ ...options, proxy: proxy?.url }, { signal: stop.signal, onProgress });
}

function onProgress(progress: Progress): void {
  const { url, status = null, message, screenshot } = progress.latest ?? {};
  if (url && message) void send({ suspect: { url, status, message, screenshot } });
  unsent = progress;
  // The audit that follows leaves no turn to the timer.
  if (progress.phase === 'reporting') sendProgress();
}

function sendProgress(): void {
  if (unsent) void send({ progress: unsent });
  unsent = undefined;
}

function send(message: News | { ending: Ending }): Promise<unknown> {
  return new Promise((resolve) => process.send?.(message, undefined, undefined, resolve));
}
