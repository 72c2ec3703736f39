import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { loadAccess } from '../../src/visit/access.js';
import { HttpClient, type HttpSettings } from '../../src/visit/http/client.js';
import type { RequestPolicy } from '../../src/visit/visitor.js';
import { test as base } from './test.js';

export { expect } from './test.js';

export const ALLOW_ALL: RequestPolicy = { refuse: async () => undefined, pace: async () => {} };

/** A body that arrives in pieces of `size` bytes. */
export async function* chunks(content: string | Buffer, size = 65_536) {
  const bytes = Buffer.from(content);
  for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
}

interface Fixtures {
  clientWith(settings: Partial<HttpSettings>): HttpClient;
  client: HttpClient;
  /** Writes a file into `dir` and returns its path. */
  file(name: string, content: string | Buffer): Promise<string>;
}

export const test = base.extend<Fixtures>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern
  clientWith: async ({}, use) => {
    const access = await loadAccess({ header: [] }, { isTrusted: () => false, startUrls: [] });
    const clients: HttpClient[] = [];
    await use((settings) => {
      const client = new HttpClient({ access, timeoutMs: 20_000, insecure: false, ...settings });
      clients.push(client);
      return client;
    });
    await Promise.all(clients.map((client) => client.close()));
  },
  client: ({ clientWith }, use) => use(clientWith({})),
  file: ({ dir }, use) =>
    use(async (name, content) => {
      await writeFile(join(dir, name), content);
      return join(dir, name);
    }),
});
