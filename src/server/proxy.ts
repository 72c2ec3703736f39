import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse, STATUS_CODES, request as send } from 'node:http';
import { type AddressInfo, connect, type Socket } from 'node:net';
import { type Duplex, pipeline } from 'node:stream';
import { codeOf } from '../errors.js';
import { MAX_HEADER_BYTES } from '../model/limits.js';
import { proxyStatus } from '../visit/http/proxy-status.js';
import { PRIVATE_ADDRESS, reachableAddresses, withoutBrackets } from './addresses.js';

/** These describe one connection, and do not pass from one to the next. */
const HOP_HEADER = /^(connection|keep-alive|upgrade|proxy-.*)$/i;

/**
 * The only way out for the browser and the HTTP client of a guarded crawl. It resolves each name once and connects to
 * the addresses that it checked, so a name cannot change its address in between.
 */
export async function startProxy(allowed: readonly string[]): Promise<{ url: string; close(): void }> {
  const server = createServer({ maxHeaderSize: MAX_HEADER_BYTES, keepAliveTimeout: 0 }, (request, response) =>
    forward(request, response, allowed).catch((error) => {
      if (response.headersSent) return void response.destroy();
      const { status, code } = failureOf(error);
      response.writeHead(status, { 'content-type': 'text/plain', 'proxy-status': proxyStatus(code) }).end(code);
    }),
  );
  server.on('connect', (request, client, head) =>
    tunnel(request, client, head, allowed).catch((error) => {
      const { status, code } = failureOf(error);
      client.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nproxy-status: ${proxyStatus(code)}\r\n\r\n`);
    }),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, close: () => void server.close() };
}

async function forward(request: IncomingMessage, response: ServerResponse, allowed: readonly string[]): Promise<void> {
  const url = new URL(request.url as string);
  const socket = await dial(url, allowed, response);
  const onward = send({
    createConnection: () => socket,
    method: request.method,
    path: url.pathname + url.search,
    headers: endToEnd(request),
    maxHeaderSize: MAX_HEADER_BYTES,
  });
  // A failure after the head has arrived also ends the answer's stream, and with it the response.
  request.pipe(onward.on('error', () => {}));
  const [answer] = (await once(onward, 'response')) as [IncomingMessage];
  response.writeHead(answer.statusCode as number, endToEnd(answer)).flushHeaders();
  pipeline(answer, response, () => {});
}

async function tunnel({ url }: IncomingMessage, client: Duplex, head: Buffer, allowed: readonly string[]) {
  client.on('error', () => {});
  const socket = await dial(new URL(`http://${url}`), allowed, client);
  client.write('HTTP/1.1 200 OK\r\n\r\n');
  socket.write(head);
  pipeline(client, socket, client, () => {});
}

/** The connection lasts no longer than the `client` that asked for it. */
async function dial(url: URL, allowed: readonly string[], client: Duplex | ServerResponse): Promise<Socket> {
  const left = new AbortController();
  client.once('close', () => left.abort());
  const addresses = await reachableAddresses(url, allowed);
  const socket = connect({
    host: withoutBrackets(url.hostname),
    port: Number(url.port || 80),
    lookup: (_name, _options, callback) => process.nextTick(callback, null, addresses),
    autoSelectFamily: true,
    noDelay: true,
    signal: left.signal,
  }).on('error', () => {});
  await once(socket, 'connect');
  return socket;
}

function endToEnd({ rawHeaders }: IncomingMessage): string[] {
  return rawHeaders.filter((_, index) => !HOP_HEADER.test(rawHeaders[index - (index % 2)] as string));
}

function failureOf(error: unknown): { status: number; code: string } {
  const code = codeOf(error) ?? 'ECONNRESET';
  return { status: code === PRIVATE_ADDRESS ? 403 : 502, code };
}
