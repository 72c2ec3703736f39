import { decoded } from '../model/url.js';
import type { Options } from '../options/schema.js';
import { secretValues } from './secret-values.js';
import { Secrets } from './secrets.js';
import { readStorageState, type StorageState } from './storage-state.js';

/** What lets the crawl in. All of it is secret. */
export interface Access {
  /** The headers to add to a request: none unless its origin is crawled. Names are in lower case. */
  headersFor(url: URL): Record<string, string>;
  isTrusted(url: URL): boolean;
  hasHeaders: boolean;
  secrets: Secrets;
  storageState?: StorageState;
  proxy?: { server: string; username?: string; password?: string };
}

export type AccessOptions = Pick<Options, 'header' | 'basicAuth' | 'storageState' | 'proxy'>;

export interface Trust {
  /** Whether the URL's origin is one that the user asked to crawl. */
  isTrusted(url: URL): boolean;
  /** Start URLs as typed. Their user info serves as basic credentials for their own host. */
  startUrls: readonly URL[];
}

/** Whether the crawl is given anything to sign in with. */
export function signsIn({ header, basicAuth, storageState }: AccessOptions, startUrls: readonly URL[]): boolean {
  return header.length > 0 || (basicAuth ?? storageState) !== undefined || startUrls.some(hasLogin);
}

export async function loadAccess(options: AccessOptions, { isTrusted, startUrls }: Trust): Promise<Access> {
  const headers = parseHeaders(options.header);
  if (options.basicAuth) headers.authorization = basic(options.basicAuth);
  const logins = new Map(startUrls.filter(hasLogin).map((url) => [url.host, basic(loginOf(url))]));
  const proxy = options.proxy === undefined ? undefined : new URL(options.proxy);
  const storageState = options.storageState === undefined ? undefined : await readStorageState(options.storageState);
  const allLogins = [...startUrls, ...(proxy ? [proxy] : [])].filter(hasLogin).map(loginOf);
  return {
    headersFor(url) {
      if (!isTrusted(url)) return {};
      const authorization = logins.get(url.host);
      return authorization ? { ...headers, authorization } : headers;
    },
    isTrusted,
    hasHeaders: Object.keys(headers).length + logins.size > 0,
    secrets: new Secrets(secretValues({ headers, logins: allLogins, storageState }), startUrls),
    storageState,
    proxy: proxy && splitProxy(proxy),
  };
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

function splitProxy({ origin, username, password }: URL): Access['proxy'] {
  return username ? { server: origin, username: decoded(username), password: decoded(password) } : { server: origin };
}
