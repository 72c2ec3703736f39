import type { DataRequest } from '../data-request.js';
import { decoded, pathTemplate } from '../url/url.js';

type Asked = Pick<DataRequest, 'method' | 'url' | 'operation' | 'transport'>;

/** A number, a time or a token, and no query of its own. */
const CURSOR = /=[^{}"]*\d[^{}"]*$/;

const SCRIPT_PATH = /^\/$|\.(php|cgi|pl|jsp|do|cfm|as[hmp]x?)$/;
/** Words, perhaps with a version among them. An id or a token has other digits. */
const ROUTE_NAME = /^(v\d|[a-z_/.-]){1,60}$/i;
const MAX_ROUTE_PARAMETERS = 2;

/** A URL as causes name it: the site's own by path alone, and without the ids that differ from page to page. */
export function endpointPath(address: string, isOwn: boolean, pageUrl = ''): string {
  const url = new URL(address);
  const pageSegments = pageUrl
    .split(/[/?#=&]/)
    .slice(3)
    .filter(Boolean);
  const slug = pageSegments.length > 1 ? pageSegments.at(-1) : undefined;
  const segments = pathTemplate(url.pathname).split('/');
  const path = segments.map((segment, index) => {
    const name = segment.replace(/\.\w+$/, '');
    // `/api/posts/hello` on the page `/blog/hello` names a record; `/api/orders` on `/account/orders` does not.
    const isRecord = name === slug && index > 1 && !/^(api|v\d+)$/.test(segments[index - 1] as string);
    return isRecord ? segment.replace(name, ':id') : segment;
  });
  return (isOwn ? '' : url.hostname) + path.join('/');
}

/** Such as `GET /api/items/:id`. */
export function endpointOf(request: Asked, pageUrl: string, isOwn = true): string {
  return nameOfRequest(request, endpointPath(request.url, isOwn, pageUrl));
}

/** Where one script serves every route: the parameters that choose it, which are words. Otherwise nothing. */
export function routeIn(address: string): string {
  const { pathname, searchParams } = new URL(address);
  const words = [...searchParams].filter(([, value]) => ROUTE_NAME.test(value)).slice(0, MAX_ROUTE_PARAMETERS);
  return SCRIPT_PATH.test(pathname) && words.length > 0 ? `?${words.map((pair) => pair.join('=')).join('&')}` : '';
}

export function nameOfRequest({ method, operation, transport }: Asked, path: string): string {
  return `${transport === 'websocket' ? 'WebSocket' : method} ${path}${operation ? ` (${operation})` : ''}`;
}

/** Equal for a request and its repeats, which often differ in a timestamp, a counter or a random token. */
export function requestKey({ method, url, operation }: Asked): string {
  const steady = url.replace(/[?&](_|t|ts|cb|r|try|retry|attempt)=[^&]*|[=?&](?=[^&=]*\d)[\w.-]{6,}(?=&|$)/g, '');
  return `${method} ${steady} ${operation ?? ''}`;
}

/** Finds a request again in another load of its page, where any id, token or time in it may differ. */
export function looseKey({ method, url, operation }: Asked): string {
  const { host, pathname, search } = new URL(url);
  const words = search
    .slice(1)
    .split('&')
    .filter((parameter) => !/\d|^_=/.test(parameter));
  return `${method} ${host}${pathTemplate(pathname)} ${words.join('&')} ${operation ?? ''}`;
}

/** Whether `later` asks again for what `earlier` got, with at most a new cursor, as a long poll does. */
export function isRepeatOf(earlier: DataRequest, later: Asked): boolean {
  if (earlier.outcome !== 'ok' || earlier.method !== later.method || earlier.operation !== later.operation)
    return false;
  const [[path, query = ''], [laterPath, laterQuery = '']] = [earlier.url.split('?'), later.url.split('?')];
  if (path !== laterPath) return false;
  const parametersOf = (text: string): string[] => text.split('&').map((one) => decoded(one).replace(CURSOR, '='));
  return query === '' || parametersOf(query).every((parameter) => parametersOf(laterQuery).includes(parameter));
}

/** A site's long polls share their parameters, whatever they watch. */
export function pollName(request: Asked): string {
  const names = [...new URL(request.url).searchParams.keys()].sort();
  return nameOfRequest(request, names.length > 0 ? `?${names.join('&')}` : endpointPath(request.url, false));
}

/** The name of a GraphQL operation. */
export function operationOf(url: string, body: unknown): string | undefined {
  if (typeof body !== 'string') return /[?&]operationName=(\w+)/.exec(url)?.[1];
  return /"operationName"\s*:\s*"(\w+)"|"query"\s*:\s*"(?:\s|\\n)*(?:query|mutation)\s+(\w+)/
    .exec(body.slice(0, 5000))
    ?.slice(1)
    .find(Boolean);
}
