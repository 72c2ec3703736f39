import { type IncomingHttpHeaders, type IncomingMessage, request as requestHttp, type ServerResponse } from 'node:http';
import { request as requestHttps } from 'node:https';
import { type Duplex, pipeline } from 'node:stream';
import type { SecureContext } from 'node:tls';
import { codeOf } from '../../errors.js';
import { AS_BROWSERS } from '../../visit/localhost.js';

/** A path of the build that a backend answers. */
export interface ApiProxy {
  path: string;
  /** Where the request goes, if it is for that path. */
  targetOf(url: URL): URL | undefined;
}

export interface Forwarding {
  to: URL;
  /** The user named the backend, so it may have the user's cookies and headers. */
  isTrusted: boolean;
  insecure: boolean;
  secureContext?: SecureContext;
}

const HARMLESS_HEADER = /^(accept(-\w+)?|content-(type|length|encoding)|user-agent|range)$/;
const ONE_HOP = ['connection', 'keep-alive', 'transfer-encoding'];

/** `/api=http://localhost:4000` keeps the whole path. A URL with a path of its own puts that in place of `/api`. */
export function parseApiProxy(text: string): ApiProxy {
  const path = text
    .slice(0, text.indexOf('='))
    .trim()
    .replace(/\/\*?$/, '');
  const backend = new URL(text.slice(text.indexOf('=') + 1));
  const start = backend.pathname === '/' ? path : backend.pathname.replace(/\/$/, '');
  return {
    path,
    targetOf: ({ pathname, search }) =>
      `${pathname}/`.startsWith(`${path}/`)
        ? new URL(backend.origin + start + pathname.slice(path.length) + search)
        : undefined,
  };
}

/** Answers as a gateway does: with 502 if the backend does not. `onFailure` is then told why. */
export function forward(
  request: IncomingMessage,
  response: ServerResponse,
  how: Forwarding,
  onFailure: (code: string) => void,
): void {
  const onward = open(request, how, without(request.headers, ONE_HOP));
  onward.on('response', (answer) => {
    response.writeHead(answer.statusCode as number, asOwn(answer.headers, how.to));
    response.flushHeaders();
    pipeline(answer, response, () => {});
  });
  onward.on('error', (error) => {
    if (response.headersSent || response.destroyed) return void response.destroy();
    onFailure(codeOf(error) ?? error.message);
    response.writeHead(502, { 'content-type': 'text/plain' }).end('Bad Gateway');
  });
  response.on('close', () => onward.destroy());
  request.pipe(onward);
}

/** For a WebSocket's handshake, and what follows it. */
export function forwardUpgrade(request: IncomingMessage, socket: Duplex, head: Buffer, how: Forwarding): void {
  const onward = open(request, how, request.headers);
  const headOf = ({ statusCode, statusMessage, rawHeaders }: IncomingMessage) =>
    `HTTP/1.1 ${statusCode} ${statusMessage}\r\n${rawHeaders.map((text, at) => text + (at % 2 ? '\r\n' : ': ')).join('')}\r\n`;
  onward.on('upgrade', (answer, backend, early) => {
    socket.write(Buffer.concat([Buffer.from(headOf(answer), 'latin1'), early]));
    backend.write(head);
    pipeline(socket, backend, socket, () => backend.destroy());
  });
  onward.on('response', (answer) => socket.end(headOf(answer), 'latin1'));
  onward.on('error', () => socket.destroy());
  socket.on('close', () => onward.destroy());
  onward.end();
}

function open(
  { method }: IncomingMessage,
  { to, isTrusted, insecure, secureContext }: Forwarding,
  given: IncomingHttpHeaders,
) {
  const kept = Object.entries(given).filter(([name]) => name !== 'host' && (isTrusted || HARMLESS_HEADER.test(name)));
  const options = { method, headers: Object.fromEntries(kept), rejectUnauthorized: !insecure, secureContext };
  return (to.protocol === 'https:' ? requestHttps : requestHttp)(to, { ...options, ...AS_BROWSERS });
}

/** The browser is talking to the build's server, so the backend's redirects and cookies must name that. */
function asOwn(headers: IncomingHttpHeaders, { origin }: URL): IncomingHttpHeaders {
  const own = without(headers, ONE_HOP);
  if (own.location?.startsWith(`${origin}/`)) own.location = own.location.slice(origin.length).replace(/^\/+/, '/');
  if (own['set-cookie']) own['set-cookie'] = own['set-cookie'].map((cookie) => cookie.replace(/;\s*domain=[^;]*/i, ''));
  return own;
}

function without(headers: IncomingHttpHeaders, names: string[]): IncomingHttpHeaders {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !names.includes(name)));
}
