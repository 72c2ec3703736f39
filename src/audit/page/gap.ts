import { hasRecord, listsRecords } from '../../model/content.js';
import { endpointOf } from '../../model/endpoint.js';
import { isEmptyList } from '../../model/json-answer.js';
import type { Hole } from '../../model/view.js';
import { type DataRequest, type Drawing, hasBrokenDown } from '../../model/visit.js';
import { type Aftermath, isSubstantial } from './aftermath.js';
import { saysThereIsNone } from './endpoints.js';
import { asksForData, isShared, isWhatPageIsAbout, siblingsOf, unsharedRequests } from './failures.js';
import { namesAddress } from './likeness.js';
import { hasLittleElse, type Page } from './page.js';
import { isThin, leftEmpty, NEXT_TO_NOTHING, type Symptom, shows } from './symptoms.js';

// What a page lacks for want of an answer, though it stands and says nothing of a failure.

/** The headings of a table and a line that says it is empty, or a refusal with its advice. */
const SPARSE_PROSE_CHARS = 200;
/** A search box and a filter or two. More make a form. */
const SPARSE_FIELDS = 3;
/** Content is credited to whichever answer came last, so any endpoint seems to draw now and then. */
const USUALLY = 0.75;
const MOST = 0.75;
const LIST = /^(ul|ol|dl|tbody|table)\b/;

/** For a request that asks for the page's own data. */
export function gapOf(request: DataRequest, { drew, drewInstead }: Aftermath, page: Page): Symptom | undefined {
  // Only an experiment can tell a long "nothing here yet" from a page that was drawn for other reasons.
  const hasCarriedOn = request.reaction ? isSubstantial(drewInstead) : drewInstead || isSubstantial(drew);
  if (hasCarriedOn && !isSaidToBeEmpty(request, page)) return undefined;
  if (drew?.text) return drewOtherAnswer(request, drew, page) ? undefined : standIn(request, drew, page);
  // The page had kept a place for the answer, and put nothing there.
  const gaveUp = request.reaction?.endedLoading && !drew && !drewInstead;
  const isBare = page.content.media === 0 && hasLittleElse(page) && !hasRecord(page.view);
  const { holes } = page.view;
  const hole = holeFor(request, page) ?? (isBare || gaveUp ? (holes.find(isList) ?? holes[0]) : undefined);
  if (hole) return leftEmpty(hole);
  if (isThin(page) && (!request.reaction || page.content.proseChars === 0)) return NEXT_TO_NOTHING;
  return drew || drewInstead ? undefined : starvation(request, page);
}

/**
 * A list that starts out as "No results" stays so when its request fails, and no experiment shows the harm.
 * Each of these signs is also seen on sound pages, so it takes all but one.
 */
export function starvation(request: DataRequest, page: Page): Symptom | undefined {
  if (request.transport || saysThereIsNone(request) || hasAlsoAnswered(request, page)) return undefined;
  // A picture with no word is a map, or else a splash screen, which `blank-page` knows.
  if (page.content.chars === 0) return undefined;
  const list = page.view.holes.find(isList);
  const signs = [
    request.reaction?.drew !== undefined || (hasBrokenDown(request) && !isShared(request, page)),
    // A crawl that was saved without times had no experiments either, and its failures get no benefit of the doubt.
    wasAwaited(request, page) || (request.atMs === undefined && !request.reaction && hasBrokenDown(request)),
    list !== undefined || isSparse(page),
    !isFed(page),
  ];
  if (signs.filter((sign) => !sign).length > 1) return undefined;
  return list ? leftEmpty(list) : isSparse(page) ? NEXT_TO_NOTHING : { seen: 'went without it' };
}

/** A request that most pages make may still be all the data that one of them has. */
export function unfilledList(request: DataRequest, page: Page): Symptom | undefined {
  if (request.transport || !page.isOwn(request.url) || !asksForData(request, page)) return undefined;
  const list = page.view.holes.find(isList);
  return list && page.content.proseChars <= SPARSE_PROSE_CHARS && !isFed(page) ? leftEmpty(list) : undefined;
}

