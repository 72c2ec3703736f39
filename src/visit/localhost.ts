import { type LookupAddress, lookup } from 'node:dns';
import type { LookupFunction } from 'node:net';

const LOCALHOST = /(^|\.)localhost\.?$/i;
const LOOPBACK = [
  { address: '::1', family: 6 },
  { address: '127.0.0.1', family: 4 },
];

/** Browsers take `localhost` and every name below it for both loopback addresses, whatever the hosts file says. */
export function localAddressesOf(hostname: string): LookupAddress[] | undefined {
  return LOCALHOST.test(hostname) ? LOOPBACK : undefined;
}

const lookupAsBrowsers: LookupFunction = (hostname, options, callback) => {
  const addresses = localAddressesOf(hostname);
  if (addresses) process.nextTick(callback, null, addresses);
  else lookup(hostname, options, callback);
};

/** The options of a socket that reaches the same server as a browser would. */
export const AS_BROWSERS = { lookup: lookupAsBrowsers, autoSelectFamily: true };
