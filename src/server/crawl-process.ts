import { fork } from 'node:child_process';
import type { Options } from '../options/schema.js';
import type { Job, JobEvents } from './api.js';

/** Either a crawl, or writing the report of one whose process died. */
export type Task = { options: Options; allowedRanges?: string[] } | { recover: string };

/** A report or an error. */
export type Ending = Pick<Job, 'summary' | 'stopReason'> & { error?: string; isBadInput?: boolean };

export type News = { progress: JobEvents['progress'] } | { suspect: JobEvents['suspect'] };

/** A stopped crawl writes its report within moments, unless it is stuck or huge. */
export const STOP_GRACE_MS = 20_000;
/** Neither the token nor a way round the proxy may reach the browser. */
const WITHHELD_VARIABLE = /^(RENDERCRAWL_TOKEN|PLAYWRIGHT_.*PROX.*)$/i;

/**
 * Runs a task in a process of its own, so that no site can stall the server or take it down. The task goes by message,
 * since it may hold secrets. Resolves with nothing if the process dies, as it does on `kill`.
 */
export function inOwnProcess(
  task: Task,
  kill: AbortSignal,
  onNews?: (news: News) => void,
  stop?: AbortSignal,
): Promise<Ending | undefined> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !WITHHELD_VARIABLE.test(name)));
  const child = fork(new URL('./crawl-main.js', import.meta.url), {
    env,
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  const tell = (message: Task | 'stop') => child.connected && child.send(message, () => {});
  let ending: Ending | undefined;
  let killer: NodeJS.Timeout | undefined;
  const end = () => child.kill('SIGKILL');
  tell(task);
  kill.addEventListener('abort', end);
  stop?.addEventListener('abort', () => {
    tell('stop');
    killer = setTimeout(end, STOP_GRACE_MS).unref();
  });
  child.on('message', (message: News | { ending: Ending }) => {
    if ('ending' in message) ending = message.ending;
    else onNews?.(message);
  });
  return new Promise((resolve) => {
    child.on('error', ({ message }) => resolve({ error: `The server could not start the crawl (${message}).` }));
    child.on('close', () => {
      clearTimeout(killer);
      kill.removeEventListener('abort', end);
      resolve(ending);
    });
  });
}
