import { decoded, isIdentifier, routeOf, routePath, segmentsOf } from '../url/url.js';

/** A URL as an application's router sees it. */
export interface UrlParts {
  /** Without file name endings. */
  segments: string[];
  /** Of the query, and of a hash route's. */
  parameters: [name: string, value: string][];
  /** The query picks one thing out, and does more than sort, filter or turn the page. */
  queriesRecord: boolean;
  /** It lies in a section of articles, whose names may say anything. */
  isArticle: boolean;
}

/** Their value chooses what the server does. */
export const ACTION_PARAMETER =
  /^(_?(action|method)\d?|(do|sub|bulk)[-_]?action|act|do|op|operation|cmd|command|task)$/i;
/** Their value is a path, in applications that have only one script. */
export const ROUTE_PARAMETER = /^(mode|route|controller|r|a|func|fn|event)$/i;
export const PAGING_PARAMETER = /^(paged?|page[-_]?(no|num|number|size)|per[-_]?page|offset|limit|start|cursor)$/i;
const VIEW_PARAMETER =
  /^(q|s|query|search|sort\w*|order([-_]?by)?|dir|direction|tab|view|lang|locale|hl|year|month|from|to|ref|utm_\w+|filter.*|(\w+_)?(status|state|type)|(return|redirect|next|back)\w*)$/i;
const ARTICLES = /^(docs?|documentation|help|blog|wiki|guides?|manual|reference|tutorials?|kb|faqs?|news|how-?to)$/i;
const YEAR = /^(19|20)\d\d$/;

export function partsOf(url: URL): UrlParts {
  const segments = segmentsOf(decoded(routePath(url))).map((segment) => segment.replace(/(\.\w{2,6})?(;.*)?$/, ''));
  const routeQuery = routeOf(url).split('?')[1];
  const parameters = [...(url.search ? url.searchParams : []), ...(routeQuery ? new URLSearchParams(routeQuery) : [])];
  const kinds = [ACTION_PARAMETER, ROUTE_PARAMETER, PAGING_PARAMETER, VIEW_PARAMETER];
  const queriesRecord = parameters.some(([name, value]) => value !== '' && !kinds.some((kind) => kind.test(name)));
  const isStatic = /\.html?$/.test(url.pathname) && routeOf(url) === '';
  const isInSection = segments.slice(0, -1).some((segment) => ARTICLES.test(segment));
  const isOnRecord = segments.slice(0, -1).some((_, index) => isRecordAt(segments, index));
  return {
    segments,
    parameters,
    queriesRecord,
    isArticle: !queriesRecord && (isStatic || (isInSection && !isOnRecord)),
  };
}

/** An id that is no part of a date, as in /2024/05/. */
export function isRecordAt(segments: string[], index: number): boolean {
  const segment = segments[index];
  if (segment === undefined || !isIdentifier(segment)) return false;
  const yearAt = segments.findIndex((each) => YEAR.test(each));
  const isDate = yearAt >= 0 && index >= yearAt && index <= yearAt + 2 && segment.length <= 4;
  // After a plural, as in /orders/2024/cancel, a lone year is an id.
  const isLoneId = /s$/.test(segments[yearAt - 1] ?? '') && !/^\d\d$/.test(segments[yearAt + 1] ?? '');
  return !isDate || isLoneId;
}
