// npm run bench: rendercrawl beside its peers.
import { type Result, runBenchmark } from './command.js';
import { FIGURE_HEADINGS, figureCells, fixed, table } from './figures.js';
import { pythonDocs, reactApp } from './sites.js';
import { crawlee, linkinator, rendercrawl } from './tools.js';

const ours = rendercrawl();
const reactPeers = [crawlee(), crawlee('article, .notice')];

await runBenchmark({
  defaultRuns: 3,
  workloads: {
    'react-20ms': { site: () => reactApp(200, 20), ours, peers: reactPeers },
    'react-150ms': { site: () => reactApp(200, 150), ours, peers: reactPeers },
    'docs-rendered': { site: pythonDocs, ours, peers: [crawlee(), crawlee('.footer')] },
    'docs-no-render': { site: pythonDocs, ours: rendercrawl('--no-render'), peers: [linkinator] },
  },
  present: (results) =>
    table(
      ['Workload', 'Tool', 'Pages', ...FIGURE_HEADINGS, 'Times our time'],
      results.map((result) => [
        ...[result.workload, result.tool, String(result.pages)],
        ...figureCells(result),
        ratio(result, results),
      ]),
    ),
});

function ratio({ workload, seconds }: Result, results: Result[]): string {
  const own = results.find((other) => other.workload === workload && other.tool === ours.name) as Result;
  return fixed(seconds / own.seconds, 2);
}
