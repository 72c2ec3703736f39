// npm run bench:scale: how time and memory grow with the size of a site.
import { type Result, runBenchmark, type Workload } from './command.js';
import { FIGURE_HEADINGS, figureCells, fixed, table } from './figures.js';
import { generatedSite, reactApp } from './sites.js';
import { rendercrawl } from './tools.js';

const TENTHS = Array.from({ length: 10 }, (_, index) => index + 1);

await runBenchmark({
  defaultRuns: 1,
  workloads: {
    'rendered-2k': { site: () => reactApp(2000, 20), ours: rendercrawl() },
    'no-render-10k': withoutBrowser(10_000),
    'no-render-100k': withoutBrowser(100_000),
  },
  present: (results) =>
    [
      table(
        ['Workload', 'Pages', ...FIGURE_HEADINGS],
        results.map((result) => [result.workload, String(result.pages), ...figureCells(result)]),
      ),
      'Peak MB in each tenth of the first run:',
      table(['Workload', ...TENTHS.map(String)], results.map(memoryOverTime)),
      ...growth(results),
    ].join('\n\n'),
});

function withoutBrowser(pages: number): Workload {
  return { site: () => generatedSite(pages), ours: rendercrawl('--no-render', '--max-pages', String(pages * 2)) };
}

function memoryOverTime({ workload, trials: [first] }: Result): string[] {
  const peaks = TENTHS.map((tenth) => {
    const samples = first?.memory.filter(({ atSeconds }) => Math.ceil((atSeconds / first.seconds) * 10) === tenth);
    return Math.max(...(samples ?? []).map(({ mb }) => mb));
  });
  return [workload, ...peaks.map((mb) => fixed(mb, 0))];
}

function growth(results: Result[]): string[] {
  const [small, large] = ['no-render-10k', 'no-render-100k'].map((name) =>
    results.find(({ workload }) => workload === name),
  );
  return small && large ? [`Ten times the pages take ${fixed(large.seconds / small.seconds, 1)} times as long.`] : [];
}
