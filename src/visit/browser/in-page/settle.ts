import { contentOf } from '../../../model/content/content.js';
import type { Reaction } from '../../../model/data-request.js';
import type { Render } from '../../../model/render.js';
import type { View } from '../../../model/view.js';
import type { Reading, Wait } from '../protocol.js';
import { abandonRequests, noteLateReaction, reactions, stepExperiment } from './act/experiment.js';
import { scrollBack, scrollOn } from './act/scrolling.js';
import { lookAtPage, withFrame, withFrameReactions } from './framed-page.js';
import {
  awaitIdle,
  busyForMs,
  horizonOf,
  isAwaited,
  isComputing,
  isTooLateToHold,
  loopDoubtEndsAt,
  PATIENCE_MS,
  parsing,
  patienceFor,
  QUIET_MS,
  RESTLESS_MS,
} from './idle.js';
import { now, Set } from './natives.js';
import { withOriginals } from './originals.js';
import { readPage } from './read/reading.js';
import { queryAll } from './read/tree.js';
import { activity, pause } from './watch/activity.js';
import { hasBackgroundTasks, mayHearMore } from './watch/background-tasks.js';
import { admitServiceWorker, serviceWorker, stopPage } from './watch/containment.js';
import { departure } from './watch/departures.js';
import { hasErred } from './watch/errors.js';
import { releaseAll } from './watch/holding.js';
import { hasMetKnownFault, isKnownToFail } from './watch/known-faults.js';
import { tracked, underWay } from './watch/requests.js';
import { routeLoop } from './watch/route-loop.js';
import { fastForward, nextTimer, willRunWithin } from './watch/timers.js';

// When to read a page: once it looks finished, once nothing is left that could change it, or at its deadline.

const POLL_MS = 100;
/** How long an unfinished page with nothing outstanding is given for what no hook announces. */
const LAST_CHANCE_MS = { afterError: 100, otherwise: 1000 };
/** A page that looks unfinished gets a second load, so the first need not sit out its polls or its whole deadline. */
const FIRST_LOAD = { pollingMs: 1500, shareOfDeadline: 0.5 };
const OUTAGE_QUIET_MS = 1000;
/** How long a page has to react once its open requests have been made to fail. */
const REACTION_MS = 2000;
/** A meta refresh this quick is a redirect, and no visitor reads the page that carries it. */
const INSTANT_REFRESH = /^\s*[01](\.\d*)?\s*[;,]\s*\S/;

export async function advance(wait: Wait): Promise<Reading | undefined> {
  const isLate = wait.leftMs <= 0;
  if (isTooLateToHold(wait)) releaseAll();
  if (!isLate && (await movesOn(wait))) return undefined;
  const seen = await lookAtPage(wait);
  if (!seen) return undefined;
  const finished = !seen.awaitsFrame && withOriginals(() => isFinished(seen.view, wait));
  const isFinal = finished || cannotChange(wait, seen.inner);
  const isHopeless = !isFinal && (seen.inner?.shortened === true || isInOutage(wait));
  if (!isFinal && !isLate && !isHopeless) {
    if (admitServiceWorker()) return undefined;
    if (!isLeftToSecondLoad(seen.view, wait)) return void (await pause(Math.min(POLL_MS, wait.leftMs)));
  }
  noteLateReaction();
  const reading = withOriginals(() => withFrame(readPage(seen, endingOf(isFinal, wait)), seen));
  reading.hastened ||= !isFinal && !isLate;
  reading.shortened = isHopeless || undefined;
  if (wait.afterwards === 'keep') scrollBack();
  else stopPage(wait.afterwards === 'reset');
  return reading;
}

/** Fails the requests that are still awaited, to see whether the page misses them. Returns each request's reaction. */
export async function abandon(wait: Wait): Promise<(Reaction | null)[]> {
  if (abandonRequests((entry) => isAwaited(entry, wait))) {
    await pause(POLL_MS);
    await awaitIdle(wait, REACTION_MS);
    stepExperiment();
  }
  return withFrameReactions(reactions(), wait);
}

