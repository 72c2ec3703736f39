import type { Options } from '../options/schema.js';
import type { Store } from '../store/store.js';
import type { Visitor } from '../visit/visitor.js';
import type { Connection } from './connect.js';
import { withSources } from './sources.js';
import { withTraces } from './traces.js';

/** After the crawl, while the site still answers: gathers what helps to fix its faults. Once stopped, it stores nothing. */
export async function gatherEvidence(
  store: Store,
  options: Options,
  { connection, visitor, signal }: { connection: Connection; visitor: Visitor; signal: AbortSignal },
): Promise<void> {
  const sources = await withSources(store, options, connection);
  signal.throwIfAborted();
  store.updateRecord(sources);
  const traces = options.trace ? await withTraces(store, options, connection, visitor) : {};
  signal.throwIfAborted();
  store.updateRecord(traces);
}
