import type { Access } from '../access.js';
import { CookieJar, parseCookies } from '../session/cookie-jar.js';
import { DOCUMENTS } from '../session/rotation.js';

/** The cookies of one request. `end` must be called, with the answer's Set-Cookie if there was one. */
export interface CookieExchange {
  header: string;
  end(setCookie?: string | string[]): Promise<void>;
}

/**
 * The cookies of one redirect chain. One that starts on the crawled site has the session's, each on its own host. The
 * check of a link to another site has only those that it collects on the way.
 */
export function cookiesOfChain({ session, isTrusted }: Access, start: URL): (url: URL) => Promise<CookieExchange> {
  const collected = new CookieJar();
  let hasSession = isTrusted(start);
  return async (url) => {
    hasSession ||= isTrusted(url);
    session.prepareFor(url);
    if (!hasSession || session.withholdsCookiesFrom(url)) {
      return {
        header: collected.headerFor(url),
        async end(setCookie) {
          for (const cookie of parseCookies(url, setCookie)) collected.put(cookie);
        },
      };
    }
    await session.settled();
    const endTurn = await session.rotation.beginRequest(DOCUMENTS);
    const { signIns } = session;
    return {
      header: session.jar.headerFor(url),
      async end(setCookie) {
        const cookies = session.signIns === signIns ? parseCookies(url, setCookie) : [];
        // Files seldom set cookies, so their silence says nothing about the pages.
        if (cookies.length > 0)
          session.rotation.noteAnswer(DOCUMENTS, cookies.filter((one) => session.keep(one)).length > 0);
        endTurn?.();
      },
    };
  };
}
