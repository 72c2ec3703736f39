// npm run bench: rendercrawl beside its peers.
import { type Result, runBenchmark } from './command.js';
import { FIGURE_HEADINGS, figureCells, fixed, table } from './figures.js';
import { backgroundRequest, pythonDocs, reactApp, reactOutage } from './sites.js';
import { crawlee, linkinator, rendercrawl } from './tools.js';

const ours = rendercrawl();
const reactPeers = [crawlee(), crawlee('article, .notice')];

await runBenchmark({
  defaultRuns: 3,
  workloads: {
    'react-20ms': { site: () => reactApp(200, 20), ours, peers: reactPeers },
    'react-150ms': { site: () => reactApp(200, 150), ours, peers: reactPeers },
    'react-1k-auto': { site: () => reactApp(1000, 20), ours: rendercrawl('--navigate', 'auto'), peers: [crawlee()] },
    'docs-rendered': { site: pythonDocs, ours, peers: [crawlee(), crawlee('.footer')] },
    'docs-no-render': { site: pythonDocs, ours: rendercrawl('--no-render'), peers: [linkinator] },
    'healthy-100': { site: () => reactOutage(100), ours },
    'api-502-100': { site: () => reactOutage(100, '502'), ours, against: 'healthy-100' },
    'api-silent-100': { site: () => reactOutage(100, 'silence'), ours, against: 'healthy-100' },
    'healthy-12': { site: () => backgroundRequest(12, false), ours },
    'background-12': { site: () => backgroundRequest(12, true), ours, against: 'healthy-12' },
    'healthy-1': { site: () => reactOutage(1), ours },
    'crash-1': { site: () => reactOutage(1, 'crash'), ours, against: 'healthy-1' },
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

function ratio({ workload, against = workload, seconds }: Result, results: Result[]): string {
  const own = results.find((other) => other.workload === against && other.tool === ours.name);
  return fixed(seconds / Number(own?.seconds), 2);
}
