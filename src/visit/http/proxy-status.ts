// The proxy of `serve` says in a header why it could not connect, so that its answer is not taken for the site's.
import { type Dispatcher, Pool } from 'undici';
import { headerOf } from '../response.js';

export function proxyStatus(code: string): string {
  return `rendercrawl; details="${code}"`;
}

/** Throws what a direct connection would have thrown. */
export function throwIfProxyFailed(headers: Dispatcher.ResponseData['headers']): void {
  const code = /^rendercrawl; details="(\w+)"$/.exec(headerOf(headers, 'proxy-status') ?? '')?.[1];
  if (code) throw Object.assign(new Error(code), { code });
}

/** Opens the tunnels of a ProxyAgent, which by itself keeps nothing of a refusal but its status. */
export function tunnelClient(proxy: URL, options: object): Dispatcher {
  const pool = new Pool(proxy, options);
  const connect = pool.connect.bind(pool);
  return Object.assign(pool, {
    async connect(request: Dispatcher.ConnectOptions) {
      const answer = await connect(request);
      if (answer.statusCode === 200) return answer;
      answer.socket.on('error', () => {}).destroy();
      throwIfProxyFailed(answer.headers);
      return answer;
    },
  });
}
