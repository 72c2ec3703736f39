import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { idleShareMeter } from '../../../src/visit/cpu.js';

export interface Measurement {
  exitCode: number | null;
  seconds: number;
  /** Of the process and all that it started. */
  cpuSeconds: number;
  /** Of the machine's CPU time meanwhile. */
  idleShare: number;
  peakMb: number;
  memory: { atSeconds: number; mb: number }[];
}

/** Reading a process's PSS walks its page tables, which would show in the timings if it were done much more often. */
const SAMPLE_EVERY_MS = 500;
/** The unit of times in /proc, on every architecture that Node.js runs on. */
const TICKS_PER_SECOND = 100;

/** Runs a Node.js script in `folder`, where its output goes to the files `stdout` and `stderr`. */
export async function measure(args: string[], folder: string): Promise<Measurement> {
  const outputs = ['stdout', 'stderr'].map((name) => openSync(join(folder, name), 'w'));
  const reapedBefore = statOf(process.pid)?.reapedTicks ?? 0;
  const startedAt = performance.now();
  const idleShare = idleShareMeter();
  idleShare();
  const elapsed = () => (performance.now() - startedAt) / 1000;
  const child = spawn(process.execPath, args, { cwd: folder, stdio: ['ignore', ...outputs] });
  const tree = new ProcessTree(child.pid as number);
  const memory: Measurement['memory'] = [];
  const sampler = setInterval(() => memory.push({ atSeconds: elapsed(), mb: tree.sample() }), SAMPLE_EVERY_MS);
  const [exitCode] = await once(child, 'exit');
  const seconds = elapsed();
  clearInterval(sampler);
  for (const output of outputs) closeSync(output);

  // Both fall short: the kernel's total lacks processes that nobody waited for, and the samples lack the last moments.
  const reaped = (statOf(process.pid)?.reapedTicks ?? 0) - reapedBefore;
  const cpuSeconds = Math.max(reaped, tree.ticks) / TICKS_PER_SECOND;
  const peakMb = Math.max(0, ...memory.map(({ mb }) => mb));
  return { exitCode, seconds, cpuSeconds, idleShare: idleShare() ?? Number.NaN, peakMb, memory };
}

/** Follows parents, not process groups: a browser has a group of its own, and may be behind a shell script. */
class ProcessTree {
  private readonly ticksOf = new Map<number, number>();
  private readonly strangers = new Set<number>();

  constructor(root: number) {
    this.ticksOf.set(root, 0);
  }

  get ticks(): number {
    return [...this.ticksOf.values()].reduce((sum, ticks) => sum + ticks, 0);
  }

  /** Notes each member's CPU time, and returns the memory of them all. Shared pages count once. */
  sample(): number {
    let kb = 0;
    for (const pid of readdirSync('/proc').map(Number).filter(Number.isInteger)) {
      const stat = this.includes(pid) ? statOf(pid) : undefined;
      if (!stat) continue;
      this.ticksOf.set(pid, stat.ownTicks);
      kb += Number(/^Pss:\s+(\d+)/m.exec(readProc(pid, 'smaps_rollup'))?.[1] ?? 0);
    }
    return kb / 1024;
  }

  private includes(pid: number): boolean {
    if (this.ticksOf.has(pid)) return true;
    if (this.strangers.has(pid)) return false;
    const parent = statOf(pid)?.parent;
    if (parent && this.includes(parent)) return true;
    this.strangers.add(pid);
    return false;
  }
}

function statOf(pid: number): { parent: number; ownTicks: number; reapedTicks: number } | undefined {
  const stat = readProc(pid, 'stat');
  if (stat === '') return undefined;
  // Fields are numbered as in proc(5). The second is the command's name, which may hold spaces.
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  const field = (number: number) => Number(fields[number - 3]);
  return { parent: field(4), ownTicks: field(14) + field(15), reapedTicks: field(16) + field(17) };
}

/** Empty for a process that has just ended. */
function readProc(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'latin1');
  } catch {
    return '';
  }
}
