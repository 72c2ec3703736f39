import { pollName } from '../../../model/requests/endpoint.js';
import type { Wait } from '../protocol.js';
import { isExperimenting } from './act/experiment.js';
import { guard } from './act/guard.js';
import { now, Promise } from './natives.js';
import { activity, noteParsed, noteWork, pause, watchDocument } from './watch/activity.js';
import { backgroundTasksEndAt } from './watch/background-tasks.js';
import { departure } from './watch/departures.js';
import { isHolding } from './watch/holding.js';
import { hasMetKnownFault, isKnownToFail } from './watch/known-faults.js';
import { refetchDoubtEndsAt } from './watch/refetch-loop.js';
import { isLongPoll, leftOpen, type Tracked, underWay } from './watch/requests.js';
import { routeLoop, routeLoopDoubtEndsAt } from './watch/route-loop.js';
import { awaitsCallback, nextTimer } from './watch/timers.js';

// Whether a page is at work, judged by what it has started and not by what it shows.

/** Bridges what no hook announces, such as a module being compiled. */
export const QUIET_MS = { fast: 15, probe: 15, thorough: 150 };
/** A page that keeps changing with no request or timer behind it is animating. */
export const RESTLESS_MS = 1000;
/** How long a page that looks finished waits for one request, or for its images. */
export const PATIENCE_MS = { own: 3000, thirdParty: 1000, longPoll: 300, knownFault: 300, load: 3000 };
/** A timer this close is waited for. A fast visit fires later ones early, and an experiment does not let a toast expire. */
const SHORT_TIMER_MS = { fast: 100, experiment: 600 };
/** Later timers end sessions and rotate adverts; they do not build the page. */
const TIMER_HORIZON_MS = 10_000;
const POLL_WHILE_PARSING_MS = 1000;

const postTask = window.scheduler?.postTask.bind(window.scheduler);
let waitingTasks = 0;
export const parsing = { endedAt: undefined as number | undefined };

/** On the window, which in a pop-up outlasts the first document. */
export function watchLoading(): void {
  const on = (type: string, listener: () => void): void => addEventListener(type, listener, true);
  on('readystatechange', () => {
    if (document.readyState === 'interactive') noteParsed();
    watchDocument();
    noteWork();
  });
  on('DOMContentLoaded', () => {
    parsing.endedAt ??= now();
    noteWork();
  });
}

export async function awaitIdle(wait: Wait, maxMs = wait.leftMs): Promise<void> {
  const endsAt = now() + maxMs;
  while (now() < endsAt) {
    if (isHolding() && isTooLateToHold({ ...wait, leftMs: endsAt - now() })) return;
    const waitMs = busyForMs(wait);
    if (waitMs > 0) await pause(Math.min(waitMs, endsAt - now()));
    else if (await staysIdle(wait, endsAt)) return;
  }
}

/** A page that never comes to rest must still get its answers in time. */
export function isTooLateToHold({ leftMs, totalMs }: Wait): boolean {
  return leftMs < totalMs / 3;
}

/** A background task runs only once the page's own queue is empty, however slow the machine is. */
async function staysIdle(wait: Wait, endsAt: number): Promise<boolean> {
  waitingTasks++;
  const task = Promise.resolve(postTask?.(() => {}, { priority: 'background' })).then(() => waitingTasks--);
  await Promise.race([task, pause(Math.min(RESTLESS_MS, endsAt - now()))]);
  return busyForMs(wait) <= 0;
}

/** The page's queue of tasks has not been empty of late. A framework that renders in slices shows nothing else meanwhile. */
export function isComputing(): boolean {
  return waitingTasks > 0;
}

/** How long to wait before asking again; 0 or less when nothing holds the page. */
export function busyForMs(wait: Wait): number {
  if (parsing.endedAt === undefined && document.readyState !== 'complete') return POLL_WHILE_PARSING_MS;
  if (routeLoop()) return 0;
  const time = now();
  const ends = [
    backgroundTasksEndAt(),
    loopDoubtEndsAt(),
    ...[...underWay].map((entry) => entry.startedAt + patienceFor(entry, wait)),
  ];
  if (document.readyState !== 'complete') ends.push((parsing.endedAt ?? 0) + PATIENCE_MS.load);
  if (departure.startedAt !== undefined) ends.push(departure.startedAt + PATIENCE_MS.own);
  if (awaitsCallback()) ends.push(activity.workAt + RESTLESS_MS);
  const quietMs = QUIET_MS[isExperimenting() ? 'thorough' : wait.mode];
  ends.push(Math.min(activity.changedAt + quietMs, activity.workAt + RESTLESS_MS));
  const dueInMs = (nextTimer(horizonOf(wait))?.timer.firesAt ?? Number.NaN) - time;
  if (dueInMs <= awaitedTimersMs(wait)) ends.push(time + Math.max(dueInMs, 1));
  return ends.reduce((latest, end) => Math.max(latest, end)) - time;
}

/** A page that has begun to go round in circles is watched until it stops, or has shown that it will not. */
export function loopDoubtEndsAt(): number {
  return Math.max(routeLoopDoubtEndsAt(underWay.size > 0), refetchDoubtEndsAt());
}

function awaitedTimersMs(wait: Wait): number {
  if (isExperimenting()) return SHORT_TIMER_MS.experiment;
  if (wait.mode !== 'thorough') return SHORT_TIMER_MS.fast;
  return hasMetKnownFault(wait) ? SHORT_TIMER_MS.experiment : Number.POSITIVE_INFINITY;
}

export function patienceFor(entry: Tracked, wait: Wait): number {
  if (entry.polling || entry.request.prefetch) return 0;
  if (isKnownToFail(entry, wait)) return PATIENCE_MS.knownFault;
  if (!isOwn(entry, wait)) return PATIENCE_MS.thirdParty;
  return isLongPoll(entry) || onlyListens(entry, wait) ? PATIENCE_MS.longPoll : PATIENCE_MS.own;
}

/** One step among many waits for no repeat. A load waits, unless other pages got no answer to a repeat like it. */
function onlyListens({ request, isSequel }: Tracked, { mode, longPolls }: Wait): boolean {
  if (guard.isUp && mode === 'fast') return isSequel || leftOpen.has(request.url);
  return isSequel && longPolls?.includes(pollName(request)) === true;
}

/** Whether the page would miss this request's answer. One that asks again for what it has may only be listening. */
export function isAwaited(entry: Tracked, wait: Wait): boolean {
  const patienceMs = patienceFor(entry, wait);
  return patienceMs > 0 && !entry.isSequel && (patienceMs > PATIENCE_MS.longPoll || isKnownToFail(entry, wait));
}

function isOwn({ host }: Tracked, { domain }: Wait): boolean {
  return host === domain || host.endsWith(`.${domain}`);
}

export function horizonOf({ totalMs, fromMs = 0 }: Wait): number {
  return fromMs + Math.min(TIMER_HORIZON_MS, (totalMs * 2) / 3);
}
