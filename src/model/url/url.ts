/** Parameters that name a campaign or a click, never a page. */
const TRACKING_PARAMETER =
  /^(utm_\w+|[gd]clid|[gw]braid|gclsrc|gad_\w+|fbclid|msclkid|yclid|twclid|ttclid|igshid|srsltid|li_fat_id|mc_[ce]id|mkt_tok|_ga|_gl|_hsenc|_hsmi|hsctatracking|(pk|mtm)_(campaign|source|medium|kwd|keyword|content))$/i;
const MATRIX_PARAMETER = /;([\w.-]+)=([^;/?#]*)/g;
/** With a number for its value, `page` only turns the leaves of a list. */
const CHOOSES_SCREEN = /^(view|tab|page|screen|section|panel|route|module|controller|action)=(?!\d*$)/i;
/** `#sort=name`, or `#charts&sort=name`. */
const QUERY_IN_FRAGMENT = /#(?:([^=&?]*)&)?(?=[^=&?/]+=)/;
const UNRESERVED = /[\w.~-]/;

export function isTrackingParameter(name: string): boolean {
  return TRACKING_PARAMETER.test(name);
}

/** `#/a` and `#!a` name pages of their own. Returns that part of the hash, or '' for a plain fragment or the root route. */
export function routeOf(url: URL): string {
  if (!/^#[/!]/.test(url.hash)) return '';
  const route = `#${url.hash.split('#')[1]}`;
  return /^#!?\/?$/.test(route) ? '' : route;
}

/** Cuts off a fragment that is no route, without parsing the URL. */
export function withoutPlainFragment(url: string): string {
  const hash = url.indexOf('#');
  return hash < 0 || url[hash + 1] === '/' || url[hash + 1] === '!' ? url : url.slice(0, hash);
}

/** The URL up to its fragment. */
export function documentOf(url: string): string {
  const hash = url.indexOf('#');
  return hash < 0 ? url : url.slice(0, hash);
}

/** `#charts`, which its spelling does not show to be a route, or ''. The URL of a page has one only if it is. */
export function bareFragmentOf(url: string): string {
  const fragment = url.slice(withoutPlainFragment(url).length);
  return fragment === '#' ? '' : fragment;
}

/** For the URL of a page, and not of a link: `#charts` as `#/charts`, and `#tab=1` as `#/?tab=1`, to be read as any route. */
export function spelledAsRoute(url: URL): URL {
  const fragment = bareFragmentOf(url.href).slice(1);
  if (fragment === '') return url;
  const route = fragment.includes('?')
    ? fragment
    : fragment.replace(/^([^=&]*&)?(?=[^=&/]+=)/, (path) => `${path.slice(0, -1)}?`);
  return new URL(`#/${route}`, url);
}

/** The page that a URL leads to, among those known by their keys: a route such as `#charts`, or else its document. */
export function lookUp<Page>(byKey: ReadonlyMap<string, Page>, url: URL, query = true): Page | undefined {
  const fragment = bareFragmentOf(url.href);
  const find = (key: string) => (fragment === '' ? undefined : byKey.get(key + fragment)) ?? byKey.get(key);
  return find(urlKey(url)) ?? (query ? undefined : find(urlKey(url, { query })));
}

/** `/page?`, which `search` does not tell from `/page`. */
export function hasEmptyQuery({ search, href }: URL): boolean {
  return search === '' && /^[^#]*\?/.test(href);
}

/** The URL as it is requested: without user info or a plain fragment. */
export function pageUrl(url: URL): string {
  return url.origin + url.pathname + url.search + routeOf(url);
}

/**
 * Equal for URLs that name the same page, and never the URL to request. It applies only the equivalences of RFC 3986
 * and drops tracking parameters: case, slashes, `www.` and the order of parameters can all matter to a server.
 */
export function urlKey(url: URL, { query = true, route = true } = {}): string {
  const search = query ? withoutTracking(url.search) : '';
  return url.origin + normaliseEscapes(url.pathname + search + (route ? routeOf(url) : ''));
}

function withoutTracking(search: string): string {
  if (search === '') return '';
  const pairs = search.slice(1).split('&');
  const kept = pairs.filter((pair) => !isTrackingParameter(pair.split('=', 1)[0] as string));
  return kept.length === 0 ? '' : `?${kept.join('&')}`;
}

function normaliseEscapes(text: string): string {
  if (!text.includes('%') || /%(?![\da-f]{2})/i.test(text)) return text;
  return text.replace(/%[\da-f]{2}/gi, (sequence) => {
    const character = String.fromCharCode(Number.parseInt(sequence.slice(1), 16));
    return UNRESERVED.test(character) ? character : sequence.toUpperCase();
  });
}

/** The path that tells the application what to show: a hash route's if there is one. */
export function routePath(url: URL): string {
  const route = routeOf(url);
  return route === '' ? url.pathname : `/${route.replace(/^#!?\/?/, '').split('?', 1)[0]}`;
}

/** Those of a hash route's query if it has one, and otherwise the URL's own. */
export function parametersOf(url: URL): [string, string][] {
  const query = routeOf(url).split('?')[1] ?? url.search;
  return query === '' ? [] : [...new URLSearchParams(query)];
}

/** False for a URL that only filters or sorts the page, by its query. */
export function isOtherScreen(url: string, page: string): boolean {
  return screenOf(url) !== screenOf(page);
}

/** The URL without the parameters that only choose records, or their order. */
export function screenOf(url: string): string {
  const spelled = withoutMatrix(url).replace(QUERY_IN_FRAGMENT, '#$1?');
  const screen = spelled.replace(/\?([^#]*)/g, (_, query: string) => {
    const choices = query.split('&').filter((parameter) => CHOOSES_SCREEN.test(parameter));
    return choices.length > 0 ? `?${choices.sort().join('&')}` : '';
  });
  return screen.replace(/#$/, '').replace('#?', '#');
}

/** Parameters within the path, as Angular and Java write them: `/orders;page=2`. */
export function matrixOf(url: URL): [string, string][] {
  return Array.from(routePath(url).matchAll(MATRIX_PARAMETER), ([, name, value]) => [name as string, value as string]);
}

export function withoutMatrix(path: string): string {
  return path.replace(MATRIX_PARAMETER, '');
}

/** `pots` is `/pots/`. */
export function asFolder(path: string): string {
  return new URL(`http://host/${path}/`).pathname.replace(/\/+/g, '/');
}

export function segmentsOf(path: string): string[] {
  return path.split('/').filter(Boolean);
}

/** Decodes percent-escapes where they are valid UTF-8. */
export function decoded(text: string): string {
  if (!text.includes('%')) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Numbers, UUIDs, hashes and other tokens that pick one record out of many. */
export function isIdentifier(segment: string): boolean {
  if (/^\d+$|^[\da-f]{8}-[\da-f-]{27}$/i.test(segment)) return true;
  if (!/\d/.test(segment)) return false;
  return /^[\da-f]{8,}$/i.test(segment) || /^[a-z\d]{16,}$/i.test(segment) || /^[a-z]{1,4}[-_]?\d{2,}$/i.test(segment);
}

/** `/api/items/42.json` becomes `/api/items/:id.json`. */
export function pathTemplate(path: string): string {
  return path.replace(/(?<=\/)([^/.]+)(?=\/|\.\w+$|$)/g, (segment) => (isIdentifier(segment) ? ':id' : segment));
}
