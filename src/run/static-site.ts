import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { extname, join, resolve } from 'node:path';
import type { SecureContext } from 'node:tls';
import { contentType, lookup } from 'mime-types';
import send from 'send';
import { InputError } from '../errors.js';
import { localUrlOf } from '../model/url/alias.js';
import { encodePath, firstFile, htmlFiles, type Match, matchPath, publicPath, shellOf } from './build/files.js';
import { type ApiProxy, type Forwarding, forward, forwardUpgrade } from './build/forward.js';
import type { HeadersFor } from './build/host/headers.js';
import type { RedirectRule } from './build/host/rules.js';

const HOST = '127.0.0.1';

// A build does not change under a crawl, so the browser need not ask twice for a file.
const MAX_AGE_MS = 3_600_000;

/** Its functions and its image service. */
const HOST_PATHS = '/.netlify/';
const HOST_FILES = ['/_redirects', '/_headers'];

const NAVIGATION_DESTINATIONS = ['document', 'iframe', 'frame'];

/** What a static host is told about a build. */
export interface Hosting {
  spa: boolean;
  /** A wish: if it is taken, any free one is used. */
  port?: number;
  /** Begins and ends with a slash. */
  basePath?: string;
  publicUrl?: string;
  rules?: RedirectRule[];
  headersFor?: HeadersFor;
  proxies?: ApiProxy[];
  insecure?: boolean;
  /** Whom to trust for a backend. */
  secureContext?: SecureContext;
  /** The rules may not forward to other sites. */
  blocksExternal?: boolean;
  /** A page's script asked for data that the build does not have. */
  onMissingData?(path: string): void;
  /** A rule or a page named a path that only the host can answer, such as a function's. */
  onUnserved?(path: string): void;
  /** A file won over a redirect. */
  onShadowed?(rule: RedirectRule): void;
  onBackendFailure?(origin: string, code: string): void;
}

interface Exchange extends Hosting {
  root: string;
  basePath: string;
  request: IncomingMessage;
  response: ServerResponse;
  url: URL;
}

/** Serves a build directory on loopback as a static host would. */
export async function serveDirectory(
  dir: string,
  hosting: Hosting,
): Promise<{ origin: string; close(): Promise<void> }> {
  const root = resolve(dir);
  const hasStartRule = hosting.rules?.some(({ targetOf }) =>
    ['/', hosting.basePath ?? '/'].some((path) => targetOf(path, new URLSearchParams())),
  );
  if (!(await shellOf(root)) && !(hasStartRule && (await htmlFiles(root)).length > 0)) {
    throw new InputError(
      `There is no index.html in "${dir}". Build the site, then name the folder that the build wrote.`,
    );
  }
  const originOf = () => `http://${HOST}:${(server.address() as AddressInfo).port}`;
  const urlOf = ({ url = '' }: IncomingMessage) => new URL(originOf() + (url.startsWith('/') ? url : '/'));
  const server = createServer((request, response) => {
    const exchange = { ...hosting, basePath: hosting.basePath ?? '/', root, request, response, url: urlOf(request) };
    answer(exchange).catch(() => response.destroy());
  });
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
  server.on('upgrade', (request, socket, head) => {
    const backend = backendFor(urlOf(request), hosting);
    socket.on('error', () => socket.destroy());
    if (backend) forwardUpgrade(request, socket, head, backend);
    else socket.end('HTTP/1.1 404 Not Found\r\ncontent-length: 0\r\n\r\n');
  });
  await listen(server, hosting.port ?? 0).catch(() => listen(server, 0));
  return {
    origin: originOf(),
    close: () =>
      new Promise((done) => {
        server.removeAllListeners('request').close(() => done());
        for (const socket of sockets) socket.destroy();
      }),
  };
}

async function listen(server: Server, port: number): Promise<void> {
  await once(server.listen(port, HOST), 'listening');
}

function backendFor(url: URL, { proxies = [], insecure = false, secureContext }: Hosting): Forwarding | undefined {
  const to = proxies.map(({ targetOf }) => targetOf(url)).find(Boolean);
  return to && { to, isTrusted: true, insecure, secureContext };
}

async function answer(exchange: Exchange): Promise<void> {
  const { request, response, url, basePath, spa } = exchange;
  const backend = backendFor(url, exchange);
  if (backend) return forwardTo(backend, exchange);

  let match = await fileAt(url.pathname, exchange);
  for (const rule of exchange.rules ?? []) {
    const target = targetOf(rule, exchange);
    if (target && (!match || rule.isForced)) return applyRule(rule.status, target, exchange);
    if (target && isRedirect(rule.status)) exchange.onShadowed?.(rule);
  }
  const path = publicPath(url.pathname);
  if (!match && spa && url.pathname.startsWith(basePath)) {
    // The shell must not come back from the cache when a script asks for the same address.
    response.setHeader('vary', 'Sec-Fetch-Dest');
    const shell = path && isNavigation(request, path) ? await shellOf(exchange.root) : undefined;
    match = shell ? { file: shell } : undefined;
  }
  const isData = request.headers['sec-fetch-dest'] === 'empty' && extname(url.pathname) === '';
  // Routers ask like this for the pages that they may go to next.
  const isPrefetch = request.method === 'HEAD' || url.searchParams.has('_rsc');
  if (!match && url.pathname.startsWith(HOST_PATHS)) exchange.onUnserved?.(url.pathname);
  else if (!match && isData && !isPrefetch) exchange.onMissingData?.(url.pathname);
  return sendMatch(match, exchange);
}

