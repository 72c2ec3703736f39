import { remembered } from '../../util/remembered.js';
import { getDomain } from './public-suffixes.js';

const MAX_REMEMBERED_HOSTS = 10_000;

/** The registrable domain; for an IP address or a name without one, the host name itself. */
export const domainOf: (hostname: string) => string = remembered(
  (hostname) => getDomain(hostname, { allowPrivateDomains: true }) ?? hostname,
  MAX_REMEMBERED_HOSTS,
);

/** Tells the site's own URLs from those of third parties. */
export function firstPartyTest(ownUrls: readonly string[]): (url: string | URL) => boolean {
  const own = new Set(ownUrls.map((url) => domainOf(new URL(url).hostname)));
  return (url) => own.has(domainOf((typeof url === 'string' ? new URL(url) : url).hostname));
}

export function isLoopback(hostname: string): boolean {
  return /^(127(\.\d+){3}|\[::1\]|(.+\.)?localhost)$/.test(hostname);
}
