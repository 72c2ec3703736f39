import { contentOf } from '../../../model/content.js';
import type { View } from '../../../model/view.js';
import type { Render } from '../../../model/visit.js';
import type { Reading, Wait } from '../protocol.js';
import { scrollBack, scrollOn } from './act/scrolling.js';
import { now, Promise, Set } from './natives.js';
import { withOriginals } from './originals.js';
import { readPage } from './read/reading.js';
import { queryAll } from './read/tree.js';
import { readView } from './read/view.js';
import { activity, noteWork, pause, watchDocument } from './watch/activity.js';
import { admitServiceWorker, stopPage } from './watch/containment.js';
import { departure } from './watch/departures.js';
import { type Tracked, underWay } from './watch/requests.js';
import { awaitsCallback, fastForward, nextTimer, pageTime } from './watch/timers.js';

/** Bridges what no hook announces, such as a module being compiled or a message from a worker. */
const QUIET_MS = { fast: 15, probe: 15, thorough: 150 };
/** A page that keeps changing with no request or timer behind it is animating. */
const RESTLESS_MS = 1000;
/** A timer this close is waited for. A later one is fired early, unless the visit is thorough. */
const SHORT_TIMER_MS = 100;
/** Later timers end sessions and rotate adverts; they do not build the page. */
const TIMER_HORIZON_MS = 10_000;
/** How long a page that looks finished waits for one request, or for its images. */
const PATIENCE_MS = { own: 3000, thirdParty: 1000, longPoll: 300, load: 3000 };
const LONG_POLL = /poll|subscri|stream|\b(events|watch|wait|listen|updates|live|sse|comet)\b|socket|sockjs|signalr/i;
const POLL_MS = 250;
const POLL_WHILE_PARSING_MS = 1000;
/** A meta refresh this quick is a redirect, and no visitor reads the page that carries it. */
const INSTANT_REFRESH = /^\s*[01](\.\d*)?\s*[;,]\s*\S/;

const postTask = window.scheduler?.postTask.bind(window.scheduler);
let parsedAt: number | undefined;

/** On the window, which in a pop-up outlasts the first document. */
export function watchLoading(): void {
  const on = (type: string, listener: () => void): void => addEventListener(type, listener, true);
  on('readystatechange', () => {
    watchDocument();
    noteWork();
  });
  on('DOMContentLoaded', () => {
    parsedAt ??= now();
    noteWork();
  });
}

export async function awaitIdle(wait: Wait): Promise<void> {
  const endsAt = now() + wait.leftMs;
  while (now() < endsAt) {
    const waitMs = busyForMs(wait);
    if (waitMs > 0) await pause(Math.min(waitMs, endsAt - now()));
    else if (await staysIdle(wait, endsAt)) return;
  }
}

/** A background task runs only once the page's own queue is empty, however slow the machine is. */
async function staysIdle(wait: Wait, endsAt: number): Promise<boolean> {
  await Promise.race([postTask?.(() => {}, { priority: 'background' }), pause(Math.min(RESTLESS_MS, endsAt - now()))]);
  return busyForMs(wait) <= 0;
}

/** How long to wait before asking again; 0 or less when nothing holds the page. */
function busyForMs(wait: Wait): number {
  if (parsedAt === undefined && document.readyState !== 'complete') return POLL_WHILE_PARSING_MS;
  const time = now();
  const ends = [...underWay].map((entry) => entry.startedAt + patienceFor(entry, wait));
  if (document.readyState !== 'complete') ends.push((parsedAt ?? 0) + PATIENCE_MS.load);
  if (departure.startedAt !== undefined) ends.push(departure.startedAt + PATIENCE_MS.own);
  if (awaitsCallback()) ends.push(activity.workAt + RESTLESS_MS);
  ends.push(Math.min(activity.changedAt + QUIET_MS[wait.mode], activity.workAt + RESTLESS_MS));
  const dueInMs = (nextTimer(horizonOf(wait))?.timer.dueAt ?? Number.NaN) - pageTime();
  if (dueInMs <= SHORT_TIMER_MS || (dueInMs > 0 && wait.mode === 'thorough')) ends.push(time + Math.max(dueInMs, 1));
  return ends.reduce((latest, end) => Math.max(latest, end)) - time;
}

function patienceFor(entry: Tracked, wait: Wait): number {
  if (entry.polling || entry.request.prefetch) return 0;
  if (!isOwn(entry, wait)) return PATIENCE_MS.thirdParty;
  return isLongPoll(entry) ? PATIENCE_MS.longPoll : PATIENCE_MS.own;
}

function isOwn({ host }: Tracked, { domain }: Wait): boolean {
  return host === domain || host.endsWith(`.${domain}`);
}

function isLongPoll({ request, accept }: Tracked): boolean {
  return accept.includes('event-stream') || LONG_POLL.test(request.url.replace(/^.*?\/\/[^/]*/, ''));
}

function horizonOf({ totalMs, fromMs = 0 }: Wait): number {
  return fromMs + Math.min(TIMER_HORIZON_MS, (totalMs * 2) / 3);
}

export async function advance(wait: Wait): Promise<Reading | undefined> {
  const isLate = wait.leftMs <= 0;
  if (!isLate && (await movesOn(wait))) return undefined;
  const seen = withOriginals(() => readView(wait.expectations));
  const finished = withOriginals(() => isFinished(seen.view, wait));
  if (!finished && !isLate) {
    if (!admitServiceWorker()) await pause(Math.min(POLL_MS, wait.leftMs));
    return undefined;
  }
  const reading = withOriginals(() => readPage(seen, endingOf(finished, wait)));
  if (wait.afterwards === 'keep') scrollBack();
  else stopPage(wait.afterwards === 'reset');
  return reading;
}

async function movesOn(wait: Wait): Promise<boolean> {
  if (busyForMs(wait) > 0 && activity.workAt + RESTLESS_MS > now()) return true;
  if (wait.mode === 'thorough' && admitServiceWorker()) return true;
  // A timer beside an open request is likely its time-out.
  const isAnswered = [...underWay].every((entry) => patienceFor(entry, wait) < PATIENCE_MS.own);
  const timer = isAnswered && wait.mode !== 'thorough' ? nextTimer(horizonOf(wait)) : undefined;
  if (timer) fastForward(timer);
  return timer !== undefined || scrollOn();
}

function isFinished(view: View, wait: Wait): boolean {
  const refresh = document.querySelector('meta[http-equiv="refresh" i]')?.getAttribute('content');
  if (INSTANT_REFRESH.test(refresh ?? '') && now() < (parsedAt ?? 0) + PATIENCE_MS.load) return false;
  if (view.expectations?.some(({ met }) => !met)) return false;
  if (wait.waitFor !== undefined && wait.mode !== 'probe' && queryAll(wait.waitFor).length === 0) return false;
  if (view.screen) return true;
  const content = contentOf(view, new Set(wait.layout));
  const isWaiting = [...underWay].some((entry) => patienceFor(entry, wait) >= PATIENCE_MS.thirdParty);
  if (content.isEmpty || content.loader) return wait.mode === 'probe' && underWay.size === 0;
  const hasGap = view.loaders.length > 0 || view.holes.some(({ under }) => under) || content.proseChars === 0;
  return !(isWaiting && hasGap);
}

function endingOf(finished: boolean, wait: Wait): Render['ended'] {
  if (!finished || parsedAt === undefined) return 'deadline';
  const isQuiet = underWay.size === 0 && now() - activity.changedAt >= QUIET_MS.fast;
  return isQuiet && wait.leftMs > 0 ? 'settled' : 'restless';
}
