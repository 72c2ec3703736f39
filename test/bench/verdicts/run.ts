// Crawls the model-labelled corpus with the built CLI, and scores its verdicts. See README.md.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import pLimit from 'p-limit';
import type { Report } from '../../../src/model/report.js';
import { build } from './build.js';
import { type CorpusSite, loadSites } from './corpus.js';
import { type HostedSite, withSite } from './host.js';
import { judge, meetsTargets, scoreboard, type Verdict } from './score.js';

const CLI = join(import.meta.dirname, '..', '..', '..', 'bin', 'run.js');
const REPORTS = join(import.meta.dirname, 'reports');

try {
  await main();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
}

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: {
      only: { type: 'string', multiple: true },
      jobs: { type: 'string', default: '3' },
      navigate: { type: 'string', default: 'load' },
      serve: { type: 'boolean' },
    },
  });
  if (!/^[1-9]\d*$/.test(values.jobs)) throw new Error(`--jobs takes a whole number above 0, not "${values.jobs}".`);
  const { navigate } = values;
  if (!/^(load|auto)$/.test(navigate)) throw new Error(`--navigate takes load or auto, not "${navigate}".`);
  const sites = select(await loadSites(), values.only);
  for (const [name, site] of sites) if (site.build) await build(name, site.build);

  if (values.serve) {
    await Promise.all(sites.map(([name, site]) => serveUntilInterrupted(name, site)));
    return;
  }
  const verdicts = (
    await pLimit(Number(values.jobs)).map(sites, ([name, site]) => measure(name, site, navigate))
  ).flat();
  console.log(scoreboard(verdicts));
  console.error(`The reports are in ${REPORTS}`);
  process.exitCode = meetsTargets(verdicts) ? 0 : 1;
}

function select(sites: Map<string, CorpusSite>, only?: string[]): [string, CorpusSite][] {
  const unknown = only?.find((name) => !sites.has(name));
  if (unknown !== undefined)
    throw new Error(`There is no site "${unknown}". Choose from: ${[...sites.keys()].join(', ')}.`);
  return [...sites].filter(([name]) => only?.includes(name) ?? true);
}

function serveUntilInterrupted(name: string, site: CorpusSite): Promise<unknown> {
  return withSite(name, site, ({ origin }) => {
    console.log(`${name}  ${origin}/`);
    return once(process, 'SIGINT');
  });
}

function measure(name: string, site: CorpusSite, navigate: string): Promise<Verdict[]> {
  return withSite(name, site, async (hosted) => {
    const folder = join(REPORTS, name);
    const report = await crawl(hosted, folder, navigate);
    console.error(report ? `Crawled ${name}` : `The crawl of ${name} wrote no report. See ${join(folder, 'log.txt')}`);
    return judge(name, hosted.origin, hosted.pages, report);
  });
}

/** Runs in an empty folder and without RENDERCRAWL_* variables, so that the settings are the defaults. */
async function crawl({ origin, config }: HostedSite, cwd: string, navigate: string): Promise<Report | undefined> {
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd, { recursive: true });
  if (config) writeFileSync(join(cwd, 'rendercrawl.config.json'), JSON.stringify(config));
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^RENDERCRAWL_(?!BROWSER$)/.test(name)),
  );
  const log = openSync(join(cwd, 'log.txt'), 'w');
  const args = [CLI, 'crawl', `${origin}/`, '--navigate', navigate];
  await once(spawn(process.execPath, args, { cwd, env, stdio: ['ignore', log, log] }), 'close');
  closeSync(log);
  const file = join(cwd, 'rendercrawl-report', 'report.json');
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}
