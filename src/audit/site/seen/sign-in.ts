import { endsOnSignIn, isSignInUrl, showsSignInForm } from '../../../model/content/sign-in.js';
import type { CrawledSite } from '../crawled-site.js';
import type { Answered } from '../entries.js';

export interface Session {
  /** The pages that asked a signed-in crawl to sign in, in the report's order. */
  turnedAway: Set<Answered>;
  isLost: boolean;
}

/** One or two pages may simply need a higher role. Public pages still load without a session, so a run may have gaps. */
const RUN = { turnedAway: 3, among: 5 };

export function sessionOf(site: CrawledSite): Session {
  return site.once(readSession);
}

/** It is no sign-in page itself, and ends on one. */
export function redirectsToSignIn({ url, answer }: Answered): boolean {
  return endsOnSignIn(url, answer);
}

function showsForm(site: CrawledSite, { id, answer }: Answered): boolean {
  const visits = answer.doc?.hasPasswordField ? site.crawl.visitsOf(id) : undefined;
  return visits !== undefined && showsSignInForm(visits.second ?? visits.first);
}

function readSession(site: CrawledSite): Session {
  const pages = site.record.signedIn ? site.answered.filter(({ action }) => action === 'crawl') : [];
  const forms = new Set(pages.filter((page) => showsForm(site, page)));
  // A sign-in page rightly shows its form, unless the crawl saw nothing else.
  const isInPlace = (page: Answered) =>
    forms.has(page) && (forms.size === pages.length || !isSignInUrl(new URL(page.url)));
  const turnedAway = new Set(
    pages.filter((page) => page.answer.status === 401 || redirectsToSignIn(page) || isInPlace(page)),
  );
  const atStart = [...turnedAway].some((page) => site.starts.has(page));
  // Ids count in the order of discovery, which is the order of the visits.
  const places = pages.sort((a, b) => a.id - b.id).flatMap((page, place) => (turnedAway.has(page) ? place : []));
  const hasRun = places.some((place, index) => (places[index + RUN.turnedAway - 1] ?? Infinity) - place < RUN.among);
  return { turnedAway, isLost: atStart || hasRun };
}