async function movesOn(wait: Wait): Promise<boolean> {
  if (routeLoop()) return false;
  if (loopDoubtEndsAt() > now()) return true;
  if (busyForMs(wait) > 0 && activity.workAt + RESTLESS_MS > now()) return true;
  if (stepExperiment() || (wait.mode === 'thorough' && admitServiceWorker())) return true;
  // A timer beside an open request is likely its time-out.
  const isAnswered = [...underWay].every((entry) => patienceFor(entry, wait) < PATIENCE_MS.own);
  const timer = isAnswered && wait.mode !== 'thorough' ? nextTimer(horizonOf(wait)) : undefined;
  if (timer) fastForward(timer);
  return timer !== undefined || scrollOn();
}

function isFinished(view: View, wait: Wait): boolean {
  if (routeLoop()) return true;
  if (isRedirecting() || view.expectations?.some(({ met }) => !met)) return false;
  if (wait.waitFor !== undefined && wait.mode !== 'probe' && queryAll(wait.waitFor).length === 0) return false;
  if (view.screen) return true;
  const content = contentOf(view, new Set(wait.layout));
  const isWaiting = [...underWay].some((entry) => isAwaited(entry, wait));
  const isBlank = content.isEmpty && !content.overlay.some(({ overlay }) => overlay === 'dialog');
  if (isBlank || content.loader) return wait.mode === 'probe' && underWay.size === 0;
  const hasGap = view.loaders.length > 0 || view.holes.some(({ under }) => under) || content.proseChars === 0;
  // A server that has sent a title and nothing for beneath it may be slow with the rest.
  const isTitleAlone = content.proseChars === 0 && view.sections?.at(-1)?.parts === 0 && wait.leftMs > wait.totalMs / 2;
  const awaitsChannel = isTitleAlone ? mayHearMore(Number.POSITIVE_INFINITY) : hasGap && mayHearMore();
  return !(isWaiting && (hasGap || wait.awaitsAnswers)) && !awaitsChannel;
}

function isRedirecting(): boolean {
  const refresh = document.querySelector('meta[http-equiv="refresh" i]')?.getAttribute('content');
  return INSTANT_REFRESH.test(refresh ?? '') && now() < (parsing.endedAt ?? 0) + PATIENCE_MS.load;
}

/** No request, task, timer, socket, worker, frame or animation is outstanding, so waiting longer would buy nothing. */
function cannotChange(wait: Wait, frame?: Reading): boolean {
  const framesAtRest = frame && frame.ended !== 'deadline' ? 1 : 0;
  if (awaitsOthers(wait) || willRunWithin(wait.leftMs) || window.length > framesAtRest) return false;
  const hasFailed = hasErred() || tracked.some(({ request }) => request.outcome !== 'ok');
  return now() - activity.changedAt >= (hasFailed ? LAST_CHANCE_MS.afterError : LAST_CHANCE_MS.otherwise);
}

function awaitsOthers(wait: Wait): boolean {
  if (wait.isLoading || underWay.size > 0 || hasBackgroundTasks() || document.readyState !== 'complete') return true;
  if (serviceWorker.scope !== undefined || departure.startedAt !== undefined || isComputing()) return true;
  const ends = ({ effect, playState }: Animation): boolean =>
    playState === 'running' && effect?.getComputedTiming().iterations !== Number.POSITIVE_INFINITY;
  return document.querySelector('meta[http-equiv="refresh" i]') !== null || document.getAnimations().some(ends);
}

/** It has met a fault that other pages never got over, and has done nothing else for a while. */
function isInOutage(wait: Wait): boolean {
  if (!hasMetKnownFault(wait) || wait.isLoading || document.readyState !== 'complete') return false;
  const awaitsOther = [...underWay].some((entry) => isAwaited(entry, wait) && !isKnownToFail(entry, wait));
  return !awaitsOther && now() - activity.workAt >= OUTAGE_QUIET_MS;
}

function isLeftToSecondLoad(view: View, wait: Wait): boolean {
  const { isEmpty, loader } = withOriginals(() => contentOf(view));
  if (!wait.mayHandOver || parsing.endedAt === undefined || !(isEmpty || loader)) return false;
  if (wait.leftMs <= wait.totalMs * FIRST_LOAD.shareOfDeadline) return true;
  return !awaitsOthers(wait) && now() - activity.workAt >= FIRST_LOAD.pollingMs;
}

function endingOf(isFinal: boolean, wait: Wait): Render['ended'] {
  if (!isFinal || parsing.endedAt === undefined) return 'deadline';
  const isQuiet = underWay.size === 0 && now() - activity.changedAt >= QUIET_MS.fast;
  return isQuiet && wait.leftMs > 0 ? 'settled' : 'restless';
}
