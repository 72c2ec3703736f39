import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { findBrowser } from '../../../src/visit/browser/setup/find.js';
import { fixed, median } from '../speed/figures.js';
import { measure } from '../speed/measure.js';
import { crawlee, rendercrawl, type Tool } from '../speed/tools.js';
import type { Score } from './score.js';

const RUNS = 3;
const PAGE_CAP = ['--max-pages', '80'];

/** Both crawl the application in turn. Crawlee overshoots the cap by the pages under way, so time counts for each page. */
export async function raceCrawlee(start: URL, flags: string[], cookie: string, folder: string): Promise<Score> {
  const ours = rendercrawl(...PAGE_CAP, ...flags);
  const theirs = crawlee(undefined, ...PAGE_CAP, '--cookie', cookie);
  const [ourRuns, theirRuns]: [number[], number[]] = [[], []];
  for (let run = 1; run <= RUNS; run++) {
    ourRuns.push(await msPerPage(ours, start, join(folder, `rendercrawl-${run}`)));
    theirRuns.push(await msPerPage(theirs, start, join(folder, `crawlee-${run}`)));
  }
  const [ourMs, theirMs] = [median(ourRuns), median(theirRuns)];
  return {
    'ms a page': Math.round(ourMs),
    "Crawlee's": Math.round(theirMs),
    'times as fast': Number(fixed(theirMs / ourMs, 2)),
  };
}

async function msPerPage(tool: Tool, start: URL, folder: string): Promise<number> {
  mkdirSync(folder);
  const { seconds, cpuSeconds, peakMb } = await measure(tool.command(start, await findBrowser()), folder);
  const { pages, faults } = await tool.found(folder);
  const cost = `${fixed(seconds, 1)} s, ${fixed(cpuSeconds, 0)} CPU s, ${fixed(peakMb, 0)} MB`;
  console.log(`  ${tool.name}: ${pages.length} pages, ${faults.length} faults, ${cost}`);
  return (seconds * 1000) / pages.length;
}
