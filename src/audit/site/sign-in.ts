import { routePath } from '../../model/url.js';
import type { CrawledSite } from './crawled-site.js';
import type { Answered } from './entries.js';

export interface Session {
  /** The pages that asked a signed-in crawl to sign in, in the report's order. */
  turnedAway: Set<Answered>;
  isLost: boolean;
}

const SIGN_IN_PATH =
  /\/((wp-|user[-_])?log[-_]?(in|on)|sign[-_]?(in|on)|sso|saml2?|oauth2?|auth|authori[sz]e|authenticate|sessions?\/new|anmelden|connexion)(\.\w+)?(\/|$)/i;
const SIGN_IN_HOST = /^(login|signin|sso|auth|accounts)\./;
/** One or two pages may simply need a higher role. Public pages still load without a session, so a run may have gaps. */
const RUN = { turnedAway: 3, among: 5 };

export function sessionOf(site: CrawledSite): Session {
  return site.once(readSession);
}

/** It is no sign-in page itself, and ends on one. */
export function redirectsToSignIn({ url, answer }: Answered): boolean {
  if (answer.redirects.length === 0) return false;
  const [from, to] = [new URL(url), new URL(answer.finalUrl)];
  if (isSignIn(from)) return false;
  if (isSignIn(to)) return true;
  // A password field also stands on a settings page that /settings leads on to.
  const staysInSection = routePath(from) !== '/' && routePath(to).startsWith(routePath(from));
  return answer.doc?.hasPasswordField === true && routePath(to) !== routePath(from) && !staysInSection;
}

function isSignIn(url: URL): boolean {
  return SIGN_IN_PATH.test(routePath(url)) || (SIGN_IN_HOST.test(url.hostname) && url.pathname === '/');
}

function readSession(site: CrawledSite): Session {
  const pages = site.record.signedIn ? site.answered.filter(({ action }) => action === 'crawl') : [];
  const turnedAway = new Set(pages.filter((page) => page.answer.status === 401 || redirectsToSignIn(page)));
  const atStart = [...turnedAway].some((page) => site.starts.has(page));
  // Ids count in the order of discovery, which is the order of the visits.
  const places = pages.sort((a, b) => a.id - b.id).flatMap((page, place) => (turnedAway.has(page) ? place : []));
  const hasRun = places.some((place, index) => (places[index + RUN.turnedAway - 1] ?? Infinity) - place < RUN.among);
  return { turnedAway, isLost: atStart || hasRun };
}