function forwardTo(how: Forwarding, { request, response, onBackendFailure }: Exchange): void {
  forward(request, response, how, (code) => onBackendFailure?.(how.to.origin, code));
}

/** A redirect is to a path on the server, and a file is one of the directory. */
async function fileAt(pathname: string, { root, basePath }: Exchange): Promise<Match | undefined> {
  if (`${pathname}/` === basePath) return { redirect: basePath };
  const path = pathname.startsWith(basePath) ? publicPath(pathname.slice(basePath.length - 1)) : undefined;
  const match = path && !HOST_FILES.includes(path) ? await matchPath(root, path) : undefined;
  return match && 'redirect' in match ? { redirect: basePath + encodePath(match.redirect).slice(1) } : match;
}

/** Rules are written for the host's root, or else for the directory's. */
function targetOf(rule: RedirectRule, { url, basePath, publicUrl }: Exchange): URL | undefined {
  const isBelow = url.pathname.startsWith(basePath);
  const inner = isBelow ? rule.targetOf(url.pathname.slice(basePath.length - 1), url.searchParams) : undefined;
  let to = inner ?? rule.targetOf(url.pathname, url.searchParams);
  if (inner && /^\/(?!\/)/.test(inner)) {
    to = `${inner}/`.startsWith(basePath)
      ? (rule.targetOf(url.pathname, url.searchParams) ?? inner)
      : basePath + inner.slice(1);
  }
  if (to === undefined || !URL.canParse(to, url.href)) return undefined;
  const alias = publicUrl === undefined ? undefined : { publicUrl, localUrl: url.origin + basePath };
  return new URL(localUrlOf(new URL(to, url).href, alias));
}

async function applyRule(status: number, to: URL, exchange: Exchange): Promise<void> {
  const { response, url, insecure = false, secureContext } = exchange;
  if (isRedirect(status)) return void response.writeHead(status, { location: to.href }).end();
  if (to.origin !== url.origin) {
    if (exchange.blocksExternal || !/^https?:$/.test(to.protocol)) return void response.writeHead(502).end();
    return forwardTo({ to, isTrusted: false, insecure, secureContext }, exchange);
  }
  const backend = backendFor(to, exchange);
  if (backend) return forwardTo(backend, exchange);
  let match = await fileAt(to.pathname, exchange);
  if (match && 'redirect' in match) match = await fileAt(match.redirect, exchange);
  if (!match && status === 200 && extname(to.pathname) === '') exchange.onUnserved?.(to.pathname);
  return status !== 200 && match && 'file' in match ? sendAs(status, match.file, exchange) : sendMatch(match, exchange);
}

function isRedirect(status: number): boolean {
  return status >= 300 && status < 400;
}

async function sendMatch(match: Match | undefined, exchange: Exchange): Promise<void> {
  const { root, request, response, url } = exchange;
  if (request.method !== 'GET' && request.method !== 'HEAD') response.writeHead(405, { allow: 'GET, HEAD' }).end();
  else if (!match) await sendAs(404, await notFoundPage(exchange), exchange);
  else if ('redirect' in match) response.writeHead(301, { location: match.redirect + url.search }).end();
  else {
    addHeaders(exchange);
    send(request, encodePath(match.file), { root, dotfiles: 'allow', maxAge: MAX_AGE_MS }).pipe(response);
  }
}

/** Those of the path that was asked for, also where a rule rewrote it. */
function addHeaders({ headersFor, url, basePath, response }: Exchange): void {
  const paths = new Set([url.pathname, url.pathname.slice(basePath.length - 1)]);
  for (const path of paths) for (const header of headersFor?.(path, url.origin) ?? []) response.setHeader(...header);
}

/** A browser says what a request is for. For other clients, a path is a page unless it is named like a file. */
function isNavigation(request: IncomingMessage, path: string): boolean {
  const destination = request.headers['sec-fetch-dest'];
  if (destination) return NAVIGATION_DESTINATIONS.includes(String(destination));
  const type = lookup(extname(path));
  return !type || type === 'text/html';
}

/** The nearest 404.html above the path. */
function notFoundPage({ root, url, basePath }: Exchange): Promise<string | undefined> {
  const path = (url.pathname.startsWith(basePath) && publicPath(url.pathname.slice(basePath.length - 1))) || '/';
  return firstFile(root, [...path.matchAll(/\//g)].map(({ index }) => `${path.slice(0, index)}/404.html`).reverse());
}

async function sendAs(status: number, file: string | undefined, { root, response }: Exchange): Promise<void> {
  const body = file ? await readFile(join(root, file)) : '<!doctype html><title>Not found</title>Not found';
  response
    .writeHead(status, { 'content-type': contentType(extname(file ?? '')) || 'text/html; charset=utf-8' })
    .end(body);
}
