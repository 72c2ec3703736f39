import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { messageOf } from '../../../src/errors.js';
import { type Figures, figuresOf } from './figures.js';
import type { BenchSite } from './sites.js';
import type { Tool } from './tools.js';
import { describeMachine, type Trial, trial } from './trial.js';

export interface Workload {
  site(): BenchSite;
  ours: Tool;
  peers?: Tool[];
  /** The healthy workload that an outage is compared with. */
  against?: string;
}

export interface Result extends Figures, Pick<Workload, 'against'> {
  workload: string;
  tool: string;
  pages: number;
}

interface Benchmark {
  workloads: Record<string, Workload>;
  defaultRuns: number;
  present(results: Result[]): string;
}

/** Exits with 1 if a run did not count, and with 2 if the benchmark could not be run. */
export async function runBenchmark({ workloads, defaultRuns, present }: Benchmark): Promise<void> {
  try {
    const { runs, names, wantsPeer, json } = readFlags(Object.keys(workloads), defaultRuns);
    const machine = await describeMachine();
    const results: Result[] = [];
    for (const name of names) {
      const { site, ours, peers = [], against } = workloads[name] as Workload;
      const compared = await compare(name, site(), [ours, ...peers.filter(wantsPeer)], runs);
      results.push(...compared.map((result) => ({ ...result, against })));
      if (json) writeFileSync(json, `${JSON.stringify({ machine, results }, null, 2)}\n`);
    }
    console.log(`${machine}\n\n${present(results)}`);
    if (results.some(({ counted }) => counted < runs)) process.exitCode = 1;
  } catch (error) {
    console.error(messageOf(error));
    process.exitCode = 2;
  }
}

/** The tools take turns, so that a slow spell of the machine falls on all of them. */
async function compare(workload: string, site: BenchSite, tools: Tool[], runs: number): Promise<Result[]> {
  const trials = new Map<Tool, Trial[]>(tools.map((tool) => [tool, []]));
  for (let run = 1; run <= runs; run++) {
    console.error(`${workload}, run ${run} of ${runs}`);
    for (const [tool, done] of trials) done.push(await trial(tool, site));
  }
  const pages = site.pages.length;
  return [...trials].map(([tool, done]) => ({ workload, tool: tool.name, pages, ...figuresOf(done, pages) }));
}

function readFlags(known: string[], defaultRuns: number) {
  const { values } = parseArgs({
    options: {
      runs: { type: 'string' },
      only: { type: 'string', multiple: true },
      'no-peers': { type: 'boolean' },
      peer: { type: 'string' },
      json: { type: 'string' },
    },
  });
  const runs = Number(values.runs ?? defaultRuns);
  if (!Number.isInteger(runs) || runs < 1) throw new Error('--runs must be a whole number of at least 1.');
  const names = values.only?.flatMap((list) => list.split(',')) ?? known;
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`There is no workload "${unknown}". Choose from ${known.join(', ')}.`);
  const wantsPeer = ({ name }: Tool): boolean => !values['no-peers'] && name === (values.peer ?? name);
  return { runs, names, wantsPeer, json: values.json };
}
