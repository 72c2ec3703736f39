import { Origins } from '../../model/url/origins.js';
import { isLoopback } from '../../model/url/party.js';
import { VERSION } from '../../package.js';
import { type Access, type AccessOptions, loadAccess } from '../access.js';
import { type Brief, machineId, sharedOptions } from './protocol.js';

/** What a worker's operator gave it. */
export interface Keyring {
  secrets: AccessOptions;
  /** The only origins that get the secrets. If there are none, those of any crawl that is itself signed in do. */
  origins: URL[];
}

/** How a worker takes part in one crawl. */
export interface Terms {
  options: Brief['options'];
  access: Access;
  /** The worker signs in by itself, and has a session of its own. */
  login?: { file: string; startUrl: URL };
  isOwn(url: URL): boolean;
  /** Brings the worker's picture of the site up to the coordinator's. */
  follow(moves: string[]): void;
  /** Why this page would be seen signed out, if it would. */
  refusalOf(url: URL): string | undefined;
  remark?: string;
}

const FLAGS = '--header, --basic-auth, --storage-state or --login';

/** The terms, or why this worker would not see what the coordinator's own browser would. */
export async function termsFor(brief: Brief, { secrets, origins: named }: Keyring): Promise<Terms | string> {
  if (brief.version !== VERSION) {
    return `runs rendercrawl ${VERSION}, and the crawl runs ${brief.version}. Install the same version on both.`;
  }
  const { needs } = brief;
  const options = sharedOptions.parse(brief.options);
  const startUrls = brief.startUrls.map((url) => new URL(url));
  const local = startUrls.find(({ hostname }) => isLoopback(hostname));
  if (local && brief.machine !== machineId()) {
    return (
      `is on another machine or in another container, and cannot reach ${local.origin}. A build directory or a ` +
      'loopback address needs workers beside the crawl; for others, serve the site at an address that they can reach.'
    );
  }

  const origins = new Origins(options.scope, startUrls);
  const allowed = named.length > 0 ? new Origins('host', named) : undefined;
  const isSignedIn = needs.headers.length > 0 || needs.storageState;
  const isTrusted = (url: URL): boolean => origins.isTrusted(url) && (allowed?.isTrusted(url) ?? isSignedIn);
  const signsIn = startUrls.some(isTrusted);
  const given: AccessOptions = signsIn ? secrets : { header: [], proxy: secrets.proxy, caCert: secrets.caCert };
  const access = await loadAccess(
    { ...given, allow: options.allow, block: options.block, render: options.render },
    {
      isTrusted,
      isOwn: (url) => origins.isFirstParty(url),
      startUrls,
    },
  );
  const refusalOf = (url: URL): string | undefined =>
    isSignedIn && origins.isTrusted(url) && !isTrusted(url)
      ? `may not send its secrets to ${url.origin}, and the crawl is signed in. Name it with the worker's --origin.`
      : undefined;
  const hasSecrets =
    secrets.header.length > 0 || (secrets.basicAuth ?? secrets.storageState ?? secrets.login) !== undefined;
  const refusal = startUrls.map(refusalOf).find(Boolean) ?? lackOf(needs, access, startUrls[0] as URL);
  if (refusal) return refusal;
  return {
    options,
    access,
    login: given.login === undefined ? undefined : { file: given.login, startUrl: startUrls[0] as URL },
    isOwn: (url) => origins.isFirstParty(url),
    follow(moves) {
      for (const origin of moves) for (const each of [origins, allowed]) each?.addHost(new URL(origin));
    },
    refusalOf,
    remark:
      hasSecrets && !isSignedIn && !allowed
        ? `keeps its secrets from this crawl, which has none. To crawl signed in, give the crawl ${FLAGS} too.`
        : undefined,
  };
}

function lackOf(needs: Brief['needs'], access: Access, startUrl: URL): string | undefined {
  const headers = access.headersFor(startUrl);
  const missing = [
    ...needs.headers.filter((name) => !Object.hasOwn(headers, name)).map(flagForHeader),
    ...(needs.storageState && !access.storageState ? ['--storage-state or --login'] : []),
    ...(needs.proxy && !access.proxy ? ['--proxy'] : []),
  ];
  if (missing.length === 0) return undefined;
  return `lacks what the crawl gets in with. Secrets do not pass through Redis, so start it with ${missing.join(' and ')}.`;
}

function flagForHeader(name: string): string {
  return `${name === 'authorization' ? '--basic-auth or ' : ''}--header "${name}: ..."`;
}
