import type { CookieJar } from 'tough-cookie';
import type { Access } from '../access.js';
import type { StorageState } from '../storage-state.js';

export interface Cookies {
  headerFor(url: URL): Promise<string>;
  keep(url: URL, setCookie: string | string[] | undefined): Promise<void>;
}

const signedInJars = new WeakMap<StorageState, Promise<CookieJar>>();

/** The cookies of one redirect chain: those it collects on the way, and the user's own for the crawled origins. */
export function createCookies({ storageState, isTrusted }: Access): Cookies {
  let ownJar: Promise<CookieJar> | undefined;

  function jarFor(url: URL): Promise<CookieJar> | undefined {
    if (!storageState || !isTrusted(url)) return ownJar;
    if (!signedInJars.has(storageState)) signedInJars.set(storageState, createJar(storageState.cookies));
    return signedInJars.get(storageState);
  }

  return {
    headerFor: async (url) => (await jarFor(url))?.getCookieString(url.href) ?? '',
    async keep(url, setCookie) {
      if (setCookie === undefined) return;
      ownJar ??= createJar([]);
      const jar = await jarFor(url);
      for (const cookie of [setCookie].flat()) await jar?.setCookie(cookie, url.href, { ignoreError: true });
    },
  };
}

/** Most crawls meet no cookie, so the library is loaded on demand. */
async function createJar(cookies: StorageState['cookies']): Promise<CookieJar> {
  const { Cookie, CookieJar } = await import('tough-cookie');
  const jar = new CookieJar(undefined, { looseMode: true });
  for (const { name, value, domain, path, secure, expires } of cookies) {
    const host = domain.replace(/^\./, '');
    const cookie = new Cookie({ key: name, value, path, secure, domain: host === domain ? null : host });
    if (expires > 0) cookie.expires = new Date(expires * 1000);
    await jar.setCookie(cookie, `https://${host}/`, { ignoreError: true });
  }
  return jar;
}
