import { once } from 'node:events';
import { createServer, request as send } from 'node:http';
import { type AddressInfo, connect } from 'node:net';
import { pipeline } from 'node:stream';
import { AS_BROWSERS } from '../../localhost.js';

export interface BlockingProxy {
  url: string;
  close(): void;
}

/**
 * The proxy of `--external block`. It stops what interception cannot see: sockets, workers and preconnects.
 * A tab reaches its own site directly, so only the requests between two crawled sites are passed on.
 */
export async function startBlockingProxy(isOwn: (url: URL) => boolean): Promise<BlockingProxy> {
  const allowed = (address: string): URL | undefined =>
    URL.canParse(address) && isOwn(new URL(address)) ? new URL(address) : undefined;
  const server = createServer((request, response) => {
    const url = allowed(request.url ?? '');
    if (url?.protocol !== 'http:') return response.destroy();
    const onward = send(url, { method: request.method, headers: request.headers, ...AS_BROWSERS }, (answer) => {
      pipeline(answer, response.writeHead(answer.statusCode as number, answer.rawHeaders), () => {});
    });
    return request.pipe(onward.on('error', () => response.destroy()));
  });
  server.on('connect', ({ url: authority }, socket) => {
    const url = allowed(`http://${authority}`);
    if (!url) return socket.destroy();
    const onward = connect({
      port: Number(url.port || 80),
      host: url.hostname.replace(/^\[|\]$/g, ''),
      ...AS_BROWSERS,
    });
    onward.once('connect', () => socket.write('HTTP/1.1 200 OK\r\n\r\n'));
    return pipeline(socket, onward, socket, () => {});
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, close: () => server.close() };
}
