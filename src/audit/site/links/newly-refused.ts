import { signatureKey } from '../../../model/content/signature.js';
import type { CrawledSite } from '../crawled-site.js';
import type { Answer } from '../entries.js';
import { sessionOf } from '../seen/sign-in.js';

/** Fewer pages than this say nothing of the whole crawl. */
const MIN_LOCKED_OUT = 3;

/** The baseline read this page, and now it answers 401 or 403 to a crawl that is let in elsewhere. */
export function isNewlyRefused(site: CrawledSite, answer: Answer): boolean {
  return isRefusal(answer) && wasRead(site, answer.finalUrl) && !site.once(isLockedOut);
}

/** It has lost its sign-in, was given none this time, or has been banned. */
function isLockedOut(site: CrawledSite): boolean {
  if (sessionOf(site).isLost || (site.baseline?.signedIn && !site.record.signedIn)) return true;
  const known = site.answered.filter(({ url }) => wasRead(site, url));
  const refused = known.filter(({ answer }) => isRefusal(answer));
  const isMost = refused.length >= MIN_LOCKED_OUT && refused.length > known.length / 2;
  return isMost || refused.length === known.length;
}

function isRefusal({ status, challenged }: Answer): boolean {
  return (status === 401 || status === 403) && !challenged;
}

function wasRead(site: CrawledSite, url: string): boolean {
  const past = site.baseline?.pages?.[signatureKey(url)];
  return past?.isHealthy === true && past.landsOn === undefined && site.isCrawledOrigin(url);
}
