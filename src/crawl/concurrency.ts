import { availableParallelism, totalmem } from 'node:os';
import { isLoopback } from '../model/url/party.js';
import type { Options } from '../options/schema.js';
import { idleShareMeter } from '../visit/cpu.js';

/** How many pages may be in progress. The crawl asks before it starts each one, and says how many it has. */
export type Limit = (active?: number) => number;

/** Enough to keep the cores busy when the site answers at once. Each further tab costs a process and a cold cache. */
const TABS_PER_CORE = { least: 2, most: 6 };
/** About what a heavy application takes. A container often sees far more cores than it has memory for. */
const BYTES_PER_TAB = 400 * 2 ** 20;
/** A remote server gets no more than a handful of visitors would ask of it. */
const MAX_TABS = { loopback: 32, remote: 8 };
const REQUESTS = { loopback: 16, remote: 8 };
/** The tabs mostly wait for the site. One sample would not do, as it may cover a time when the queue was empty. */
const AMPLE = { idleShare: 0.4, samples: 3 };
/** Less idle time is worth one more tab if it is steady. A heavy application idles in bursts, and a new tab slows it. */
const SPARE = { idleShare: 0.1, samples: 8 };
/** The tabs wait for each other. Giving one up and opening it again costs more than keeping it through a short rush. */
const EXHAUSTED = { idleShare: 0.01, samples: 20 };

type Settings = Pick<Options, 'concurrency' | 'render' | 'rateLimit'>;

interface Machine {
  cores: number;
  memoryBytes: number;
}

function thisMachine(): Machine {
  return { cores: availableParallelism(), memoryBytes: Math.min(totalmem(), process.constrainedMemory() || Infinity) };
}

export function concurrencyFor(settings: Settings, startUrls: URL[], { cores, memoryBytes } = thisMachine()): Limit {
  const { concurrency, render, rateLimit } = settings;
  if (concurrency !== undefined) return () => concurrency;
  const distance = startUrls.every(({ hostname }) => isLoopback(hostname)) ? 'loopback' : 'remote';
  if (!render) return () => REQUESTS[distance];
  const fitting = Math.max(1, Math.floor(memoryBytes / BYTES_PER_TAB));
  const tabs = (perCore: number): number => Math.min(MAX_TABS[distance], perCore * cores, fitting);
  const least = tabs(TABS_PER_CORE.least);
  return rateLimit === undefined ? adaptiveLimit(least, tabs(TABS_PER_CORE.most), idleShareMeter()) : () => least;
}

/** Grows while every slot is taken and the CPU has time to spare. `idleShare` is undefined between its samples. */
export function adaptiveLimit(least: number, most: number, idleShare: () => number | undefined): Limit {
  let limit = least;
  let sinceChange: number[] = [];
  return (active = 0) => {
    const idle = active >= limit ? idleShare() : undefined;
    if (idle === undefined) return limit;
    sinceChange = [idle, ...sinceChange].slice(0, EXHAUSTED.samples);
    const step = stepFor(limit, sinceChange);
    if (step !== 0) sinceChange = [];
    limit = Math.min(most, Math.max(least, limit + step));
    return limit;
  };
}

/** `idleShares` starts with the latest. */
function stepFor(limit: number, idleShares: number[]): number {
  const lasts = ({ idleShare, samples }: typeof AMPLE): boolean =>
    idleShares.length >= samples && idleShares.slice(0, samples).every((share) => share > idleShare);
  if (lasts(AMPLE)) return Math.ceil(limit * (idleShares[0] as number));
  if (lasts(SPARE)) return 1;
  const mean = idleShares.reduce((sum, share) => sum + share) / idleShares.length;
  return idleShares.length >= EXHAUSTED.samples && mean < EXHAUSTED.idleShare ? -1 : 0;
}
