import { resolve } from 'node:path';
import { CrawlGate } from '../crawl/politeness/gate.js';
import { Robots } from '../crawl/politeness/robots.js';
import { InputError, RunError } from '../errors.js';
import { Origins } from '../model/origins.js';
import type { CrawlRecord } from '../model/saved-crawl.js';
import type { Options } from '../options/schema.js';
import { type Access, loadAccess } from '../visit/access.js';
import { HttpClient } from '../visit/http/client.js';
import { resolveStart } from './start-urls.js';

/** The way to a site. */
export interface Connection {
  startUrls: URL[];
  origins: Origins;
  access: Access;
  client: HttpClient;
  gate: CrawlGate;
}

export interface Lifetime {
  signal: AbortSignal;
  /** Registers something to close when the run ends. */
  defer(close: () => unknown): void;
}

/** Works out the start URLs, serving a build directory if that is what was named, and sets up HTTP for them. */
export async function connect(options: Options, saved: CrawlRecord | undefined, life: Lifetime): Promise<Connection> {
  const start = await resolveStart(options);
  if ('directory' in start) return connectTo([await serve(start.directory, options, saved, life)], options, life);

  const connection = await connectTo(start.urls, options, life);
  const lacksHttps = async (url: URL) => {
    if (!start.mayFallBackToHttp.has(url.href)) return false;
    const { unavailable } = await unlessAborted(life.signal, connection.gate.rulesOf(url));
    // Someone who can forge a certificate must not be able to draw secrets onto plain HTTP that way.
    const { kind, message = '' } = unavailable?.failure ?? {};
    return kind !== undefined && kind !== 'dns' && !/CERT|SIGN|VERIFY/.test(message);
  };
  const urls = await Promise.all(
    start.urls.map(async (url) => ((await lacksHttps(url)) ? new URL(url.href.replace(/^https:/, 'http:')) : url)),
  );
  return urls.every((url, index) => url === start.urls[index]) ? connection : connectTo(urls, options, life);
}

function unlessAborted<Result>(signal: AbortSignal, work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    work.then(resolve, reject);
    signal.throwIfAborted();
    signal.addEventListener('abort', () => reject(signal.reason));
  });
}

async function connectTo(startUrls: URL[], options: Options, { signal, defer }: Lifetime): Promise<Connection> {
  const { scope, timeout, userAgent, insecure, robotsAgent, ignoreRobots, retries } = options;
  const origins = new Origins(scope, startUrls);
  const access = await loadAccess(options, { isTrusted: (url) => origins.isTrusted(url), startUrls });
  const client = new HttpClient({ access, timeoutMs: timeout * 1000, userAgent, insecure });
  defer(() => client.close());
  const robots = new Robots(client, { agent: robotsAgent, ignore: ignoreRobots, retries });
  return {
    startUrls,
    origins,
    access,
    client,
    gate: new CrawlGate(origins, robots, access.secrets, options, startUrls, signal),
  };
}

async function serve(dir: string, options: Options, saved: CrawlRecord | undefined, life: Lifetime): Promise<URL> {
  if (resolve(dir) === resolve(options.out)) {
    throw new InputError(`The report would replace the index.html of ${dir}. Choose another folder with --out.`);
  }
  const before = saved && new URL(saved.startUrls[0] as string);
  const { serveDirectory } = await import('./static-site.js');
  const server = await serveDirectory(dir, { spa: options.spa, port: Number(before?.port ?? 0) });
  life.defer(server.close);
  const url = new URL(server.origin);
  if (before?.hostname === url.hostname && before.port !== url.port) {
    throw new RunError(
      `The saved crawl was served on port ${before.port}, which is now in use. Free it, or drop --resume to start again.`,
    );
  }
  return url;
}
