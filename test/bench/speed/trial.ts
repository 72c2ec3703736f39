import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { serve } from '../../../fixtures/server.js';
import { findBrowser } from '../../../src/visit/browser/setup/find.js';
import { type Measurement, measure } from './measure.js';
import type { BenchSite } from './sites.js';
import type { Found, Tool } from './tools.js';

export interface Trial extends Measurement {
  /** Why the run does not count. */
  flaw?: string;
}

/** As nginx does. With Node's five seconds, a busy crawler finds its connections closed and reports dead links. */
const KEEP_ALIVE_MS = 75_000;

/** One crawl by one tool, of a server and into a folder that are both new. */
export async function trial(tool: Tool, site: BenchSite): Promise<Trial> {
  const server = await serve(site.routes, { keepAliveMs: KEEP_ALIVE_MS });
  const folder = mkdtempSync(join(tmpdir(), 'rendercrawl-bench-'));
  const command = tool.command(new URL(server.url(site.start)), await findBrowser());
  const measured = await measure(command, folder).finally(server.close);
  let flaw: string | undefined;
  try {
    flaw = flawOf(await tool.found(folder), site);
  } catch {
    flaw = `it left no result (exit code ${measured.exitCode})`;
  }
  if (flaw) console.error(`  ${tool.name} does not count: ${flaw}. Its output is in ${folder}`);
  else {
    console.error(`  ${tool.name}: ${measured.seconds.toFixed(1)} s`);
    rmSync(folder, { recursive: true });
  }
  return { ...measured, flaw };
}

function flawOf({ pages, faults }: Found, site: BenchSite): string | undefined {
  const pathOf = (url: string) => new URL(url).pathname;
  const seen = new Set(pages.map(pathOf));
  const missed = site.pages.filter((path) => !seen.has(path));
  if (missed.length > 0) return `it missed ${missed.length} of ${site.pages.length} pages, such as ${missed[0]}`;
  const flagged = new Set(faults.map(pathOf));
  const unflagged = site.faults.find((path) => !flagged.has(path));
  return unflagged && `it missed the fault at ${unflagged}`;
}

/** What the figures depend on. */
export async function describeMachine(): Promise<string> {
  if (process.platform !== 'linux') throw new Error('This benchmark reads /proc, so it needs Linux.');
  const cores = `${availableParallelism()} cores (${cpus()[0]?.model})`;
  return `${cores}, load ${loadavg()[0]?.toFixed(1)}, Node.js ${process.version}, ${await findBrowser()}`;
}
