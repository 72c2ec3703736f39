import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import { localAddressesOf } from '../visit/localhost.js';

type Address = ipaddr.IPv4 | ipaddr.IPv6;

/** The word PROXY makes the audit call such a link unverified, and not broken. */
export const PRIVATE_ADDRESS = 'PROXY_FORBIDS_PRIVATE_ADDRESS';

const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3');
/** A network without IPv4 reaches it below this prefix. */
const NAT64 = ipaddr.parseCIDR('64:ff9b::/96');
/** Azure serves a machine's own configuration from a public address. */
const AZURE_HOST = '168.63.129.16';

/** Whether a crawl may connect to an IP address: it is public, or lies in one of the `allowed` ranges. */
export function mayReach(text: string, allowed: readonly string[]): boolean {
  if (isIP(text) === 0 || !ipaddr.isValid(text)) return false;
  const address = unwrapped(ipaddr.process(text));
  return isPublic(address) || allowed.some((range) => isWithin(address, parseRange(range)));
}

/** An address, or a range such as 10.0.0.0/8. */
export function isRange(text: string): boolean {
  return text.includes('/') ? isIP(text.split('/')[0] as string) !== 0 && ipaddr.isValidCIDR(text) : isIP(text) !== 0;
}

/** The addresses of a URL's host that a crawl may connect to. Rejects, with a `code`, when there is none. */
export async function reachableAddresses({ hostname }: URL, allowed: readonly string[]): Promise<LookupAddress[]> {
  const all = localAddressesOf(hostname) ?? (await lookup(withoutBrackets(hostname), { all: true }));
  const addresses = all.filter(({ address }) => mayReach(address, allowed));
  if (addresses.length > 0) return addresses;
  throw Object.assign(new Error(`${hostname} is a private address`), { code: PRIVATE_ADDRESS });
}

export function withoutBrackets(hostname: string): string {
  return hostname.replace(/^\[|\]$/g, '');
}

function unwrapped(address: Address): Address {
  return isWithin(address, NAT64) ? ipaddr.fromByteArray(address.toByteArray().slice(-4)) : address;
}

function isPublic(address: Address): boolean {
  if (address.range() !== 'unicast') return false;
  return address.kind() === 'ipv4' ? address.toString() !== AZURE_HOST : isWithin(address, GLOBAL_IPV6);
}

function parseRange(text: string): [Address, number] {
  return text.includes('/') ? ipaddr.parseCIDR(text) : [ipaddr.parse(text), isIP(text) === 4 ? 32 : 128];
}

function isWithin(address: Address, [base, bits]: [Address, number]): boolean {
  return address.kind() === base.kind() && address.match(base, bits);
}
