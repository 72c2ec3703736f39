import { hasRecord, listsRecords } from '../../../model/content/content.js';
import { type DataRequest, hasBrokenDown, hasFailed } from '../../../model/data-request.js';
import { isRepeatOf, requestKey } from '../../../model/requests/endpoint.js';
import { isEmptyList, THREW_ON_EMPTY_ANSWER } from '../../../model/requests/json-answer.js';
import { routePath, segmentsOf } from '../../../model/url/url.js';
import type { Page } from './page.js';
import { isTracking } from './purpose.js';

// How one of a page's requests stands to the others.

/** The page gave the request up itself, or only timing ties its exception to the answer. */
const NOT_THE_ENDPOINT: ReadonlySet<string | undefined> = new Set(['timed out', THREW_ON_EMPTY_ANSWER]);

/** The requests that failed or never answered, and that no other request made up for. */
export function failedRequests({ render }: Page): DataRequest[] {
  const requests = render.requests.filter(({ prefetch }) => !prefetch);
  const answered = requests.filter(({ outcome }) => outcome === 'ok');
  return requests.filter((request, index) => {
    if (request.outcome === 'pending') return !isListening(request, requests);
    const isRetry = (other: DataRequest): boolean =>
      requests.indexOf(other) > index && requestKey(request) === requestKey(other);
    return hasFailed(request) && !answered.some((other) => isRetry(other) || isSameAtOtherDepth(request, other));
  });
}

/** It asks again for what the page has, or was left open when the requests that the page awaited were made to fail. */
function isListening(request: DataRequest, all: DataRequest[]): boolean {
  const abandoned = all.filter(({ outcome, reaction }) => outcome === 'pending' && reaction);
  if (abandoned.length > 0 && !abandoned.includes(request)) return true;
  return all.slice(0, all.indexOf(request)).some((earlier) => isRepeatOf(earlier, request));
}

/** An app that does not know its base path tries one address at two depths, and needs only one answer. */
function isSameAtOtherDepth(failed: DataRequest, other: DataRequest): boolean {
  const paths = [failed, other].map(({ url }) => new URL(url).pathname);
  const [shorter, longer] = paths.sort((a, b) => a.length - b.length) as [string, string];
  return failed.status === 404 && shorter !== '/' && longer.slice(1).endsWith(shorter);
}

/**
 * The site's own endpoint answered 5xx, dropped the request, or sent what the page cannot parse. A tracker does not
 * count, nor a socket, which a proxy may not pass on, nor a request that was told to wait. The application's own
 * page is how such a site says 404.
 */
export function isOwnBreakdown(request: DataRequest, { isOwn, render }: Page): boolean {
  const { url, outcome, transport, detail, isAppShell } = request;
  const isExcused =
    transport ?? isAppShell ?? (NOT_THE_ENDPOINT.has(detail) || render.throttled?.some((one) => one.url === url));
  return hasBrokenDown(request) && outcome !== 'error-body' && !isExcused && isOwn(url) && !isTracking(request);
}

/** Its path ends as the page's does, as `/api/orders.json` and `/api/orders/search` do for `/orders`. */
export function isNamedAfterPage({ url }: DataRequest, { visit }: Page): boolean {
  const name = segmentsOf(routePath(new URL(visit.finalUrl))).findLast((segment) => /[\p{L}\d]/u.test(segment));
  const path = new URL(url).pathname.replace(/(\.\w+|\/(search|list|query|filter))?\/?$/, '');
  return path.endsWith(`/${name}`);
}

/** A request that not every page makes has given it something to draw, a record or an empty list. Or it is full of records. */
export function hasOtherData({ view, render, content, norms, isNearlyEmpty }: Page): boolean {
  // An answer is credited with whatever is drawn after it, be that only a title and a toolbar.
  const showsData = content.media + content.blocks.filter(({ role = '' }) => !/heading|button/.test(role)).length > 0;
  const givesData = ({ drew, shape = [] }: DataRequest): boolean =>
    drew !== undefined || shape.some((path) => hasRecord(view) || isEmptyList(path, shape));
  const answered = render.requests.filter((one) => one.outcome === 'ok' && !norms.shared.has(requestKey(one)));
  return (showsData && answered.some(givesData)) || (listsRecords(view) && !isNearlyEmpty);
}
