import { spawn } from 'node:child_process';
import { request as httpRequest } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Handler, type Routes, serve } from '../../../fixtures/server.js';
import { buildFolder, FRAMEWORK_ENV } from './build.js';
import type { CorpusSite, SiteContent } from './corpus.js';

// Generous, because the machine is busy with other sites' crawls.
const SERVER_START_MS = 60_000;

export interface HostedSite extends SiteContent {
  origin: string;
}

/** Serves the site for as long as `use` runs. Each call starts afresh, so that faults of a first load recur. */
export async function withSite<T>(name: string, site: CorpusSite, use: (site: HostedSite) => Promise<T>): Promise<T> {
  const built = buildFolder(name);
  const stops: (() => unknown)[] = [];
  const start = async (routes: Routes, host?: string) => {
    const server = await serve(routes, { host });
    stops.push(server.close);
    return server.origin;
  };
  const proxy = async ([command = '', ...args]: string[]) => {
    const { hostname, port, origin } = await freeAddress();
    const env = { ...FRAMEWORK_ENV, HOST: hostname, PORT: port };
    const child = spawn(command, args, { cwd: built, env, stdio: 'ignore' });
    stops.push(() => child.kill('SIGKILL'));
    await untilAnswering(name, origin);
    return { '*': forwardTo(origin) };
  };
  try {
    const content = await site.content({ built, serve: start, proxy });
    return await use({ ...content, origin: await start(allRoutes(content)) });
  } finally {
    await Promise.all(stops.map((stop) => stop()));
  }
}

function allRoutes({ pages, routes }: SiteContent): Routes {
  const ofPages = pages.flatMap(({ path, serves }) =>
    Object.entries(serves).map(([key, reply]) => [key === 'page' ? path : key, reply]),
  );
  return { ...routes, ...Object.fromEntries(ofPages) };
}

async function freeAddress(): Promise<URL> {
  const server = await serve({});
  await server.close();
  return new URL(server.origin);
}

async function untilAnswering(name: string, origin: string): Promise<void> {
  const deadline = Date.now() + SERVER_START_MS;
  while (!(await fetch(origin, { method: 'HEAD' }).catch(() => undefined))) {
    if (Date.now() > deadline) throw new Error(`The server of ${name} did not start.`);
    await sleep(200);
  }
}

function forwardTo(origin: string): Handler {
  return (request, response) => {
    const { url: path, method, headers } = request;
    const upstream = httpRequest(origin, { path, method, headers, agent: false }, (answer) => {
      answer.pipe(response.writeHead(answer.statusCode ?? 502, answer.headers));
    });
    request.pipe(upstream.on('error', () => response.destroy()));
    return undefined;
  };
}
