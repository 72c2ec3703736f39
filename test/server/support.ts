import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { request } from 'undici';
import { article } from '../../fixtures/html.js';
import { test as base } from '../support/browser.js';
import { CLI, cleanEnv } from '../support/test.js';

export { expect } from '../support/test.js';

export const HTTP_ONLY = { render: false, retries: 0 };

/** A site whose crawl finds one broken link, and then waits for /slow until `release` is called. */
export function stallingSite() {
  let release = () => {};
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  const routes = {
    '/': article('Home', '<a href="/gone">Gone</a> <a href="/slow">Slow</a>'),
    '/slow': () => released.then(() => article('Slow')),
  };
  return { routes, release, options: { ...HTTP_ONLY, timeoutMs: 100_000 } };
}

function clientOf(origin: string, token?: string) {
  const send = (method, path, { json = undefined, body = undefined, headers = {}, signal = undefined } = {}) =>
    request(origin + path, {
      method,
      body: body ?? JSON.stringify(json),
      headers: { 'content-type': 'application/json', authorization: token && `Bearer ${token}`, ...headers },
      signal,
    });
  async function call(method, path, options?) {
    const { statusCode: status, headers, body } = await send(method, path, options);
    const bytes = Buffer.from(await body.arrayBuffer());
    const isJson = String(headers['content-type']).startsWith('application/json');
    return { status, headers, bytes, body: isJson ? JSON.parse(bytes.toString()) : bytes.toString() };
  }
  /** Reads a crawl's events up to the first one named `last`. */
  async function events(id, last = 'end') {
    const { body } = await send('GET', `/api/crawl/${id}/events`);
    const seen = [];
    let name = '';
    for await (const line of createInterface(body).on('error', () => {})) {
      if (line.startsWith('event: ')) name = line.slice('event: '.length);
      if (!line.startsWith('data: ')) continue;
      seen.push({ name, data: JSON.parse(line.slice('data: '.length)) });
      if (name === last) break;
    }
    body.on('error', () => {}).destroy();
    return seen;
  }
  const start = async (url, options) => (await call('POST', '/api/crawl/start', { json: { url, options } })).body.jobId;
  return {
    origin,
    call,
    events,
    start,
    get: async (path) => (await call('GET', path)).body,
    crawl: async (url, options) => (await events(await start(url, options))).at(-1).data,
  };
}

type Api = ReturnType<typeof clientOf> & {
  pid: number;
  stop(signal?: NodeJS.Signals): Promise<{ code: number; stderr: string }>;
};

export const test = base.extend<{ startApi(flags?: string[], env?: NodeJS.ProcessEnv): Promise<Api> }>({
  startApi: async ({ dir }, use) => {
    const servers: Api[] = [];
    await use(async (flags = [], env = {}) => {
      const args = [CLI, 'serve', '--data', join(dir, 'data'), ...flags];
      const child = spawn(process.execPath, args, { cwd: dir, env: cleanEnv({ PORT: '0', ...env }) });
      const ended = Promise.all([text(child.stderr), once(child, 'close')]).then(([stderr, [code]]) => ({
        code,
        stderr,
      }));
      const greeting = await Promise.race([once(child.stdout, 'data').then(String), ended]);
      if (typeof greeting !== 'string') throw new Error(greeting.stderr);
      const stop = (signal: NodeJS.Signals = 'SIGTERM') => {
        child.kill(signal);
        return ended;
      };
      servers.push({ ...clientOf(/http:\S+/.exec(greeting)[0], env.RENDERCRAWL_TOKEN), pid: child.pid, stop });
      return servers.at(-1);
    });
    await Promise.all(servers.map((server) => server.stop()));
  },
});
