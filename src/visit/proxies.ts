import { BlockList, isIP } from 'node:net';
import { InputError } from '../errors.js';
import { isLoopback } from '../model/url/party.js';
import { decoded } from '../model/url/url.js';

export interface ProxyServer {
  server: string;
  username?: string;
  password?: string;
}

/** Which proxy each request takes. The browser and the HTTP client both go by this. */
export interface Proxies {
  http?: ProxyServer;
  https?: ProxyServer;
  /** What is reached directly, in Chromium's notation. */
  bypass: string[];
  proxyFor(url: URL): ProxyServer | undefined;
}

interface Exception {
  rules: string[];
  covers(url: URL): boolean;
}

/** `--proxy` takes every request but those to `ownServers`, which this run has started. */
export function givenProxy(address: string, ownServers: readonly URL[]): Proxies {
  const proxy = serverOf(new URL(address));
  const hosts = ownServers.map(({ host }) => host);
  // Later rules win, so loopback is first made to go through the proxy like any other host.
  const bypass = ['<-loopback>', ...hosts];
  return { http: proxy, https: proxy, bypass, proxyFor: ({ host }) => (hosts.includes(host) ? undefined : proxy) };
}

/** As curl reads the variables, except that loopback is always reached directly, as in a browser. */
export function environmentProxies(env: NodeJS.ProcessEnv, startUrls: readonly URL[]): Proxies {
  const read = (name: string): string | undefined => (env[name] || env[name.toUpperCase()])?.trim() || undefined;
  const exceptions = (read('no_proxy') ?? '').split(/[\s,]+/).flatMap(exceptionOf);
  const isDirect = (url: URL): boolean => isLoopback(url.hostname) || exceptions.some(({ covers }) => covers(url));
  const [http, https] = ['http', 'https'].map((scheme) => {
    const name = read(`${scheme}_proxy`) ? `${scheme}_proxy` : 'all_proxy';
    const address = read(name)?.replace(/^(?!\w+:\/\/)/, 'http://');
    if (address === undefined) return undefined;
    if (/^(https?|socks(5h?)?):/i.test(address) && URL.canParse(address)) return serverOf(new URL(address));
    if (!startUrls.some((url) => url.protocol === `${scheme}:` && !isDirect(url))) return undefined;
    throw new InputError(
      `${name.toUpperCase()} must look like http://host:port or socks5://host:port. Correct it, or unset it.`,
    );
  });
  return {
    http,
    https,
    bypass: exceptions.flatMap(({ rules }) => rules),
    proxyFor: (url) =>
      (http ?? https) && !isDirect(url) ? (/^(https|wss):/.test(url.protocol) ? https : http) : undefined,
  };
}

export function isSocks({ server }: ProxyServer): boolean {
  return server.startsWith('socks');
}

function serverOf({ protocol, host, username, password }: URL): ProxyServer {
  const server = `${protocol.replace(/^socks\w*/, 'socks5')}//${host}`;
  return username ? { server, username: decoded(username), password: decoded(password) } : { server };
}

/** One entry of NO_PROXY: everything, a range, an address, or a name with its subdomains. The last two may have a port. */
function exceptionOf(entry: string): Exception[] {
  if (entry === '*') return [{ rules: ['*'], covers: () => true }];
  const [, network = '', bits] = /^\[?([^\]]+)\]?\/(\d+)$/.exec(entry) ?? [];
  if (isIP(network) !== 0)
    return Number(bits) <= (isIP(network) === 4 ? 32 : 128) ? [rangeOf(network, Number(bits))] : [];
  const bracketed = isIP(entry) === 6 ? `[${entry}]` : entry.toLowerCase();
  const [, name, port] = /^(?:\*?\.)?([\w.-]+|\[[\da-f:]+\])(?::(\d+))?$/i.exec(bracketed) ?? [];
  if (!name) return [];
  const rule = port ? `${name}:${port}` : name;
  const hasPort = (url: URL): boolean => !port || port === (url.port || (/s:$/.test(url.protocol) ? '443' : '80'));
  const rules = name.startsWith('[') ? [rule] : [rule, `*.${rule}`];
  return [{ rules, covers: (url) => `.${url.hostname}`.endsWith(`.${name}`) && hasPort(url) }];
}

function rangeOf(network: string, bits: number): Exception {
  const familyOf = (address: string) => (isIP(address) === 6 ? 'ipv6' : 'ipv4');
  const range = new BlockList();
  range.addSubnet(network, bits, familyOf(network));
  const has = (address: string): boolean => isIP(address) !== 0 && range.check(address, familyOf(address));
  return { rules: [`${network}/${bits}`], covers: ({ hostname }) => has(hostname.replace(/^\[|\]$/g, '')) };
}
