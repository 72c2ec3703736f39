// Scores the built CLI on applications that other people wrote. See README.md.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { type App, loadApps } from './app.js';
import { install } from './machine.js';
import { hasSavedCrawls, rejudge } from './rejudge.js';
import { lineOf, type Score, sumOf } from './score.js';
import { saveSignals } from './signals.js';

/** A network with nothing but loopback, and processes that end with the trial. Some applications refuse to run as root. */
const ISOLATION = [
  '--user',
  '--map-user=1000',
  '--map-group=1000',
  '--keep-caps',
  '--net',
  '--pid',
  '--kill-child',
  '--mount-proc',
];

const { values } = parseArgs({
  options: {
    only: { type: 'string', multiple: true },
    navigate: { type: 'string', default: 'load' },
    click: { type: 'boolean' },
    drill: { type: 'boolean' },
    pictures: { type: 'boolean' },
    rejudge: { type: 'boolean' },
    speed: { type: 'boolean' },
    upgrade: { type: 'boolean' },
  },
});
if (!/^(load|auto)$/.test(values.navigate)) stop(`--navigate takes load or auto, not "${values.navigate}".`);
const mode = (['pictures', 'click', 'drill', 'speed', 'upgrade'] as const).find((name) => values[name]) ?? 'verdicts';
const apps = await loadApps();
const suits = ({ faults, earlier }: App): boolean =>
  mode === 'upgrade' ? earlier !== undefined : (faults.length === 0) === (mode === 'speed');
const usual = [...apps].filter(([, app]) => suits(app)).map(([name]) => name);
const names = values.only ?? usual;
for (const name of names) {
  if (!apps.has(name)) stop(`There is no application "${name}". Choose from: ${[...apps.keys()].join(', ')}.`);
}
const scores = values.rejudge ? rejudgeAll() : names.map((name) => runTrial(name, mode));
if (mode !== 'speed') console.log(lineOf('overall', sumOf(scores)));

function folderOf(name: string, trial: string = mode): string {
  return join(import.meta.dirname, 'reports', name, trial);
}

function rejudgeAll(): Score[] {
  const saved = names.filter((name) => hasSavedCrawls(folderOf(name)));
  if (saved.length === 0) stop('There are no saved crawls yet. Run this once without --rejudge.');
  const results = saved.map((name) => rejudge(name, apps.get(name) as App, folderOf(name)));
  if (usual.every((name) => saved.includes(name))) saveSignals(results.flatMap(({ pages }) => pages));
  else
    console.log(`${saved.length} of ${usual.length} applications were judged, so fixtures/signals.tsv stays as it is.`);
  return results.map(({ score }) => score);
}

function runTrial(name: string, mode: string): Score {
  const app = apps.get(name) as App;
  if (mode === 'upgrade') runTrial(name, 'earlier');
  if (mode === 'earlier') install(`${name}-earlier`, { ...app, ...app.earlier });
  else install(name, app);
  const folder = folderOf(name, mode);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const trial = [
    process.execPath,
    ...process.execArgv,
    join(import.meta.dirname, 'trial.ts'),
    name,
    mode,
    folder,
    values.navigate,
  ];
  const inside = ['sh', '-c', 'ip link set lo up && exec "$0" "$@"', ...trial];
  if (spawnSync('unshare', [...ISOLATION, ...inside], { stdio: 'inherit' }).status !== 0)
    stop(`${name} could not be tried.`);
  return JSON.parse(readFileSync(join(folder, 'score.json'), 'utf8'));
}

function stop(message: string): never {
  console.error(message);
  process.exit(2);
}
