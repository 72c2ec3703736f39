import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findBrowser } from '../../../src/visit/browser/setup/find.js';
import { fixed, median } from '../speed/figures.js';
import { measure } from '../speed/measure.js';
import { bareLoop, crawlee, rendercrawl, type Tool } from '../speed/tools.js';
import type { Score } from './score.js';

const RUNS = 3;
const PAGE_CAP = ['--max-pages', '40'];
/** Real applications keep the CPU busy, and there Crawlee is a little faster with four pages at once than with eight. */
const PEER_CONCURRENCY = ['--concurrency', '4'];

type Run = Awaited<ReturnType<typeof time>>;

/** rendercrawl crawls the application, and then Crawlee and a bare loop are given the pages that it opened. */
export async function race(start: URL, flags: string[], headers: string[], folder: string): Promise<Score> {
  const list = join(folder, 'pages.json');
  const peer = crawlee(
    undefined,
    ...PEER_CONCURRENCY,
    '--pages',
    list,
    ...headers.flatMap((header) => ['--header', header]),
  );
  const [ours, theirs, bare]: [Run[], Run[], Run[]] = [[], [], []];
  for (let run = 1; run <= RUNS; run++) {
    const crawl = await time(rendercrawl(...PAGE_CAP, ...flags), start, join(folder, `rendercrawl-${run}`));
    ours.push(crawl);
    writeFileSync(list, JSON.stringify(crawl.pages));
    theirs.push(await time(peer, start, join(folder, `crawlee-${run}`)));
    bare.push(await time(bareLoop(list, headers), start, join(folder, `bare-loop-${run}`)));
  }
  const middle = (runs: Run[], figure: 'seconds' | 'cpuSeconds' | 'idleShare') =>
    median(runs.map((run) => run[figure]));
  const round = (value: number, digits: number) => Number(fixed(value, digits));
  return {
    seconds: round(middle(ours, 'seconds'), 1),
    'CPU seconds': round(middle(ours, 'cpuSeconds'), 1),
    'idle %': round(middle(ours, 'idleShare') * 100, 0),
    "times the bare loop's": round(middle(ours, 'seconds') / middle(bare, 'seconds'), 2),
    'times as fast as Crawlee': round(middle(theirs, 'seconds') / middle(ours, 'seconds'), 2),
  };
}

async function time(tool: Tool, start: URL, folder: string) {
  mkdirSync(folder);
  const measured = await measure(tool.command(start, await findBrowser()), folder);
  const { seconds, cpuSeconds, idleShare, peakMb } = measured;
  const { pages, faults } = await tool.found(folder);
  const cost = `${fixed(seconds, 1)} s, ${fixed(cpuSeconds, 1)} CPU s, ${fixed(idleShare * 100, 0)}% idle, ${fixed(peakMb, 0)} MB`;
  console.log(`  ${tool.name}: ${pages.length} pages, ${faults.length} faults, ${cost}`);
  return { ...measured, pages };
}