/** A page that went on to other requests may still draw no more than "No orders". */
function isSaidToBeEmpty(request: DataRequest, page: Page): boolean {
  if (!hasBrokenDown(request) || !hasLittleElse(page) || hasRecord(page.view)) return false;
  return request.reaction?.blocks.some(({ text, role }) => !role && namesAddress(text, request.url)) === true;
}

export function wasAwaited(request: DataRequest, page: Page): boolean {
  const drawsElsewhere = Number(page.norms.draws.get(endpointOf(request, page.visit.finalUrl))) >= USUALLY;
  return request.reaction?.endedLoading || drawsElsewhere || isWhatPageIsAbout(request, page);
}

function isSparse({ content }: Page): boolean {
  return content.proseChars <= SPARSE_PROSE_CHARS && content.media <= 1 && content.fields <= SPARSE_FIELDS;
}

/** It has got data by another request, or has been told that there is none. */
function isFed(page: Page): boolean {
  const feeds = (one: DataRequest): boolean => one.outcome === 'ok' && (one.drew !== undefined || listsNothing(one));
  return listsRecords(page.view) || unsharedRequests(page).some(feeds);
}

function listsNothing({ shape }: DataRequest): boolean {
  return shape?.some((path) => isEmptyList(path, shape)) ?? false;
}

/** What the page drew in place of the answer. */
function standIn(request: DataRequest, drew: Drawing, page: Page): Symptom | undefined {
  const list = holeFor(request, page);
  if (list && isList(list) && isSubstantial(drew) && hasLittleElse(page)) return leftEmpty(list);
  const blocks = request.reaction?.blocks.filter(({ role }) => role !== 'link' && role !== 'button') ?? [];
  // A control that stopped loading shows its usual label.
  if (blocks.length > 0 && !isThin(page) && blocks.every(({ text }) => page.norms.labels.has(text))) return undefined;
  const start = blocks.find(({ role }) => role === 'heading') ?? blocks.find(({ text }) => /\p{L}/u.test(text));
  return shows((blocks.find(({ overlay }) => overlay) ?? (isSubstantial(drew) ? start : blocks.at(-1)) ?? drew).text);
}

/** A page that waits for several answers draws the records of one, or that it has none, when the last has come, or has failed. */
function drewOtherAnswer(request: DataRequest, drew: Drawing, page: Page): boolean {
  const { render, view } = page;
  const isUndrawn = (one: DataRequest): boolean =>
    one.shape !== undefined && !one.drew && asksForData(one, page) && !isShared(one, page);
  const isSaidToBeNone = (one: DataRequest): boolean => listsNothing(one) && namesAddress(drew.text, one.url);
  if (!namesAddress(drew.text, request.url) && render.requests.some((one) => isUndrawn(one) && isSaidToBeNone(one)))
    return true;
  // Records that come through a socket keep coming while a request is tried.
  if (listsRecords(view) && render.requests.some(({ transport, outcome }) => transport && outcome === 'ok'))
    return true;
  const isRecords = hasRecord(view) || drew.chars > SPARSE_PROSE_CHARS;
  const isWholePage = isRecords && isSubstantial(drew) && drew.chars >= view.chars * MOST;
  return isWholePage && render.requests.slice(0, render.requests.indexOf(request)).some(isUndrawn);
}

/** A full page has many empty boxes. One that is named after the request is a gap, and so is a list that nothing fed. */
function holeFor(request: DataRequest, page: Page): Hole | undefined {
  const name = (new URL(request.url).pathname + (request.operation ?? '')).toLowerCase();
  const wordsOf = ({ label }: Hole): string[] =>
    label
      .replace(/^\w+/, '')
      .toLowerCase()
      .match(/[a-z]{4,}/g) ?? [];
  const isUnfed = !isFed(page) && !hasAlsoAnswered(request, page);
  return page.view.holes.find((hole) => (isUnfed && isList(hole)) || wordsOf(hole).some((word) => name.includes(word)));
}

function isList({ label }: Hole): boolean {
  return LIST.test(label);
}

function hasAlsoAnswered(request: DataRequest, page: Page): boolean {
  return siblingsOf(request, page).some(({ outcome }) => outcome === 'ok');
}
