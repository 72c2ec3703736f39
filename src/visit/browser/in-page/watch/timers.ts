import { clearTimeout, Map, now, requestAnimationFrame, Set, wrap } from '../natives.js';
import { activity, noteWork } from './activity.js';

interface Timer {
  /** In page time. */
  dueAt: number;
  /** On the real clock, which knows nothing of the time that was skipped since. */
  firesAt: number;
  /** It has set itself again often enough to be a poll or an animation. */
  recurring: boolean;
  fire(): void;
}

/** Enough for the usual three retries. */
const ROUNDS_AT_ONE_DELAY = 3;
const ROUNDS_AT_ANY_DELAY = 12;
/** Animation frames and idle callbacks that follow each other for longer are a loop. */
const CALLBACK_ROUNDS = 6;
/** So many frames with callbacks and no other work are an animation, though its loop may start anew now and then. */
const ANIMATION_FRAMES = 60;
/** A loop of them comes round sooner than this, even on a busy machine. */
const LOOP_GAP_MS = 500;
/** A shorter timer only yields to the browser. */
const MIN_PAUSE_MS = 20;

const timers = new Map<number, Timer>();
/** How often a callback has run, been set again and run again. */
const rounds = new Map<string, number>();
const intervals = new Set<number>();
const callbacks = { frame: new Set<number>(), idle: new Set<number>() };
const sourceOf = Function.prototype.call.bind(Function.prototype.toString) as (callback: unknown) => string;
let skippedMs = 0;
let pauseEndedAt = Number.NEGATIVE_INFINITY;
/** When the page last asked for an animation frame or an idle callback, in a loop or not. */
let calledBackAt = Number.NEGATIVE_INFINITY;
/** The frames that have run since the page did any other work. */
const streak = { frames: new Set<unknown>(), workAt: 0 };

export function watchTimers(): void {
  wrap(window, 'setTimeout', (proceed, args) => {
    const [callback, delay, ...rest] = args as unknown[];
    if (typeof callback !== 'function') return proceed();
    const delayMs = Math.max(0, Number(delay) || 0);
    const source = sourceOf(callback).slice(0, 200);
    const exact = delayMs + source;
    const [exactRound, anyRound] = [rounds.get(exact) ?? 0, rounds.get(source) ?? 0];
    const recurring = exactRound >= ROUNDS_AT_ONE_DELAY || anyRound >= ROUNDS_AT_ANY_DELAY;
    const fire = (): void => {
      timers.delete(id);
      if (activity.stopped) return;
      rounds.set(exact, exactRound + 1).set(source, anyRound + 1);
      if (delayMs >= MIN_PAUSE_MS) pauseEndedAt = now();
      if (!recurring) noteWork();
      callback.apply(window, rest);
    };
    args[0] = fire;
    const id = proceed() as number;
    timers.set(id, { dueAt: pageTime() + delayMs, firesAt: now() + delayMs, recurring, fire });
    return id;
  });
  wrap(window, 'setInterval', (proceed, args) => {
    const [callback] = args;
    if (typeof callback === 'function') {
      args[0] = (...rest: unknown[]): void => {
        pauseEndedAt = now();
        if (!activity.stopped) callback(...rest);
      };
    }
    const id = proceed() as number;
    intervals.add(id);
    return id;
  });
  for (const name of ['clearTimeout', 'clearInterval'] as const) {
    wrap(window, name, (proceed, [id]) => {
      timers.delete(Number(id));
      intervals.delete(Number(id));
      return proceed();
    });
  }
  watchCallbacks('requestAnimationFrame', 'cancelAnimationFrame', callbacks.frame);
  watchCallbacks('requestIdleCallback', 'cancelIdleCallback', callbacks.idle);
}

function watchCallbacks(
  request: 'requestAnimationFrame' | 'requestIdleCallback',
  cancel: 'cancelAnimationFrame' | 'cancelIdleCallback',
  pending: Set<number>,
): void {
  let depth = 0;
  wrap(window, request, (proceed, args) => {
    const callback = args[0] as (argument: unknown) => void;
    if (typeof callback !== 'function') return proceed();
    const round = depth + 1;
    args[0] = (argument: unknown): void => {
      if (activity.stopped) return;
      if (typeof argument === 'number' && !isAnimating()) streak.frames.add(argument);
      if (pending.delete(id)) noteCallback();
      depth = round;
      try {
        callback(argument);
      } finally {
        depth = 0;
      }
    };
    const id = proceed();
    calledBackAt = now();
    if (round <= CALLBACK_ROUNDS && !isAnimating()) pending.add(id);
    return id;
  });
  wrap(window, cancel, (proceed, [id]) => {
    pending.delete(id);
    return proceed();
  });
}

function isAnimating(): boolean {
  if (streak.workAt !== activity.workAt) streak.frames.clear();
  streak.workAt = activity.workAt;
  return streak.frames.size >= ANIMATION_FRAMES;
}

/** Work that does not end the streak. */
function noteCallback(): void {
  noteWork();
  streak.workAt = activity.workAt;
}

/** Holds the page until the next frame has been. */
export function awaitPaint(): void {
  if (callbacks.frame.size > 0) return;
  const id = requestAnimationFrame(() => callbacks.frame.delete(id) && noteWork());
  callbacks.frame.add(id);
}

export function awaitsCallback(): boolean {
  return callbacks.frame.size + callbacks.idle.size > 0;
}

/** Whether any code of the page is set to run within this time, polls and animations included. */
export function willRunWithin(ms: number): boolean {
  if (intervals.size > 0 || now() - calledBackAt < LOOP_GAP_MS) return true;
  return [...timers.values()].some(({ dueAt }) => dueAt < pageTime() + ms);
}

/** Milliseconds since the navigation began, as the page has lived them. */
export function pageTime(): number {
  return now() + skippedMs;
}

/** For another route in the same document. The timers that are set still run, but are no longer waited for. */
export function forgetTimers(): void {
  rounds.clear();
  for (const timer of timers.values()) timer.recurring = true;
}

/** When a timer last ran that the page may have set to wait between two polls. */
export function lastPauseEndedAt(): number {
  return pauseEndedAt;
}

export function wasFastForwarded(): boolean {
  return skippedMs > 0;
}

/** The one-off timer that is due next, if that is before `horizonMs` of page time. */
export function nextTimer(horizonMs: number): { id: number; timer: Timer } | undefined {
  let next: { id: number; timer: Timer } | undefined;
  for (const [id, timer] of timers) {
    if (!timer.recurring && timer.dueAt < (next?.timer.dueAt ?? horizonMs)) next = { id, timer };
  }
  return next;
}

/** Runs a timer now. The clock moves with it, since a debounced function looks whether its time has come. */
export function fastForward({ id, timer }: { id: number; timer: Timer }): void {
  if (skippedMs === 0) wrap(Date, 'now', (proceed) => proceed() + skippedMs);
  skippedMs += Math.max(1, Math.ceil(timer.dueAt - pageTime()));
  clearTimeout(id);
  try {
    timer.fire();
  } catch (error) {
    reportError(error);
  }
}
