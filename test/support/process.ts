import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { test as base, CLI, cleanEnv, expect } from './test.js';

export { expect };

interface Started {
  kill(signal: NodeJS.Signals): void;
  ended: Promise<{ code: number | null; signal: string | null; stdout: string; stderr: string }>;
}

interface Fixtures {
  /** Runs the CLI in `dir`. `through` is a command that runs the rest of its arguments. */
  start(args: string[], options?: { through?: string[]; env?: NodeJS.ProcessEnv }): Started;
  /** The live processes of the browsers that this test's runs have started. */
  browsers(): Promise<string[]>;
}

export const test = base.extend<Fixtures>({
  start: async ({ dir }, use) => {
    const runs: Started[] = [];
    mkdirSync(join(dir, 'tmp'));
    await use((args, { through = [], env } = {}) => {
      const [command, ...rest] = [...through, process.execPath, CLI, ...args];
      const child = spawn(command, rest, { cwd: dir, env: cleanEnv({ TMPDIR: join(dir, 'tmp'), ...env }) });
      const ended = Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]).then(
        ([stdout, stderr, [code, signal]]) => ({ code, signal, stdout, stderr }),
      );
      const run = { kill: (signal) => void child.kill(signal), ended };
      runs.push(run);
      return run;
    });
    for (const run of runs) run.kill('SIGKILL');
  },

  // A browser names its profile, which lies in the run's TMPDIR, and its helpers share its process group.
  browsers: async ({ dir }, use) => {
    const groups = new Set<number>();
    await use(async () => {
      const columns = ['-A', '-ww', '-o', 'pgid=', '-o', 'stat=', '-o', 'args='];
      const { stdout } = await promisify(execFile)('ps', columns, { maxBuffer: 2 ** 26 });
      const rows = stdout.split('\n').filter((row) => !/^\s*\d+\s+Z/.test(row));
      for (const row of rows) if (row.includes(`--user-data-dir=${dir}`)) groups.add(Number.parseInt(row, 10));
      return rows.filter((row) => groups.has(Number.parseInt(row, 10)));
    });
  },
});

export function readReport(out: string) {
  return JSON.parse(readFileSync(join(out, 'report.json'), 'utf8'));
}

/** Every file below `dir`, by its path, with its content. */
export function filesIn(dir: string): Record<string, string> {
  const files = readdirSync(dir, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map(({ parentPath, name }) => join(parentPath, name)).sort();
  return Object.fromEntries(paths.map((path) => [path.slice(dir.length + 1), readFileSync(path, 'latin1')]));
}
