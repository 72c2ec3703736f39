import normalizeUrl from 'normalize-url';
import { routeOf, routePath, spelledAsRoute } from './url.js';

/**
 * Equal for URLs that are probably variants of one page: they differ in their query, a final or doubled slash, or how
 * they are escaped. A server can tell such URLs apart, so this key groups them and never stands in for `urlKey`.
 * It takes the URL of a page, which has a fragment only if that is a route.
 */
export function variantKey(address: string | URL, { keepsFinalSlash = false } = {}): string {
  const url = spelledAsRoute(new URL(address));
  // The library would take a hash route for a fragment.
  const route = routeOf(url) === '' ? '' : `/%23${routePath(url)}`;
  return normalizeUrl(url.origin + url.pathname + route, { stripWWW: false, removeTrailingSlash: !keepsFinalSlash });
}
