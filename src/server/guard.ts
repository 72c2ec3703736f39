import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { withoutBrackets } from './addresses.js';
import { Refusal } from './refusal.js';
import { LOCAL_NAMES, type ServerSettings, urlHostOf } from './settings.js';

/**
 * Who may ask for a route. `private` needs the token, if there is one, and `open` does not. Only what is `embeddable`
 * is given to another site's page, so it must hold no data and have no effect.
 */
export type Audience = 'private' | 'open' | 'embeddable';

export interface Asking {
  method: string;
  headers: IncomingHttpHeaders;
  query: unknown;
}

const EVERY_INTERFACE = ['0.0.0.0', '[::]'];

/** Throws a Refusal unless the request may go on. */
export function admit(request: Asking, audience: Audience, settings: ServerSettings): void {
  const { host = '' } = request.headers;
  if (!isOurHost(host, settings)) {
    throw new Refusal(
      'FORBIDDEN',
      'The Host header names another server. To use that name, add it with --public-name.',
    );
  }
  if (audience !== 'embeddable' && isFromAnotherSite(request.headers, host)) {
    throw new Refusal('FORBIDDEN', "Another site's page may not use this server. Open the server's own address.");
  }
  if (audience === 'private' && settings.token !== undefined && !isSame(tokenIn(request), settings.token)) {
    throw new Refusal('UNAUTHORIZED', 'The token is missing or wrong. Send it as "Authorization: Bearer TOKEN".');
  }
}

/** Another site can point a name of its own at this machine. The port is free, since tunnels and containers map it. */
function isOurHost(header: string, { host, publicName }: ServerSettings): boolean {
  const name = urlHostOf(header.replace(/:\d+$/, ''));
  if (name === undefined) return false;
  if (EVERY_INTERFACE.includes(urlHostOf(host) as string) && isIP(withoutBrackets(name)) !== 0) return true;
  return [...LOCAL_NAMES, host, ...publicName].some((ours) => urlHostOf(ours) === name);
}

/** A browser leaves Origin out of a GET for an image or a script, but not Sec-Fetch-Site. */
function isFromAnotherSite({ origin, 'sec-fetch-site': site = 'none' }: IncomingHttpHeaders, host: string): boolean {
  if (site !== 'none' && site !== 'same-origin') return true;
  return origin !== undefined && !(URL.canParse(origin) && new URL(origin).host === host.toLowerCase());
}

/** Event streams, images and downloads cannot send a header. */
function tokenIn({ method, headers, query }: Asking): string {
  const inQuery = method === 'GET' ? (query as { token?: unknown } | undefined)?.token : undefined;
  return /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1] ?? (typeof inQuery === 'string' ? inQuery : '');
}

function isSame(given: string, token: string): boolean {
  const digest = (text: string) => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(given), digest(token));
}
