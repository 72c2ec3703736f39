import { once } from 'node:events';
import { readFile, stat } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, resolve } from 'node:path';
import { lookup } from 'mime-types';
import send from 'send';
import { InputError } from '../errors.js';

const HOST = '127.0.0.1';

// A build does not change under a crawl, so the browser need not ask twice for a file.
const MAX_AGE_MS = 3_600_000;

const NAVIGATION_DESTINATIONS = ['document', 'iframe', 'frame'];

type Match = { file: string } | { redirect: string };

/** Serves a build directory on loopback as a static host would. `port` is a wish: if it is taken, any free one is used. */
export async function serveDirectory(
  dir: string,
  { spa, port = 0 }: { spa: boolean; port?: number },
): Promise<{ origin: string; close(): Promise<void> }> {
  const root = resolve(dir);
  if (!(await indexOf(root, '/'))) {
    throw new InputError(
      `There is no index.html in "${dir}". Build the site, then name the folder that the build wrote.`,
    );
  }
  const server = createServer((request, response) => {
    answer(root, spa, request, response).catch(() => response.destroy());
  });
  await listen(server, port).catch(() => listen(server, 0));
  return {
    origin: `http://${HOST}:${(server.address() as AddressInfo).port}`,
    close: () =>
      new Promise((done) => {
        server.close(() => done());
        server.closeAllConnections();
      }),
  };
}

async function listen(server: Server, port: number): Promise<void> {
  await once(server.listen(port, HOST), 'listening');
}

async function answer(root: string, spa: boolean, request: IncomingMessage, response: ServerResponse): Promise<void> {
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    response.writeHead(405, { allow: 'GET, HEAD' }).end();
    return;
  }
  const url = new URL(`http://${HOST}${request.url}`);
  const path = publicPath(url.pathname);
  let match = path ? await matchPath(root, path) : undefined;
  if (!match && spa) {
    // The shell must not come back from the cache when a script asks for the same address.
    response.setHeader('vary', 'Sec-Fetch-Dest');
    if (path && isNavigation(request, path)) match = await matchPath(root, '/');
  }

  if (!match) await sendNotFound(root, response);
  else if ('redirect' in match) response.writeHead(301, { location: encodePath(match.redirect) + url.search }).end();
  else send(request, encodePath(match.file), { root, dotfiles: 'allow', maxAge: MAX_AGE_MS }).pipe(response);
}

/** The decoded path, unless it is malformed, names a dotfile or could leave the directory. */
function publicPath(pathname: string): string | undefined {
  try {
    const path = decodeURIComponent(pathname).replace(/\/+/g, '/');
    const isHidden = path.split(/[\\/]/).some((name) => name.startsWith('.') && name !== '.well-known');
    return isHidden ? undefined : path;
  } catch {
    return undefined;
  }
}

/** A page has one address, with or without a final slash, because its relative links depend on it. */
async function matchPath(root: string, path: string): Promise<Match | undefined> {
  if (path.endsWith('/')) {
    const file = await indexOf(root, path);
    if (file) return { file };
    const bare = path.slice(0, -1);
    return (await firstFile(root, [`${bare}.html`])) ? { redirect: bare } : undefined;
  }
  const file = await firstFile(root, [path, `${path}.html`]);
  if (file) return { file };
  return (await indexOf(root, `${path}/`)) ? { redirect: `${path}/` } : undefined;
}

function indexOf(root: string, folder: string): Promise<string | undefined> {
  return firstFile(root, [`${folder}index.html`, `${folder}index.htm`]);
}

/** Follows symbolic links, even out of the directory: packaged sites link to shared assets that way. */
async function firstFile(root: string, paths: string[]): Promise<string | undefined> {
  for (const path of paths) {
    const stats = await stat(join(root, path)).catch(() => undefined);
    if (stats?.isFile()) return path;
  }
  return undefined;
}

/** A browser says what a request is for. For other clients, a path is a page unless it is named like a file. */
function isNavigation(request: IncomingMessage, path: string): boolean {
  const destination = request.headers['sec-fetch-dest'];
  if (destination) return NAVIGATION_DESTINATIONS.includes(String(destination));
  const type = lookup(extname(path));
  return !type || type === 'text/html';
}

async function sendNotFound(root: string, response: ServerResponse): Promise<void> {
  const body = await readFile(join(root, '404.html')).catch(() => '<!doctype html><title>Not found</title>Not found');
  response.writeHead(404, { 'content-type': 'text/html; charset=utf-8' }).end(body);
}

function encodePath(path: string): string {
  return path.split('/').map(encodeURIComponent).join('/');
}
