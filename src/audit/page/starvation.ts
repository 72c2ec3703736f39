import { listsRecords } from '../../model/content.js';
import { endpointOf } from '../../model/endpoint.js';
import { isEmptyList } from '../../model/json-answer.js';
import { type DataRequest, hasBrokenDown } from '../../model/visit.js';
import { saysThereIsNone } from './endpoints.js';
import { asksForData, isShared, isWhatPageIsAbout, siblingsOf, unsharedRequests } from './failures.js';
import type { Page } from './page.js';
import { isList, leftEmpty, NEXT_TO_NOTHING, type Symptom } from './symptoms.js';

// A list that starts out as "No results" stays so when its request fails, and no experiment shows the harm.

/** The headings of a table and a line that says it is empty, or a refusal with its advice. */
export const SPARSE_PROSE_CHARS = 200;
/** A search box and a filter or two. More make a form. */
const SPARSE_FIELDS = 3;
/** Content is credited to whichever answer came last, so any endpoint seems to draw now and then. */
const USUALLY = 0.75;

/** Each of the signs is also seen on sound pages, so it takes all but one. */
export function starvation(request: DataRequest, page: Page): Symptom | undefined {
  if (request.transport || saysThereIsNone(request) || hasAlsoAnswered(request, page)) return undefined;
  // A picture with no word is a map, or else a splash screen, which `blank-page` knows.
  if (page.content.chars === 0) return undefined;
  const signs = [
    request.reaction?.drew !== undefined || (hasBrokenDown(request) && !isShared(request, page)),
    // A crawl that was saved without times had no experiments either, and its failures get no benefit of the doubt.
    wasAwaited(request, page) || (request.atMs === undefined && !request.reaction && hasBrokenDown(request)),
    looksEmpty(page),
    !isFed(page),
  ];
  if (signs.filter((sign) => !sign).length > 1) return undefined;
  const list = page.view.holes.find(isList);
  return list ? leftEmpty(list) : isSparse(page) ? NEXT_TO_NOTHING : { seen: 'went without it' };
}

/** A request that most pages make may still be all the data that one of them has. */
export function unfilledList(request: DataRequest, page: Page): Symptom | undefined {
  if (request.transport || !page.isOwn(request.url) || !asksForData(request, page)) return undefined;
  const list = page.view.holes.find(isList);
  return list && page.content.proseChars <= SPARSE_PROSE_CHARS && !isFed(page) ? leftEmpty(list) : undefined;
}

export function wasAwaited(request: DataRequest, page: Page): boolean {
  const drawsElsewhere = Number(page.norms.draws.get(endpointOf(request, page.visit.finalUrl))) >= USUALLY;
  // A whole article has its likes and comments fetched by its name too.
  const isNamed = isWhatPageIsAbout(request, page) && looksEmpty(page);
  return request.reaction?.endedLoading || drawsElsewhere || isNamed;
}

function looksEmpty(page: Page): boolean {
  return isSparse(page) || page.view.holes.some(isList);
}

function isSparse({ content }: Page): boolean {
  return content.proseChars <= SPARSE_PROSE_CHARS && content.media <= 1 && content.fields <= SPARSE_FIELDS;
}

/** It has got data by another request, or has been told that there is none. */
export function isFed(page: Page): boolean {
  const feeds = (one: DataRequest): boolean => one.outcome === 'ok' && (one.drew !== undefined || listsNothing(one));
  return listsRecords(page.view) || unsharedRequests(page).some(feeds);
}

export function listsNothing({ shape }: DataRequest): boolean {
  return shape?.some((path) => isEmptyList(path, shape)) ?? false;
}

export function hasAlsoAnswered(request: DataRequest, page: Page): boolean {
  return siblingsOf(request, page).some(({ outcome }) => outcome === 'ok');
}
