import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { within } from '../visit/deadline.js';

/** Time for a server to shut down in good order. */
const GRACE_MS = 3000;
const IS_WINDOWS = process.platform === 'win32';
/** Runs "$1" beside a watchdog, which kills the group when its pipe closes: even if this process is killed outright. */
const WATCHED = '(read _ <&3; kill -s KILL 0) >/dev/null 2>&1 & exec /bin/sh -c "$1" 3<&-';

export interface ProcessTree {
  child: ChildProcess;
  stop(): Promise<void>;
}

/** Runs a shell command so that it, and all that it starts, ends with this process at the latest. */
export function spawnTree(command: string): ProcessTree {
  // Its stdin stays open, because several development servers quit when that ends.
  const child = IS_WINDOWS
    ? spawn(command, { shell: true, windowsHide: true })
    : spawn('/bin/sh', ['-c', WATCHED, 'sh', command], { detached: true, stdio: ['pipe', 'pipe', 'pipe', 'pipe'] });
  const closed = new Promise((resolve) => child.once('close', resolve).once('error', resolve));
  const killNow = (): void => signal(groupsBelow(child), 'SIGKILL');
  process.once('exit', killNow);
  return {
    child,
    async stop() {
      const groups = groupsBelow(child);
      signal(groups, 'SIGTERM');
      await within(GRACE_MS, closed);
      signal(groups, 'SIGKILL');
      process.off('exit', killNow);
      await within(GRACE_MS, closed);
      for (const stream of child.stdio) stream?.destroy();
    },
  };
}

/** The child's process group, and those that its descendants have made for themselves, as task runners do. */
function groupsBelow({ pid, exitCode }: ChildProcess): number[] {
  if (pid === undefined) return [];
  if (IS_WINDOWS) return exitCode === null ? [pid] : [];
  const { stdout } = spawnSync('ps', ['-A', '-o', 'pid=', '-o', 'ppid=', '-o', 'pgid='], { encoding: 'utf8' });
  const rows = [...(stdout ?? '').matchAll(/(\d+) +(\d+) +(\d+)/g)].map((row) => ({
    id: Number(row[1]),
    parent: Number(row[2]),
    group: Number(row[3]),
  }));
  const tree = new Set(rows.filter(({ group }) => group === pid));
  for (const { id } of tree) for (const row of rows) if (row.parent === id) tree.add(row);
  return [...new Set([pid, ...[...tree].map(({ group }) => group)])];
}

function signal(groups: number[], name: NodeJS.Signals): void {
  for (const group of groups) {
    try {
      if (IS_WINDOWS) spawnSync('taskkill', ['/pid', String(group), '/t', '/f']);
      else process.kill(-group, name);
    } catch {
      // It has ended already.
    }
  }
}
