import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pagesToTrace } from '../audit/index.js';
import { InputError } from '../errors.js';
import type { CrawlRecord, SavedCrawl } from '../model/saved-crawl.js';
import type { Options } from '../options/schema.js';
import { prepareTrace } from '../store/traces.js';
import { plural } from '../text/plural.js';
import type { Visitor } from '../visit/visitor.js';
import type { Connection } from './connect.js';

/** As many causes as the terminal shows. Each costs a load in real time, and megabytes. */
const MAX_TRACES = 25;

export function requireTraceable({ trace, render, redis }: Options): void {
  if (trace && !render) throw new InputError('--trace records a browser, and --no-render uses none. Drop one of them.');
  if (trace && redis) throw new InputError('--trace records a browser on this machine. Drop --redis, or --trace.');
}

/** Loads one page of each cause once more, with a trace. What these loads show does not change the verdict. */
export async function withTraces(
  crawl: SavedCrawl,
  options: Options,
  { policy }: Connection,
  visitor: Visitor,
): Promise<Pick<CrawlRecord, 'traces' | 'notices'>> {
  const pages = pagesToTrace(crawl, options);
  const traces: Record<string, string> = {};
  for (const page of pages.slice(0, MAX_TRACES)) {
    const url = policy.secrets.addressOf(page);
    if (url === undefined || (await policy.refuse(new URL(url)))) continue;
    const path = prepareTrace(options.out, (crawl.record().project ?? '') + page);
    const trace = resolve(options.out, path);
    await policy.persist(() => visitor.visit({ url, mode: 'thorough', trace }));
    if (existsSync(trace)) traces[page] = path;
  }
  const missing = pages.length - Object.keys(traces).length;
  const notice = `No trace was saved of ${plural(missing, 'page')}: --trace stops at ${MAX_TRACES}, and cannot record a page that freezes.`;
  return { traces, notices: [...crawl.record().notices, ...(missing > 0 ? [notice] : [])] };
}
