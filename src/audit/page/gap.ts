import { hasRecord, listsRecords } from '../../model/content.js';
import type { Hole } from '../../model/view.js';
import { type DataRequest, type Drawing, hasBrokenDown } from '../../model/visit.js';
import { type Aftermath, isSubstantial } from './aftermath.js';
import { asksForData, isShared } from './failures.js';
import { namesAddress } from './likeness.js';
import { hasLittleElse, type Page } from './page.js';
import { hasAlsoAnswered, isFed, listsNothing, SPARSE_PROSE_CHARS, starvation } from './starvation.js';
import { isList, isThin, leftEmpty, NEXT_TO_NOTHING, type Symptom, shows } from './symptoms.js';

// What a page lacks for want of an answer, though it stands and says nothing of a failure.

const MOST = 0.75;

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

/** A page that went on to other requests may still draw no more than "No orders". */
function isSaidToBeEmpty(request: DataRequest, page: Page): boolean {
  if (!hasBrokenDown(request) || !hasLittleElse(page) || hasRecord(page.view)) return false;
  return request.reaction?.blocks.some(({ text, role }) => !role && namesAddress(text, request.url)) === true;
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

/** A page that waits for several answers draws one of them when the last has come, or has failed. */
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
