import type { Examined, Examiner } from '../crawl/examiner.js';
import type { CrawlPolicy } from '../crawl/politeness/policy.js';
import { RunError } from '../errors.js';
import { isSignInUrl } from '../model/content/sign-in.js';
import { SKIP_REASONS } from '../model/target.js';
import { pageUrl } from '../model/url/url.js';
import { type Failure, isSuccess, type Visit } from '../model/visit.js';
import type { Connection } from './connect.js';

const CHECK_ADDRESS = 'Check the address, and that the server is running.';
/** How a server's plain answer to a TLS hello is refused, by Node.js and by Chromium. */
const NOT_TLS = /WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG|SSL_PROTOCOL_ERROR|EPROTO/;
const UNREACHABLE: Partial<Record<Failure['kind'], string>> = {
  dns: 'its host name is not known. Check the spelling and the network.',
  refused: `the connection was refused. ${CHECK_ADDRESS}`,
  reset: `the connection was closed without an answer. ${CHECK_ADDRESS}`,
  timeout: 'it did not answer in time. Check that the server is running, or raise --timeout.',
  tls: 'the TLS connection failed. Check that it serves https; --ca-cert FILE trusts a private authority, and --insecure any certificate.',
  other: `the request failed. ${CHECK_ADDRESS}`,
};

/**
 * Visits start URLs until one can be crawled, and returns what it saw by URL. Nothing is written before this has
 * succeeded, so a run that cannot start leaves the previous report as it was.
 */
export async function openSite(
  addresses: string[],
  { policy, access }: Connection,
  examiner: Examiner,
): Promise<Map<string, Examined>> {
  const seen = new Map<string, Examined>();
  await requireOne(
    addresses.map((address) => new URL(address)),
    async (url) => {
      const refusal = await refusalOf(url, policy);
      if (refusal) return refusal;
      const examined = await examiner.examine({ url: url.href, action: 'crawl', depth: 0 });
      seen.set(url.href, examined);
      const visit = examined.second ?? examined.first;
      return obstacleIn(visit, policy) ?? turnedAway(visit, access.hasHeaders || access.storageState !== undefined);
    },
  );
  return seen;
}

/** Resuming against a server that is down would record every remaining page as broken. */
export function requireReachable(urls: URL[], policy: CrawlPolicy): Promise<void> {
  return requireOne(urls, (url) => refusalOf(url, policy));
}

async function requireOne(urls: URL[], obstacleOf: (url: URL) => Promise<string | undefined>): Promise<void> {
  let first: string | undefined;
  for (const url of urls) {
    const obstacle = await obstacleOf(url);
    if (obstacle === undefined) return;
    first ??= `${pageUrl(url)}: ${obstacle}`;
  }
  throw new RunError(`Cannot crawl ${urls.length > 1 ? `any of the ${urls.length} start URLs. ` : ''}${first}`);
}

async function refusalOf(url: URL, policy: CrawlPolicy): Promise<string | undefined> {
  const { unavailable } = await policy.rulesOf(url);
  const { action, reason } = policy.scope.decide({ url, via: 'start', depth: 0 });
  if (action !== 'skip' || !reason) return undefined;
  if (reason === 'robots') return 'it is disallowed by robots.txt. If the site is yours, add --ignore-robots.';
  if (reason !== 'robots-unavailable' || !unavailable) return `it is ${SKIP_REASONS[reason]}.`;
  const answer = unavailable.status === null ? 'could not be read' : `answered ${unavailable.status}`;
  return (
    unreachable(unavailable) ??
    `its robots.txt ${answer}, which disallows everything. Try again later, or if the site is yours, add --ignore-robots.`
  );
}

function obstacleIn(visit: Visit, policy: CrawlPolicy): string | undefined {
  const { finalUrl, stoppedBy, status, doc, failure, contentType } = visit;
  if (!policy.scope.origins.isOwn(new URL(finalUrl))) {
    if (policy.session?.isSignedIn && isSignInUrl(new URL(finalUrl))) {
      return `it asks for a sign-in at ${new URL(finalUrl).origin}, so the session has run out or lacks that site's cookies. Sign in anew, or use --login.`;
    }
    return `it redirects to another site, ${finalUrl}. Start there if that is the site to crawl; if it is a sign-in page, use --storage-state.`;
  }
  if (stoppedBy) return `it redirects to ${finalUrl}, which is skipped: ${SKIP_REASONS[stoppedBy]}.`;
  if (isSuccess(status) && !doc && !failure) return `it is not an HTML page (${contentType ?? status}). Start at one.`;
  return unreachable(visit);
}

/** Such a page is only unverified, so a crawl of nothing else would pass. Rejected credentials are a finding. */
function turnedAway({ status, challenged }: Visit, isSignedIn: boolean): string | undefined {
  if (challenged) return 'it answers with a bot challenge. Let the crawler through, for example by a --header.';
  if (status === 429) return 'it keeps answering 429. Try again later, with a --rate-limit.';
  if (status === 407) return 'the proxy asks for a sign-in (407). Put user and password into --proxy.';
  if (status !== 403 && status !== 999 && (status !== 401 || isSignedIn)) return undefined;
  return `it answers ${status}. Sign in with --login, --storage-state, --header or --basic-auth, or let the crawler through.`;
}

function unreachable({ status, failure, finalUrl }: Visit): string | undefined {
  if (status === null && NOT_TLS.test(failure?.message ?? '')) {
    return `that port seems not to speak https (${failure?.message}). Try http://${new URL(finalUrl).host}.`;
  }
  const words = status === null && failure ? UNREACHABLE[failure.kind] : undefined;
  return words?.replace('.', () => ` (${failure?.message}).`);
}
