import { isLanguageTag } from '../../model/url/language.js';
import { decoded, parametersOf, routePath, segmentsOf } from '../../model/url/url.js';

/** Real paths stay under a dozen segments, and name nothing more than three times. */
const MAX_SEGMENTS = 30;
const MAX_SAME_SEGMENT = 3;
/** A section and three filters. A pair, as in /convert/usd/eur, means something else when it is swapped. */
const MIN_FILTER_SEGMENTS = 4;
const THRICE_IN_A_ROW = /((?:\/[^/]+){1,5})\1\1(?=\/|$)/;

const MONTH = '(?:0?[1-9]|1[0-2]|w\\d\\d?|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*)';
const DATED_PATH = new RegExp(`^(.*?[/_-])([12]\\d{3})[/_-]${MONTH}(?:[/_-]\\d\\d?)?(?:/|\\.\\w+)?$`, 'i');
const CALENDAR_PATH = /^(.*?\/(?:calendar|kalender|calendrier|calendario|agenda)\/)(?:[a-z]+\/)?-?\d[\d/-]*$/i;
const DATE_VALUE = /^[12]\d{3}[-/]\d\d?([-/]\d\d?)?(T.*)?$/;
const DATE_PARAMETER = /(^|[-_])(year|month|week|day|date)$/i;
const PAGING_PARAMETER = /^(p|pg|page|paged|page_?n(o|um(ber)?)|offset|start)$/i;

/** `/a/b/a/b/a/b`: what a relative link makes of a server that answers every path. */
export function repeatsSegments(url: URL): boolean {
  const segments = segmentsOf(routePath(url));
  if (segments.length > MAX_SEGMENTS) return true;
  if (segments.length < 3) return false;
  const names = segments.filter((segment) => !/^\d+$/.test(segment));
  // Files spread over folders by their first letters, as in /a/a/a/aaa, repeat single characters.
  const run = THRICE_IN_A_ROW.exec(`/${segments.join('/')}`)?.[1];
  if (run !== undefined && run.length > 2 && /[^\d/]/.test(run)) return true;
  return names.some((name) => names.filter((other) => other === name).length > MAX_SAME_SEGMENT);
}

/** For a URL that names a date and nothing after it: the calendar that it belongs to, and the year if it shows. */
export function calendarOf(url: URL): { name: string; year?: number } | undefined {
  const path = routePath(url);
  const [, dated, year] = DATED_PATH.exec(path) ?? CALENDAR_PATH.exec(path) ?? [];
  if (dated) return { name: url.origin + dated, year: year ? Number(year) : undefined };
  const dates = parametersOf(url).filter(([name, value]) => DATE_PARAMETER.test(name) || DATE_VALUE.test(value));
  if (dates.length === 0) return undefined;
  const named = dates.map(([, value]) => /^[12]\d{3}/.exec(value)?.[0]).find(Boolean);
  return { name: url.origin + path, year: named ? Number(named) : undefined };
}

/** Each choice that the query makes, paging aside: `?colour=red,blue&page=2` makes two. */
export function choicesOf(url: URL): string[] {
  return parametersOf(url)
    .filter(([name]) => !PAGING_PARAMETER.test(name) || name === 'p')
    .flatMap(([name, value]) => value.split(/[,|]/).map((choice) => `${name}=${choice}`));
}

/** Whether it is of a kind that a limit on endless URLs may turn down. */
export function mayBeEndless(url: URL): boolean {
  return repeatsSegments(url) || calendarOf(url) !== undefined || choicesOf(url).length > 1;
}

/** Equal for paths that hold the same words in any order. Undefined for those too short to be a list of filters. */
export function wordSetOf(url: URL): string | undefined {
  const segments = segmentsOf(routePath(url));
  if (segments.length < MIN_FILTER_SEGMENTS || url.search !== '' || segments.some((segment) => /^\d+$/.test(segment)))
    return undefined;
  if (segments.length === MIN_FILTER_SEGMENTS && isLanguageTag(segments[0] as string)) return undefined;
  return url.origin + segments.sort().join('/') + (url.pathname.endsWith('/') ? '/' : '');
}

/** Equal for URLs that differ only in numbers and in the values of their parameters. */
export function shapeOf(url: URL): string {
  const names = parametersOf(url).map(([name]) => name);
  return `${url.origin}${decoded(routePath(url)).replace(/-?\d+/g, '0')}?${names.join('&')}`;
}
