// One application's trial, inside the network that run.ts has made for it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Report } from '../../../src/model/report.js';
import { type App, type Fault, loadApps, ORIGIN } from './app.js';
import { openGateway } from './gateway.js';
import { machineFor } from './machine.js';
import { takePictures } from './pictures.js';
import { lineOf, type Score, scoreDrill, scoreFaulted, scoreHealthy } from './score.js';
import { race } from './speed.js';

const CLI = join(import.meta.dirname, '..', '..', '..', 'bin', 'run.js');
const MAX_PAGES = '60';

const [name, mode, folder, navigate] = process.argv.slice(2) as [string, string, string, string];
const app = (await loadApps()).get(name) as App;
const entry = app.entry ?? '/';
let faults: Fault[] = [];
await openGateway(() => faults);
const machine = machineFor(mode === 'earlier' ? `${name}-earlier` : name, folder);
await app.start(machine);
const headers = (await app.signIn?.(machine)) ?? {};
const headerLines = Object.entries(headers).map(([name, value]) => `${name}: ${value}`);
const access = headerLines.flatMap((line) => ['--header', line]);
const flags = ['--ignore-robots', '--navigate', navigate, ...access];
const score = await { verdicts, click, drill, pictures, speed, earlier, upgrade }[mode as 'verdicts']();
writeFileSync(join(folder, 'score.json'), JSON.stringify(score));
console.log(lineOf(name, score));
process.exit();

async function verdicts(): Promise<Score> {
  const healthy = await rendercrawl('healthy/report.json', 'crawl', ORIGIN + entry, '--max-pages', MAX_PAGES);
  faults = app.faults;
  const urls = app.pages.map((path) => ORIGIN + path);
  const faulted = await rendercrawl('faulted/report.json', 'crawl', ...urls, '--max-depth', '0');
  return { ...scoreHealthy(app, healthy), ...scoreFaulted(app, faulted) };
}

async function earlier(): Promise<Score> {
  return scoreHealthy(app, await rendercrawl('healthy/report.json', 'crawl', ORIGIN + entry, '--max-pages', MAX_PAGES));
}

/** Every new error is printed as a false one, for a reader to check. */
async function upgrade(): Promise<Score> {
  const baseline = join(folder, '..', 'earlier', 'healthy', 'report.json');
  const crawl = ['crawl', ORIGIN + entry, '--max-pages', MAX_PAGES, '--baseline', baseline];
  const { findings, pages }: Report = await rendercrawl('healthy/report.json', ...crawl);
  return scoreHealthy(app, { pages, findings: findings.filter(({ baseline }) => baseline !== 'known') });
}

async function click(): Promise<Score> {
  const report = await rendercrawl('click/report.json', 'crawl', ORIGIN + entry, '--max-pages', MAX_PAGES, '--click');
  return { ...scoreHealthy(app, report), pressed: report.summary.controls.pressed };
}

async function drill(): Promise<Score> {
  return scoreDrill(await rendercrawl('drill/drill.json', 'drill', ORIGIN + entry, '--max-pages', MAX_PAGES));
}

async function pictures(): Promise<Score> {
  faults = app.faults;
  await takePictures(app.pages, headers, folder);
  return {};
}

function speed(): Promise<Score> {
  return race(new URL(entry, ORIGIN), flags, headerLines, folder);
}

/** Runs a command, and returns the file that it wrote. */
async function rendercrawl(result: string, ...args: string[]) {
  const [out] = result.split('/') as [string];
  const log = openSync(join(folder, `${out}.log`), 'w');
  const all = [CLI, ...args, '--out', out, '--external', 'skip', ...flags];
  await once(spawn(process.execPath, all, { cwd: folder, stdio: ['ignore', log, log] }), 'close');
  return JSON.parse(readFileSync(join(folder, result), 'utf8'));
}
