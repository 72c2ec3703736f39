// npm run bench:queue [-- PAGES]: how many visits a second one coordinator can take from simulated workers.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Origins } from '../../../dist/model/url/origins.js';
import { parseOptions } from '../../../dist/options/parse.js';
import { run } from '../../../dist/run.js';
import { loadAccess } from '../../../dist/visit/access.js';
import { createBrowserVisitor } from '../../../dist/visit/browser/browser-visitor.js';
import { itemPath, reactSite } from '../../../fixtures/react-app/index.js';
import { type RedisServer, startRedis } from '../../../fixtures/redis.js';
import { serve } from '../../../fixtures/server.js';
import type { Outcome } from '../../../src/model/visit.js';
import { table } from '../speed/figures.js';

const PAGES = Number(process.argv[2] ?? 8000);
const WORKERS = 25;
const RECORDINGS = 8;
if (!Number.isInteger(PAGES) || PAGES < 100) throw new Error('Give a number of pages, 100 or more.');

const site = await serve(reactSite({ pages: RECORDINGS + 1 }));
const recordings = await record(site.origin);
// The coordinator asks the site itself only for robots.txt, a sitemap and a missing page.
site.routes = {};
const redis = await startRedis();
const out = mkdtempSync(join(tmpdir(), 'rendercrawl-bench-'));
const workers = fork(new URL('workers.ts', import.meta.url));
try {
  workers.send({ url: redis.url, workers: WORKERS, pages: PAGES, recordings });
  await once(workers, 'message');
  const rows = await measure(redis);
  console.log(
    `SIMULATED: ${WORKERS} workers replay recorded visits at once; no page is rendered while the clock runs.`,
  );
  console.log(`Coordinator, Redis and workers share ${availableParallelism()} cores (${cpus()[0]?.model}).\n`);
  console.log(table(['Figure', 'Value'], rows));
} finally {
  workers.kill('SIGKILL');
  await Promise.all([redis.close(), site.close()]);
  rmSync(out, { recursive: true });
}

async function record(origin: string): Promise<Outcome[]> {
  const startUrls = [new URL(origin)];
  const options = parseOptions();
  const own = new Origins('host', startUrls);
  const access = await loadAccess(options, { isTrusted: () => false, startUrls });
  const policy = { refuse: async () => undefined, pace: async () => {} };
  const visitor = await createBrowserVisitor({ options, access, isOwn: (url) => own.isFirstParty(url) }, policy);
  const outcomes: Outcome[] = [];
  for (let id = 1; id <= RECORDINGS; id++) outcomes.push(await visitor.visit({ url: origin + itemPath(id) }));
  await visitor.close();
  return outcomes;
}

async function measure({ url, client }: RedisServer): Promise<string[][]> {
  const now = () => ({ ms: performance.now(), cpu: process.cpuUsage() });
  const stats = async () => {
    const info = await client.info();
    return (name: string) => Number(new RegExp(`^${name}:([\\d.]+)`, 'm').exec(info)?.[1]);
  };
  const before = await stats();
  const start = now();
  let crawled = start;
  const values = { urls: [site.origin], redis: url, out, maxPages: PAGES * 2 };
  const audited = await run(parseOptions({ values, spell: String }), {
    onProgress({ phase }) {
      if (phase === 'reporting') crawled = now();
    },
  });
  const { pages, complete } = audited.report;
  const valid = pages.filter(({ kind, classification }) => kind === 'page' && classification === 'valid').length;
  audited.close();
  if (!complete || valid !== PAGES) throw new Error(`${valid} of ${PAGES} pages were recorded as valid.`);
  const endMs = performance.now();
  const after = await stats();
  const grown = (...names: string[]) => names.reduce((sum, name) => sum + after(name) - before(name), 0);
  const cpuMs = (crawled.cpu.user + crawled.cpu.system - start.cpu.user - start.cpu.system) / 1000;
  const whole = (value: number) => Math.round(value).toLocaleString('en');
  return [
    ['Pages', whole(PAGES)],
    ['Visits a second, until the last is stored', whole((PAGES * 1000) / (crawled.ms - start.ms))],
    ['The same with audit and report', whole((PAGES * 1000) / (endMs - start.ms))],
    ["Coordinator's CPU ms per visit", (cpuMs / PAGES).toFixed(2)],
    ["Redis's CPU ms per visit", ((grown('used_cpu_sys', 'used_cpu_user') * 1000) / PAGES).toFixed(2)],
    ['Bytes per page into Redis', whole(grown('total_net_input_bytes') / PAGES)],
    ['Bytes per page out of Redis', whole(grown('total_net_output_bytes') / PAGES)],
    ["Redis's peak memory, MB", (after('used_memory_peak') / 1e6).toFixed(1)],
    ['Bytes per page in crawl.db', whole(statSync(join(out, 'crawl.db')).size / PAGES)],
    ['Bytes per page in report.json', whole(statSync(join(out, 'report.json')).size / PAGES)],
    ["Coordinator's peak memory, MB", whole(process.resourceUsage().maxRSS / 1000)],
  ];
}
