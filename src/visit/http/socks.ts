import type { Socket } from 'node:net';
import type { buildConnector } from 'undici';
import { messageOf } from '../../errors.js';
import type { ProxyServer } from '../proxies.js';

const DEFAULT_PORT = 1080;

/** Connects through a SOCKS5 proxy, which also looks the name up, as it does for a browser. `secure` adds TLS. */
export function throughSocks(
  proxy: ProxyServer,
  secure: buildConnector.connector,
  timeoutMs: number,
): buildConnector.connector {
  return (target, done) => {
    const isSecure = target.protocol === 'https:';
    tunnel(proxy, target.hostname, Number(target.port) || (isSecure ? 443 : 80), timeoutMs).then(
      (socket) => (isSecure ? secure({ ...target, httpSocket: socket }, done) : done(null, socket)),
      // The library's own error holds the proxy's password.
      (error) => done(new Error(`the SOCKS proxy gave no connection: ${messageOf(error)}`), null),
    );
  };
}

async function tunnel(
  { server, username, password }: ProxyServer,
  host: string,
  port: number,
  timeout: number,
): Promise<Socket> {
  const { SocksClient } = await import('socks');
  const bare = (name: string): string => name.replace(/^\[|\]$/g, '');
  const address = new URL(server);
  const proxy = {
    type: 5,
    host: bare(address.hostname),
    port: Number(address.port) || DEFAULT_PORT,
    userId: username,
    password,
  } as const;
  const { socket } = await SocksClient.createConnection({
    proxy,
    command: 'connect',
    destination: { host: bare(host), port },
    timeout,
  });
  return socket;
}
