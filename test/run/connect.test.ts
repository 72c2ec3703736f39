import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { article } from '../../fixtures/html.js';
import { expect, test } from '../support/test.js';

/** On this machine, https is guessed for this port alone. */
const [HOST, PORT] = ['127.0.0.43', 8443];
const answer: RequestListener = ({ url }, response) =>
  response.writeHead(url === '/' ? 200 : 404, { 'content-type': 'text/html' }).end(article('Home'));

test('a host without a scheme falls back to http, but not for a bad certificate', async ({ crawlCli }) => {
  test.skip(process.platform !== 'linux', 'Other systems have few loopback addresses');
  const pem = readFileSync(new URL('../../fixtures/tls/incomplete-chain.pem', import.meta.url));
  const results = [];
  for (const server of [createServer(answer), createSecureServer({ key: pem, cert: pem }, answer)]) {
    await once(server.listen(PORT, HOST), 'listening');
    results.push(await crawlCli(`${HOST}:${PORT}`, '--no-render'));
    server.close().closeAllConnections();
  }
  expect(results).toMatchObject([
    { code: 0, report: { startUrls: [`http://${HOST}:${PORT}/`] } },
    { code: 3, stderr: expect.stringMatching(/https:.*TLS/) },
  ]);
});
