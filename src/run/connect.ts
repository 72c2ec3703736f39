import { CrawlPolicy } from '../crawl/politeness/policy.js';
import { Robots } from '../crawl/politeness/robots.js';
import type { Build } from '../model/build.js';
import type { CrawlRecord } from '../model/saved-crawl.js';
import { Origins } from '../model/url/origins.js';
import { asFolder } from '../model/url/url.js';
import type { Options } from '../options/schema.js';
import { type Access, loadAccess } from '../visit/access.js';
import { HttpClient } from '../visit/http/client.js';
import { previewAlias, previewPath, requireNoFolderFlags, siteUrlOf } from './public-address.js';
import { resolveStart, type StartUrls } from './start-urls.js';

/** The way to a site. */
export interface Connection {
  startUrls: URL[];
  origins: Origins;
  access: Access;
  client: HttpClient;
  policy: CrawlPolicy;
  build?: Build;
}

export interface Lifetime {
  signal: AbortSignal;
  /** Registers something to close when the run ends. */
  defer(close: () => unknown): void;
}

/** Works out the start URLs, serving a build directory if that is what was named, and sets up HTTP for them. */
export async function connect(options: Options, saved: CrawlRecord | undefined, life: Lifetime): Promise<Connection> {
  const start = await resolveStart(options);
  if ('directory' in start) {
    const { serveBuild } = await import('./build/index.js');
    const { startUrl, alias, build, close } = await serveBuild(start.directory, options, saved);
    life.defer(close);
    const connection = await connectTo([startUrl], options, life, true);
    connection.policy.alias = alias;
    return { ...connection, build };
  }
  requireNoFolderFlags(options);
  const connection = await connectToUrls(start, options, life);
  const site = siteUrlOf(options);
  if (!site) return connection;
  const first = connection.startUrls[0] as URL;
  const basePath = options.basePath ?? (await unlessAborted(life.signal, previewPath(site, first, connection)));
  if (first.pathname === '/' && asFolder(basePath) !== '/' && !options.basePath)
    return connect({ ...options, basePath }, saved, life);
  connection.policy.alias = previewAlias(site, first, asFolder(basePath));
  return connection;
}

async function connectToUrls(start: StartUrls, options: Options, life: Lifetime): Promise<Connection> {
  const connection = await connectTo(start.urls, options, life);
  const lacksHttps = async (url: URL) => {
    if (!start.mayFallBackToHttp.has(url.href)) return false;
    const { unavailable } = await unlessAborted(life.signal, connection.policy.rulesOf(url));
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

async function connectTo(
  startUrls: URL[],
  options: Options,
  { signal, defer }: Lifetime,
  isServedHere = options.startCommand !== undefined,
): Promise<Connection> {
  const { scope, timeout, userAgent, insecure, locale, robotsAgent, ignoreRobots, retries } = options;
  const origins = new Origins(scope, startUrls);
  const access = await loadAccess(options, {
    isTrusted: (url) => origins.isTrusted(url),
    isOwn: (url) => origins.isFirstParty(url),
    startUrls,
    isServedHere,
  });
  const client = new HttpClient({ access, timeoutMs: timeout * 1000, userAgent, insecure, locale });
  defer(() => client.close());
  const robots = new Robots(client, { agent: robotsAgent, ignore: ignoreRobots, retries });
  const policy = new CrawlPolicy(origins, robots, access.secrets, options, startUrls, signal);
  policy.session = access.session;
  return { startUrls, origins, access, client, policy };
}
