import { isUtf8 } from 'node:buffer';
import { domainOf, isLoopback } from '../../model/party.js';
import { isUnder } from '../../model/patterns.js';
import type { StorageState } from '../storage-state.js';

/** As Playwright has it: a domain that starts with a dot covers its subdomains, and -1 is no expiry. */
export type Cookie = StorageState['cookies'][number];

const SAME_SITE: Record<string, Cookie['sameSite']> = { strict: 'Strict', none: 'None' };

export function keyOf({ name, domain, path, partitionKey }: Cookie): string {
  return [name, domain, path, partitionKey ?? ''].join('\n');
}

/** Cookies in a form that both the browser and the HTTP client can use. */
export class CookieJar {
  readonly cookies = new Map<string, Cookie>();

  /** Returns the cookie that it replaces. */
  put(cookie: Cookie): Cookie | undefined {
    const before = this.cookies.get(keyOf(cookie));
    if (hasExpired(cookie)) this.cookies.delete(keyOf(cookie));
    else this.cookies.set(keyOf(cookie), cookie);
    return before;
  }

  cookiesFor(url: URL): Cookie[] {
    const isSecure = url.protocol === 'https:' || isLoopback(url.hostname);
    return [...this.cookies.values()]
      .filter((cookie) => covers(cookie.domain, url.hostname) && isUnder(url.pathname, cookie.path))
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

/** The cookies that a response to `url` may set. Most crawls meet none, so the parser is loaded on demand. */
export async function parseCookies(url: URL, setCookie: string | string[] | undefined): Promise<Cookie[]> {
  if (setCookie === undefined) return [];
  const { Cookie: Parsed, defaultPath } = await import('tough-cookie');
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
    return { name, value, ...scope, expires, secure, httpOnly, ...(!isUtf8(bytes) && { isLatin1: true }) };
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
  return domain.startsWith('.') ? `.${hostname}`.endsWith(domain) : domain === hostname;
}

function hasExpired({ expires }: Cookie): boolean {
  return expires > 0 && expires * 1000 <= Date.now();
}
