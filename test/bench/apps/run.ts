// Scores the built CLI on applications that other people wrote. See README.md.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { loadApps } from './app.js';
import { install } from './machine.js';
import { lineOf, type Score, sumOf } from './score.js';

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
    drill: { type: 'boolean' },
    pictures: { type: 'boolean' },
    speed: { type: 'boolean' },
  },
});
if (!/^(load|auto)$/.test(values.navigate)) stop(`--navigate takes load or auto, not "${values.navigate}".`);
const mode = (['pictures', 'drill', 'speed'] as const).find((name) => values[name]) ?? 'verdicts';
const apps = await loadApps();
const usual = [...apps].filter(([, { faults }]) => (faults.length === 0) === (mode === 'speed')).map(([name]) => name);
const scores: Score[] = [];
for (const name of values.only ?? usual) {
  const app = apps.get(name);
  if (!app) stop(`There is no application "${name}". Choose from: ${[...apps.keys()].join(', ')}.`);
  install(name, app);
  const folder = join(import.meta.dirname, 'reports', name, mode);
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
  scores.push(JSON.parse(readFileSync(join(folder, 'score.json'), 'utf8')));
}
if (mode !== 'speed') console.log(lineOf('overall', sumOf(scores)));

function stop(message: string): never {
  console.error(message);
  process.exit(2);
}
