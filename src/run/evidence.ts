import type { Options } from '../options/schema.js';
import type { Store } from '../store/store.js';
import type { Visitor } from '../visit/visitor.js';
import type { Connection } from './connect.js';
import { serverOutputOf } from './server-output/index.js';
import type { ServerLog } from './server-output/log.js';
import { withSources } from './sources.js';
import { withTraces } from './traces.js';

interface Parts {
  connection: Connection;
  visitor: Visitor;
  serverLog?: ServerLog;
  signal: AbortSignal;
}

/** After the crawl, while the site still answers: gathers what helps to fix its faults. Once stopped, it stores nothing. */
export async function gatherEvidence(
  store: Store,
  options: Options,
  { connection, visitor, serverLog, signal }: Parts,
): Promise<void> {
  if (serverLog) {
    const printed = serverOutputOf(store, options, serverLog, connection.policy.secrets);
    serverLog.clear();
    signal.throwIfAborted();
    store.updateRecord({ serverOutput: { ...store.record().serverOutput, ...printed } });
  }
  const sources = await withSources(store, options, connection);
  signal.throwIfAborted();
  store.updateRecord(sources);
  const traces = options.trace ? await withTraces(store, options, connection, visitor) : {};
  signal.throwIfAborted();
  store.updateRecord(traces);
}
