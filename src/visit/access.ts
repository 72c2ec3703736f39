import { InputError } from '../errors.js';
import { isLoopback } from '../model/url/party.js';
import { type UrlTest, urlMatcher } from '../model/url/patterns.js';
import { decoded } from '../model/url/url.js';
import type { Options } from '../options/schema.js';
import { type Blocking, blockingOf } from './blocking.js';
import { readPrivateRoots } from './certificates.js';
import { environmentProxies, givenProxy, isSocks, type Proxies, type ProxyServer } from './proxies.js';
import { secretValues } from './secret-values.js';
import { Secrets } from './secrets.js';
import { Creations } from './session/creations.js';
import { Session } from './session/session.js';
import { readStorageState, type StorageState } from './storage-state.js';

/** What lets the crawl in, and the way there. Much of it is secret. */
export interface Access {
  /** The user's headers for a request: none unless its origin is crawled. Names are in lower case. */
  headersFor(url: URL): Record<string, string>;
  isTrusted(url: URL): boolean;
  hasHeaders: boolean;
  /** There are others than Cookie, whose cookies are in the session. */
  addsHeaders: boolean;
  secrets: Secrets;
  /** As the crawl was given it; empty with --login alone. */
  storageState?: StorageState;
  session: Session;
  creations: Creations;
  blocking: Blocking;
  startOrigins: string[];
  /** That of --proxy. */
  proxy?: ProxyServer;
  proxies: Proxies;
  /** The site itself is reached through a proxy. */
  isProxied: boolean;
  /** In PEM. */
  privateRoots: string[];
  /** Some of them are from --ca-cert, which Node.js does not know of. */
  hasOwnRoots: boolean;
}

export type AccessOptions = Pick<Options, 'header' | 'basicAuth' | 'storageState' | 'login' | 'proxy' | 'caCert'> &
  Partial<Pick<Options, 'allow' | 'block' | 'render'>>;

export interface Trust {
  /** Whether the URL's origin is one that the user asked to crawl. */
  isTrusted: UrlTest;
  /** Whether it is no third party's. */
  isOwn?: UrlTest;
  /** Start URLs as typed. Their user info serves as basic credentials for their own host. */
  startUrls: readonly URL[];
  /** This run has started their servers. */
  isServedHere?: boolean;
}

/** They belong to the connection, and no client lets its user set them. */
const CONNECTION_HEADER =
  /^(content-length|cookie2|expect|keep-alive|set-cookie|te|trailer|transfer-encoding|upgrade)$/;

/** Whether the crawl is given anything to sign in with. */
export function signsIn({ header, basicAuth, storageState, login }: AccessOptions, startUrls: readonly URL[]): boolean {
  return header.length > 0 || (basicAuth ?? storageState ?? login) !== undefined || startUrls.some(hasLogin);
}

export async function loadAccess(options: AccessOptions, trust: Trust): Promise<Access> {
  const { isTrusted, startUrls, isOwn = isTrusted } = trust;
  const headers = parseHeaders(options.header);
  for (const [name, value] of Object.entries(headers)) requireSendable(name, value, options.render !== false);
  if (options.basicAuth) headers.authorization = basic(options.basicAuth);
  const logins = new Map(startUrls.filter(hasLogin).map((url) => [url.host, basic(loginOf(url))]));
  const ownServers = trust.isServedHere ? startUrls.filter(({ hostname }) => isLoopback(hostname)) : [];
  const proxies = options.proxy ? givenProxy(options.proxy, ownServers) : environmentProxies(process.env, startUrls);
  const toSite = startUrls.flatMap((url) => proxies.proxyFor(url) ?? []);
  if (options.render !== false && toSite.some((proxy) => isSocks(proxy) && proxy.username)) {
    throw new InputError(
      'The browser cannot give a SOCKS proxy a password. Use one that needs none, or add --no-render.',
    );
  }
  const proxyLogins = [proxies.http, proxies.https].flatMap((proxy) =>
    proxy?.username ? `${proxy.username}:${proxy.password}` : [],
  );
  const saved = options.storageState === undefined ? undefined : await readStorageState(options.storageState);
  const allLogins = [...startUrls.filter(hasLogin).map(loginOf), ...proxyLogins];
  const secrets = new Secrets(secretValues({ headers, logins: allLogins }), startUrls);
  const isSignedIn = signsIn(options, startUrls);
  const session = new Session({ isSignedIn, cookieHeader: headers.cookie, isTrusted, secrets });
  for (const url of startUrls) session.prepareFor(url);
  if (saved) session.signIn(saved);
  const isAllowed = urlMatcher(options.allow ?? []);
  return {
    headersFor(url) {
      if (!isTrusted(url)) return {};
      const authorization = logins.get(url.host);
      return authorization ? { ...headers, authorization } : headers;
    },
    isTrusted,
    hasHeaders: Object.keys(headers).length + logins.size > 0,
    addsHeaders: logins.size > 0 || Object.keys(headers).some((name) => name !== 'cookie'),
    secrets,
    storageState: saved ?? (options.login === undefined ? undefined : { cookies: [], origins: [] }),
    session,
    creations: new Creations((url) => isSignedIn && isOwn(url) && !isAllowed(url)),
    blocking: blockingOf(options.block ?? [], isOwn),
    startOrigins: [...new Set(startUrls.map(({ origin }) => origin))],
    proxy: options.proxy ? proxies.http : undefined,
    proxies,
    isProxied: options.proxy !== undefined || toSite.length > 0,
    privateRoots: await readPrivateRoots(options.caCert),
    hasOwnRoots: options.caCert !== undefined,
  };
}

function requireSendable(name: string, value: string, usesBrowser: boolean): void {
  const refuse = (reason: string): never => {
    throw new InputError(`--header cannot set "${name}": ${reason}`);
  };
  if (name.startsWith('proxy-'))
    refuse('it would go to the site. Put the user and password into --proxy, as in http://user:password@host:port.');
  if (name === 'host' && usesBrowser)
    refuse('a browser takes it from the URL. Crawl the site by that name, or add --no-render.');
  if (CONNECTION_HEADER.test(name) || (name === 'connection' && !/^(keep-alive|close)$/i.test(value))) {
    refuse('it belongs to the connection, which the browser manages. Leave it out.');
  }
}

export function basic(credentials: string): string {
  return `Basic ${Buffer.from(credentials).toString('base64')}`;
}

function hasLogin({ username, password }: URL): boolean {
  return username !== '' || password !== '';
}

function loginOf({ username, password }: URL): string {
  return `${decoded(username)}:${decoded(password)}`;
}

/** The values of a name that is given twice are joined, as HTTP does. */
function parseHeaders(lines: string[]): Record<string, string> {
  const headers = new Map<string, string>();
  for (const line of lines) {
    const colon = line.indexOf(':');
    const name = line.slice(0, colon).trim().toLowerCase();
    const earlier = headers.has(name) ? headers.get(name) + (name === 'cookie' ? '; ' : ', ') : '';
    headers.set(name, earlier + line.slice(colon + 1).trim());
  }
  return Object.fromEntries(headers);
}
