import { getDomain } from './public-suffixes.js';

const sites = new Map<string, string>();
const MAX_REMEMBERED_HOSTS = 10_000;

/** The registrable domain; for an IP address or a name without one, the host name itself. */
export function siteOf(hostname: string): string {
  let site = sites.get(hostname);
  if (site === undefined) {
    if (sites.size >= MAX_REMEMBERED_HOSTS) sites.clear();
    site = getDomain(hostname, { allowPrivateDomains: true }) ?? hostname;
    sites.set(hostname, site);
  }
  return site;
}

/** Tells the site's own URLs from those of third parties. */
export function firstPartyTest(ownUrls: readonly string[]): (url: string | URL) => boolean {
  const own = new Set(ownUrls.map((url) => siteOf(new URL(url).hostname)));
  return (url) => own.has(siteOf((typeof url === 'string' ? new URL(url) : url).hostname));
}

export function isLoopback(hostname: string): boolean {
  return /^(127(\.\d+){3}|\[::1\]|(.+\.)?localhost)$/.test(hostname);
}
