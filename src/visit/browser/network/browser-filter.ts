import type { Browser, CDPSession } from 'playwright';
import type { Dispatchers } from '../../http/dispatchers.js';
import type { BrowserSettings } from '../settings.js';
import type { PrivateHosts } from './private-hosts.js';
import { fulfil, type HeldRequest, relay } from './relay.js';

export interface FilterSettings extends BrowserSettings {
  dispatchers: Dispatchers;
  privateHosts: PrivateHosts;
  /** The keys that the browser was told to accept when it started. */
  pinnedKeys: string[];
}

/**
 * What holds for every request of a browser, also for those of workers and service workers, which no tab sees:
 * --block, the user's headers, a proxy's sign-in, and the hosts that only a private root vouches for.
 */
export async function filterRequests(browser: Browser, settings: FilterSettings): Promise<void> {
  const { access, privateHosts } = settings;
  const logins = [access.proxies.http, access.proxies.https].filter((proxy) => proxy?.username !== undefined);
  const seesAll = access.blocking.isOn || access.addsHeaders || logins.length > 0;
  if (!seesAll && !privateHosts.mayExist) return;
  const cdp = await browser.newBrowserCDPSession();
  // An answer fails when the page has given the request up meanwhile.
  cdp.on('Fetch.requestPaused', ({ requestId, request }) => answer(cdp, requestId, request, settings).catch(() => {}));
  const tried = new Set<string>();
  cdp.on('Fetch.authRequired', ({ requestId, authChallenge: { source, origin } }) => {
    const proxy = logins.find(
      (each) => source === 'Proxy' && new URL(each?.server ?? '').origin === new URL(origin).origin,
    );
    const login = proxy && !tried.has(requestId) && { username: proxy.username, password: proxy.password };
    tried.add(requestId);
    const authChallengeResponse = login
      ? ({ response: 'ProvideCredentials', ...login } as const)
      : ({ response: 'CancelAuth' } as const);
    cdp.send('Fetch.continueWithAuth', { requestId, authChallengeResponse }).catch(() => {});
  });
  const patterns = [seesAll ? {} : { urlPattern: 'https://*' }];
  await cdp.send('Fetch.enable', { patterns, handleAuthRequests: logins.length > 0 });
}

async function answer(
  cdp: CDPSession,
  requestId: string,
  request: HeldRequest,
  settings: FilterSettings,
): Promise<unknown> {
  const { access, options, dispatchers, privateHosts, pinnedKeys } = settings;
  const url = new URL(request.url);
  if (access.blocking.isBlocked(url))
    return cdp.send('Fetch.failRequest', { requestId, errorReason: 'BlockedByClient' });
  const headers = withSecrets(request.headers, access.headersFor(url));
  const isKeptOut = options.external === 'block' && !settings.isOwn(url);
  const key = isKeptOut ? undefined : await privateHosts.keyOf(url);
  if (key !== undefined && !pinnedKeys.includes(key)) {
    const relayed = { ...request, headers: headers ?? request.headers };
    return fulfil(cdp, requestId, await relay(dispatchers, relayed, options.timeout * 1000));
  }
  // The browser adds the cookies that it has when the request leaves.
  const listed =
    headers && Object.entries(headers).flatMap(([name, value]) => (name === 'cookie' ? [] : { name, value }));
  return cdp.send('Fetch.continueRequest', { requestId, headers: listed });
}

/** Undefined if there is nothing to add. The user's cookies are the session's business. */
function withSecrets(
  headers: Record<string, string>,
  { cookie: _, ...secrets }: Record<string, string>,
): Record<string, string> | undefined {
  if (Object.keys(secrets).length === 0) return undefined;
  const own = Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
  // A token that the page itself sends to its API must get through.
  return { ...own, ...secrets, ...(own.authorization !== undefined && { authorization: own.authorization }) };
}
