import { availableParallelism } from 'node:os';
import { isLoopback } from '../model/party.js';
import type { Options } from '../options/schema.js';

/** A tab waits for the network about twice as long as it computes. */
const TABS_PER_CORE = 3;
const MAX_TABS = 16;
const REQUESTS = { loopback: 16, remote: 8 };

/** How many pages may be in progress. The crawl asks again before it starts each one. */
export function concurrencyFor(options: Pick<Options, 'concurrency' | 'render'>, startUrls: URL[]): () => number {
  const isLocal = startUrls.every(({ hostname }) => isLoopback(hostname));
  const tabs = Math.min(MAX_TABS, TABS_PER_CORE * availableParallelism());
  const limit = options.concurrency ?? (options.render ? tabs : REQUESTS[isLocal ? 'loopback' : 'remote']);
  return () => limit;
}
