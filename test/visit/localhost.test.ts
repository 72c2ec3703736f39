import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { article } from '../../fixtures/html.js';
import { crawled, expect, test } from '../crawl/support.js';

for (const address of ['::1', '127.0.0.1']) {
  test(`localhost is reached where the server listens on ${address} alone`, async ({ crawlHttp }) => {
    const server = createServer((_, response) => response.setHeader('content-type', 'text/html').end(article('Home')));
    const isUp = await once(server.listen(0, address), 'listening').catch(() => false);
    test.skip(!isUp, 'This machine has no IPv6.');
    const { port } = server.address() as AddressInfo;
    try {
      for (const host of ['localhost', 'shop.localhost']) {
        expect(crawled(await crawlHttp(`http://${host}:${port}/`, { sitemap: false }))).toEqual(['/']);
      }
    } finally {
      server.close();
    }
    await expect(crawlHttp(`http://localhost:${port}/`, { retries: 0 })).rejects.toThrow('the connection was refused');
  });
}
