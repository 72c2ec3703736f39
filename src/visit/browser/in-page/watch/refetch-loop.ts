import type { DataRequest } from '../../../../model/data-request.js';
import type { Render } from '../../../../model/render.js';
import { Map, now, WeakMap } from '../natives.js';
import { lastPauseEndedAt } from './timers.js';

// An effect that depends on its own result: each answer makes the page ask again.

interface Series {
  request: DataRequest;
  count: number;
  fromMs: number;
  askedAt: number;
  /** Undefined while the last request has no answer. */
  answeredAt?: number;
  /** Requests that came straight after an answer, and those that may have waited for a timer. */
  straight: number;
  timed: number;
}

/** Time for a framework to draw the answer. */
const MAX_GAP_MS = 250;
/** A server that takes longer in every round is holding a long poll. */
const MAX_ROUND_MS = { any: 500, likeLongPoll: 100 };
const DOUBT_ROUNDS = 3;
const PROOF = { rounds: 10, ms: 2000 };
/** A clock elsewhere on the page ticks in some of the gaps. */
const MAX_TIMED_SHARE = 0.25;
const MAX_SERIES = 200;
const CACHE_BUSTER = /[?&](_|t|ts|cb)=[\d.]{10,}/g;

const series = new Map<string, Series>();
const seriesOf = new WeakMap<DataRequest, Series>();

/** A body that is no text cannot be compared, and may name the next page. */
export function noteAsked(request: DataRequest, body: unknown, isLikeLongPoll: boolean): void {
  if (body && typeof body !== 'string' && !(body instanceof URLSearchParams)) return;
  const key = `${request.method} ${request.url.replace(CACHE_BUSTER, '')} ${body ?? ''}`;
  const known = series.get(key);
  if (!known && series.size === MAX_SERIES) series.clear();
  const next = (known && continued(known, MAX_ROUND_MS[isLikeLongPoll ? 'likeLongPoll' : 'any'])) ?? {
    request,
    count: 0,
    fromMs: now(),
    askedAt: 0,
    straight: 0,
    timed: 0,
  };
  Object.assign(next, { count: next.count + 1, askedAt: now(), answeredAt: undefined });
  series.set(key, next);
  seriesOf.set(request, next);
}

/** A 206 is one more part of a file. */
export function noteAnswered(request: DataRequest): void {
  const known = seriesOf.get(request);
  if (known && request.outcome !== 'cancelled' && request.status !== 206) known.answeredAt = now();
}

export function refetchLoop(): Render['refetchLoop'] {
  const found = [...series.values()].find((one) => isProven(one) && endOf(one) > now());
  return found && { url: found.request.url, method: found.request.method, count: found.count };
}

/** Until when to wait for the next round of a series that may turn out to be a loop. */
export function refetchDoubtEndsAt(): number {
  let endsAt = 0;
  for (const one of series.values()) {
    if (one.straight >= DOUBT_ROUNDS && !isProven(one)) endsAt = Math.max(endsAt, endOf(one));
  }
  return endsAt;
}

export function forgetRefetches(): void {
  series.clear();
}

/** Undefined if the request that is being made begins a new series. */
function continued(known: Series, maxRoundMs: number): Series | undefined {
  const { answeredAt } = known;
  if (answeredAt === undefined) return endOf(known) > now() && lastPauseEndedAt() < known.askedAt ? known : undefined;
  known[lastPauseEndedAt() >= answeredAt ? 'timed' : 'straight']++;
  const rounds = known.straight + known.timed;
  const isQuick = now() - answeredAt <= MAX_GAP_MS && now() - known.fromMs <= rounds * maxRoundMs;
  return isQuick && known.timed <= rounds * MAX_TIMED_SHARE ? known : undefined;
}

function isProven({ straight, askedAt, fromMs }: Series): boolean {
  return straight >= PROOF.rounds && askedAt - fromMs >= PROOF.ms;
}

function endOf({ askedAt, answeredAt }: Series): number {
  return answeredAt === undefined ? askedAt + MAX_ROUND_MS.any * 2 : answeredAt + MAX_GAP_MS;
}
