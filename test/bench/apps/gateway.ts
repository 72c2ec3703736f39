import { once } from 'node:events';
import { createServer, type IncomingMessage, request } from 'node:http';
import { connect } from 'node:net';
import { pipeline } from 'node:stream';
import { APP_PORT, type Fault, ORIGIN } from './app.js';

/** Stands between visitors and the application, and answers in its place where `faults()` says so. */
export async function openGateway(faults: () => Fault[]): Promise<void> {
  const answerTo = ({ url = '', headers }: IncomingMessage) =>
    faults().find((fault) => fault.url.test(url) && (fault.page?.test(headers.referer ?? '') ?? true))?.answer;

  const server = createServer((incoming, outgoing) => {
    const answer = answerTo(incoming);
    if (answer === 'reset') incoming.socket.resetAndDestroy();
    else if (typeof answer === 'object')
      outgoing.writeHead(answer.status, { 'content-type': answer.type }).end(answer.body);
    if (answer) return;
    const { method, url: path, headers } = incoming;
    const passedOn = request({ host: '127.0.0.1', port: APP_PORT, method, path, headers }, (response) => {
      // A page would not meet its fault if the browser had kept another page's answer.
      const isFaultyElsewhere = faults().some((fault) => fault.url.test(path ?? ''));
      const noStore = isFaultyElsewhere ? ['cache-control', 'no-store'] : [];
      outgoing.writeHead(response.statusCode as number, [...response.rawHeaders, ...noStore]);
      outgoing.flushHeaders();
      pipeline(response, outgoing, () => {});
    });
    passedOn.on('error', () => outgoing.destroy());
    pipeline(incoming, passedOn, () => {});
  });

  server.on('upgrade', (incoming: IncomingMessage, visitor) => {
    const answer = answerTo(incoming);
    if (answer === 'silence') return visitor.on('error', () => {});
    if (answer) return visitor.destroy();
    const app = connect(APP_PORT, '127.0.0.1');
    const lines = incoming.rawHeaders.map((part, index) => part + (index % 2 === 0 ? ': ' : '\r\n'));
    app.write(`GET ${incoming.url} HTTP/1.1\r\n${lines.join('')}\r\n`);
    pipeline(visitor, app, visitor, () => {});
  });

  const { hostname, port } = new URL(ORIGIN);
  await once(server.listen(Number(port), hostname), 'listening');
}
