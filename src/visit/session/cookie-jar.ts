import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import { domainOf, isLoopback } from '../../model/url/party.js';
import type { StorageState } from '../storage-state.js';

/** As Playwright has it: a domain that starts with a dot covers its subdomains, and -1 is no expiry. */
export type Cookie = StorageState['cookies'][number];

const SAME_SITE: Record<string, Cookie['sameSite']> = { strict: 'Strict', none: 'None' };

/** Most crawls meet no cookie, so the library is loaded on demand. */
let library: typeof import('tough-cookie') | undefined;

function toughCookie(): NonNullable<typeof library> {
  library ??= createRequire(import.meta.url)('tough-cookie');
  return library as NonNullable<typeof library>;
}

export function keyOf({ name, domain, path, partitionKey }: Cookie): string {
  return [name, domain, path, partitionKey ?? ''].join('\n');
}

/** Cookies in a form that both the browser and the HTTP client can use. */
export class CookieJar {
  readonly cookies = new Map<string, Cookie>();

  /** Returns the cookie that it replaces. */
  put(given: Cookie): Cookie | undefined {
    const cookie = given.isPartitioned ? this.inItsPartition(given) : given;
    // A Cookie header or a saved state may have lost its partition, so that the browser would keep both.
    const twin =
      cookie.partitionKey && !hasExpired(cookie) ? this.cookies.get(keyOf({ ...cookie, partitionKey: '' })) : undefined;
    const before = this.cookies.get(keyOf(cookie)) ?? twin;
    if (twin) this.cookies.delete(keyOf(twin));
    if (hasExpired(cookie)) this.cookies.delete(keyOf(cookie));
    else this.cookies.set(keyOf(cookie), cookie);
    return before;
  }

  /** Set-Cookie says that there is a partition, and only the cookie that it renews says which. */
  private inItsPartition({ isPartitioned: _, ...cookie }: Cookie): Cookie {
    const renewed = [...this.cookies.values()].find(
      (one) => one.partitionKey && keyOf(one) === keyOf({ ...cookie, partitionKey: one.partitionKey }),
    );
    return { ...renewed, isLatin1: undefined, ...cookie };
  }

  cookiesFor(url: URL): Cookie[] {
    const isSecure = url.protocol === 'https:' || isLoopback(url.hostname);
    return [...this.cookies.values()]
      .filter((cookie) => covers(cookie.domain, url.hostname) && toughCookie().pathMatch(url.pathname, cookie.path))
      .filter((cookie) => (isSecure || !cookie.secure) && !hasExpired(cookie))
      .sort((a, b) => b.path.length - a.path.length);
  }

  /** One character for each byte. A browser sends UTF-8. */
  headerFor(url: URL): string {
    const pairs = this.cookiesFor(url).map(({ name, value, isLatin1 }) => {
      const pair = name === '' ? value : `${name}=${value}`;
      return isLatin1 ? pair : Buffer.from(pair).toString('latin1');
    });
    return pairs.join('; ');
  }
}

/** The cookies that a response to `url` may set. */
export function parseCookies(url: URL, setCookie: string | string[] | undefined): Cookie[] {
  if (setCookie === undefined) return [];
  const { Cookie: Parsed, defaultPath } = toughCookie();
  return [setCookie].flat().flatMap((line) => {
    const bytes = Buffer.from(line, 'latin1');
    const parsed = Parsed.parse(isUtf8(bytes) ? bytes.toString() : line, { loose: true });
    if (!parsed) return [];
    const { key: name, value, path, secure, httpOnly, sameSite = '' } = parsed;
    const site = domainOf(url.hostname);
    const isHostOnly = !parsed.domain || (parsed.domain === url.hostname && /^[\d.]+$|^[^.]+$/.test(site));
    const domain = isHostOnly ? url.hostname : `.${parsed.domain}`;
    if (!covers(domain, url.hostname) || !covers(`.${site}`, domain.replace(/^\./, ''))) return [];
    const endsAt = parsed.expiryTime(new Date()) ?? Infinity;
    const expires = endsAt === Infinity ? -1 : Math.max(1, endsAt / 1000);
    const scope = { domain, path: path ?? defaultPath(url.pathname), sameSite: SAME_SITE[sameSite] ?? 'Lax' };
    const isPartitioned = parsed.extensions?.some((attribute) => /^partitioned$/i.test(attribute.trim()));
    return {
      name,
      value,
      ...scope,
      expires,
      secure,
      httpOnly,
      ...(isPartitioned && { isPartitioned }),
      ...(!isUtf8(bytes) && { isLatin1: true }),
    };
  });
}

/** The cookies of a Cookie header, for the whole of one host. */
export function cookiesOfHeader(header: string, domain: string): Cookie[] {
  return header
    .split(';')
    .filter((pair) => pair.trim() !== '')
    .map((pair) => {
      const equals = pair.indexOf('=');
      const name = pair.slice(0, Math.max(equals, 0)).trim();
      const secure = /^__(host|secure)-/i.test(name);
      return {
        name,
        value: pair.slice(equals + 1).trim(),
        domain,
        path: '/',
        expires: -1,
        httpOnly: false,
        secure,
        sameSite: 'Lax',
      };
    });
}

export function covers(domain: string, hostname: string): boolean {
  return domain.startsWith('.')
    ? toughCookie().domainMatch(hostname, domain.slice(1), false) === true
    : domain === hostname;
}

function hasExpired({ expires }: Cookie): boolean {
  return expires > 0 && expires * 1000 <= Date.now();
}
