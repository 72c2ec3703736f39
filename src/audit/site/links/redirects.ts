import { decoded, isTrackingParameter, routeOf } from '../../../model/url/url.js';
import type { CrawledSite } from '../crawled-site.js';
import type { Answered } from '../entries.js';
import { redirectsToSignIn } from '../seen/sign-in.js';
import { linkStatuses } from './link-status.js';

/** The site's own URLs that redirect. One that ends in a dead end or a loop is reported as that alone. */
export function ownRedirects(site: CrawledSite): Answered[] {
  return site.answered.filter((entry) => {
    if (entry.answer.redirects.length === 0 || !site.isCrawledOrigin(entry.url)) return false;
    return (linkStatuses(site).get(entry)?.state ?? 'unverified') === 'unverified';
  });
}

/** Those that stand for a move. A redirect to a sign-in page is none, and nor is a form's answer to an empty request. */
export function ownMoves(site: CrawledSite): Answered[] {
  return ownRedirects(site).filter((entry) => !entry.formMethod && !redirectsToSignIn(entry));
}

/** The query's parameters, and those of a hash route. */
export function parametersOf(url: URL): [string, string][] {
  const inRoute = /\?.*/.exec(routeOf(url))?.[0];
  return [...url.searchParams, ...new URLSearchParams(inRoute)];
}

/** The names that `to` lacks. A value that lives on in the path or under another name was used, not dropped. */
export function droppedParameters(from: URL, to: URL): string[] {
  const kept = parametersOf(to);
  const names = new Set(kept.map(([name]) => name));
  const places = [to.pathname, routeOf(to), ...kept.map(([, value]) => value)];
  const remains = `/${wordsOf(places.map(decoded).join('/'))}/`;
  const isKept = (value: string) => {
    const path = URL.canParse(value) ? new URL(value).pathname : value;
    return wordsOf(path) === '' || remains.includes(`/${wordsOf(decoded(path))}/`);
  };
  const dropped = parametersOf(from).filter(
    ([name, value]) => !isTrackingParameter(name) && !names.has(name) && !isKept(value),
  );
  return [...new Set(dropped.map(([name]) => name))];
}

function wordsOf(text: string): string {
  return (text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).join('/');
}
