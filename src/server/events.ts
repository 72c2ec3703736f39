import { PassThrough, type Readable } from 'node:stream';
import type { Job } from './api.js';
import type { Jobs } from './jobs.js';

/** Proxies drop a connection that has been silent for a minute or so. */
const HEARTBEAT_MS = 15_000;

/** A job's server-sent events, from its start to its end. */
export function eventStream(jobs: Jobs, job: Job): Readable {
  const stream = new PassThrough();
  const heartbeat = setInterval(() => stream.write(':\n\n'), HEARTBEAT_MS);
  const unwatch = jobs.watch(job, (name, data) => {
    // A client that is behind loses nothing by this, since later counts replace earlier ones.
    if (name === 'progress' && stream.writableNeedDrain) return;
    stream.write(`event: ${name}\ndata: ${JSON.stringify(data)}\n\n`);
    if (name !== 'end') return;
    clearInterval(heartbeat);
    stream.end();
  });
  return stream.once('close', () => {
    clearInterval(heartbeat);
    unwatch();
  });
}
