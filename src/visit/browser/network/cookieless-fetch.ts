import { request as apiRequest } from '../setup/playwright.js';
import type { BrowserSettings } from '../tabs/profile.js';

export interface Fetched {
  status: number;
  headers: { name: string; value: string }[];
  body: Buffer;
}

/** They describe the bytes on the wire, and the body is handed over unpacked. */
const WIRE_HEADER = /^(content-(encoding|length)|transfer-encoding)$/i;

/** Whether a request takes one of the user's saved cookies to an origin that is not crawled. */
export function leaksCookie({ access }: BrowserSettings, url: URL, headers: Record<string, string>): boolean {
  if (!access.storageState || access.isTrusted(url)) return false;
  const names = (headers.Cookie ?? headers.cookie)?.split('; ').map((pair) => pair.split('=', 1)[0]) ?? [];
  return access.storageState.cookies.some(({ name }) => names.includes(name));
}

/** A browser sends a host's cookies to all its ports, and cannot be told to leave them out. So this asks in its place. */
export async function fetchWithoutCookies(
  { access, options }: BrowserSettings,
  {
    url,
    method,
    headers,
    postData,
  }: { url: string; method: string; headers: Record<string, string>; postData?: string },
): Promise<Fetched> {
  const client = await apiRequest.newContext({ proxy: access.proxy, ignoreHTTPSErrors: options.insecure });
  try {
    const response = await client.fetch(url, {
      method,
      data: postData,
      headers: Object.fromEntries(Object.entries(headers).filter(([name]) => name.toLowerCase() !== 'cookie')),
      maxRedirects: 0,
      timeout: options.timeout * 1000,
    });
    const kept = response.headersArray().filter(({ name }) => !WIRE_HEADER.test(name));
    return { status: response.status(), headers: kept, body: await response.body() };
  } finally {
    await client.dispose();
  }
}
