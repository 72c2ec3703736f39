import { cpus } from 'node:os';
import type { Deadline } from './deadline.js';

const SAMPLE_MS = 250;
/** With less of the CPU idle than this, pages wait for their turn on it. */
const SATURATED_IDLE_SHARE = 0.03;
/** How many times slower a page's clock runs then. A page that hangs uses a core itself, so the clock must not stop. */
const MAX_STRETCH = 4;

/** The share of the machine's CPU time that has gone unused since the last sample. Undefined between samples. */
export function idleShareMeter(): () => number | undefined {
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

/** Gives a page back most of the time in which the machine had no CPU to spare for it. Returns what ends that. */
export function stretchUnderLoad(deadline: Deadline, idleShare = idleShareMeter()): () => void {
  const beatMs = SAMPLE_MS * 2;
  const timer = setInterval(() => {
    const isSaturated = (idleShare() ?? 1) < SATURATED_IDLE_SHARE;
    if (isSaturated) deadline.extend(beatMs * (1 - 1 / MAX_STRETCH));
  }, beatMs).unref();
  return () => clearInterval(timer);
}
