import type { ConnectionOptions } from 'node:tls';
import { Agent, buildConnector, type Dispatcher, Pool, ProxyAgent } from 'undici';
import { MAX_HEADER_BYTES } from '../../model/limits.js';
import { type Access, basic } from '../access.js';
import { contextFor } from '../certificates.js';
import { AS_BROWSERS } from '../localhost.js';
import { isSocks, type ProxyServer } from '../proxies.js';
import { lenient } from './lenient-socket.js';
import { tunnelClient } from './proxy-status.js';
import { throughSocks } from './socks.js';

export interface DispatcherSettings {
  access: Pick<Access, 'proxies' | 'privateRoots' | 'hasOwnRoots'>;
  timeoutMs: number;
  insecure: boolean;
  /** Takes the answers that only a browser's parser would, at the price of a connection for each. */
  isLenient?: boolean;
  checkServerIdentity?: ConnectionOptions['checkServerIdentity'];
}

/** The connections of this process: direct or through the right proxy, and with the user's trust. */
export class Dispatchers {
  private readonly byProxy = new Map<ProxyServer | undefined, Dispatcher>();

  constructor(private readonly settings: DispatcherSettings) {}

  for(url: URL): Dispatcher {
    const proxy = this.settings.access.proxies.proxyFor(url);
    const dispatcher = this.byProxy.get(proxy) ?? this.create(proxy);
    this.byProxy.set(proxy, dispatcher);
    return dispatcher;
  }

  async close(): Promise<void> {
    await Promise.all([...this.byProxy.values()].map((dispatcher) => dispatcher.destroy()));
  }

  private create(proxy: ProxyServer | undefined): Dispatcher {
    const { access, insecure, timeoutMs, isLenient, checkServerIdentity } = this.settings;
    const trust = {
      rejectUnauthorized: !insecure,
      ...(access.hasOwnRoots && { secureContext: contextFor(access.privateRoots) }),
    };
    const tls = { ...trust, ...(checkServerIdentity && { checkServerIdentity }) };
    const limits = { maxHeaderSize: MAX_HEADER_BYTES, headersTimeout: 0, bodyTimeout: 0 };
    const shared = { ...limits, ...(isLenient && { factory: lenientPool }) };
    if (!proxy) {
      return new Agent({
        ...shared,
        connect: buildConnector({ ...tls, timeout: timeoutMs, ...AS_BROWSERS }),
      });
    }
    const { server: uri, username, password } = proxy;
    if (isSocks(proxy)) {
      return new Agent({
        ...shared,
        connect: throughSocks(proxy, buildConnector({ ...tls, timeout: timeoutMs }), timeoutMs),
      });
    }
    const login = username && { token: basic(`${username}:${password}`) };
    const tunnels = { proxyTunnel: false, clientFactory: tunnelClient };
    return new ProxyAgent({ ...shared, ...tunnels, ...login, uri, requestTls: tls, proxyTls: trust });
  }
}

function lenientPool(origin: string | URL, options: object): Dispatcher {
  const { connect } = options as { connect: buildConnector.connector };
  return new Pool(origin, {
    ...options,
    pipelining: 0,
    connect: (target, done) =>
      connect(target, (error, socket) => (error ? done(error, null) : done(null, lenient(socket)))),
  });
}
