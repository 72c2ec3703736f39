import { pageUrl } from '../../../../model/url/url.js';
import type { MoveOrder, MoveResult } from '../../protocol.js';
import { now, URL } from '../natives.js';
import { linkLimit } from '../read/links.js';
import { queryAll } from '../read/tree.js';
import { isShown } from '../read/visibility.js';
import { noteWork, route } from '../watch/activity.js';
import { forgetMessages } from '../watch/background-tasks.js';
import { popUps } from '../watch/containment.js';
import { departure } from '../watch/departures.js';
import { forgetErrorsBefore, rejectedAssets, thrown, thrownObjects, violations } from '../watch/errors.js';
import { forgetPolls, overflow, tracked, underWay } from '../watch/requests.js';
import { forgetRouteLoop } from '../watch/route-loop.js';
import { forgetTimers, pageTime } from '../watch/timers.js';
import { forgetHome } from './home.js';
import { scrollAfresh } from './scrolling.js';

/** Sends the running application to another of its routes, and watches that as if it were a new page. */
export function move({ url, by, needsOwnLink, timeOrigin }: MoveOrder): MoveResult {
  const own = by === 'link' ? ownLinkTo(url) : undefined;
  if (performance.timeOrigin !== timeOrigin || (needsOwnLink && !own)) return 'impossible';
  for (const forget of [forgetRoute, forgetHome, scrollAfresh]) forget();
  scrollTo({ top: 0, behavior: 'instant' });
  if (by === 'history') pushHistory(url);
  else if (!(own ? click(own) : clickNewLink(url))) return 'ignored';
  noteWork();
  return { atMs: route.startedAt };
}

/** What is recorded from now on belongs to the next move or step. */
export function forgetRoute(): void {
  Object.assign(route, { startedAt: now(), pageTime: pageTime() });
  tracked.length = 0;
  overflow.requests = linkLimit.isReached = false;
  for (const log of [underWay, thrown, thrownObjects, rejectedAssets, violations, popUps, departure.putOff])
    log.clear();
  forgetErrorsBefore(Number.POSITIVE_INFINITY);
  for (const forget of [forgetPolls, forgetRouteLoop, forgetTimers, forgetMessages]) forget();
}

/** As if the visitor had pressed Forward. */
function pushHistory(url: string): void {
  const [oldURL, oldHash] = [location.href, location.hash];
  history.pushState(null, '', url);
  dispatchEvent(new PopStateEvent('popstate', { state: null }));
  if (location.hash !== oldHash) dispatchEvent(new HashChangeEvent('hashchange', { oldURL, newURL: url }));
}

export function ownLinkTo(url: string): HTMLAnchorElement | undefined {
  const isIt = (link: Element): link is HTMLAnchorElement =>
    link instanceof HTMLAnchorElement && URL.canParse(link.href) && pageUrl(new URL(link.href)) === url;
  const links = queryAll('a[href]:not([download], [target="_blank"], [data-method], [data-turbo-method])').filter(isIt);
  return links.find(isShown) ?? links[0];
}

/** Some routers take the click on any link in their part of the page. */
function clickNewLink(url: string): boolean {
  const link = Object.assign(document.createElement('a'), { href: url });
  (document.querySelector('a[href]')?.parentElement ?? document.body).append(link);
  try {
    return click(link);
  } finally {
    link.remove();
  }
}

/** False if the application left the click to the browser, which is then kept from loading a document. */
function click(link: HTMLAnchorElement): boolean {
  const isHashRoute = link.href.split('#')[0] === location.href.split('#')[0];
  let isTaken = true;
  const last = (event: Event): void => {
    isTaken = event.defaultPrevented || isHashRoute;
    if (!isTaken) event.preventDefault();
  };
  addEventListener('click', last);
  link.click();
  removeEventListener('click', last);
  return isTaken;
}
