import { availableParallelism, cpus } from 'node:os';
import { isLoopback } from '../model/party.js';
import type { Options } from '../options/schema.js';

/** How many pages may be in progress. The crawl asks before it starts each one, and says how many it has. */
export type Limit = (active?: number) => number;

/** Enough to keep the cores busy when the site answers at once. Each further tab costs a process and a cold cache. */
const TABS_PER_CORE = { least: 2, most: 6 };
/** A remote server gets no more than a handful of visitors would ask of it. */
const MAX_TABS = { loopback: 32, remote: 8 };
const REQUESTS = { loopback: 16, remote: 8 };
const SAMPLE_MS = 250;
/** With more of the CPU idle than this, the tabs are waiting for the site. With less, they wait for each other. */
const IDLE_SHARE = { spare: 0.2, exhausted: 0.02 };
/** Giving a tab up and opening it again costs more than keeping it through a short rush. */
const SAMPLES_BEFORE_SHRINKING = 20;

type Settings = Pick<Options, 'concurrency' | 'render' | 'rateLimit'>;

export function concurrencyFor({ concurrency, render, rateLimit }: Settings, startUrls: URL[]): Limit {
  if (concurrency !== undefined) return () => concurrency;
  const distance = startUrls.every(({ hostname }) => isLoopback(hostname)) ? 'loopback' : 'remote';
  if (!render) return () => REQUESTS[distance];
  const tabs = (perCore: number): number => Math.min(MAX_TABS[distance], perCore * availableParallelism());
  const least = tabs(TABS_PER_CORE.least);
  return rateLimit === undefined ? adaptiveLimit(least, tabs(TABS_PER_CORE.most), idleShareMeter()) : () => least;
}

/** Grows while every slot is taken and the CPU has time to spare. `idleShare` is undefined between its samples. */
export function adaptiveLimit(least: number, most: number, idleShare: () => number | undefined): Limit {
  let limit = least;
  let exhaustedSamples = 0;
  return (active = 0) => {
    const idle = active >= limit ? idleShare() : undefined;
    if (idle === undefined) return limit;
    exhaustedSamples = idle < IDLE_SHARE.exhausted ? exhaustedSamples + 1 : 0;
    if (idle > IDLE_SHARE.spare) limit = Math.min(most, limit + Math.ceil((limit * idle) / 2));
    else if (exhaustedSamples >= SAMPLES_BEFORE_SHRINKING) [limit, exhaustedSamples] = [Math.max(least, limit - 1), 0];
    return limit;
  };
}

/** The share of the machine's CPU time that has gone unused since the last sample. */
function idleShareMeter(): () => number | undefined {
  let last: { at: number; idle: number; total: number } | undefined;
  return () => {
    const at = performance.now();
    if (last && at - last.at < SAMPLE_MS) return undefined;
    const times = cpus().map((cpu) => cpu.times);
    const idle = times.reduce((sum, one) => sum + one.idle, 0);
    const total = times.reduce((sum, { user, nice, sys, irq }) => sum + user + nice + sys + irq, idle);
    const share = last && total > last.total ? (idle - last.idle) / (total - last.total) : undefined;
    last = { at, idle, total };
    return share;
  };
}
