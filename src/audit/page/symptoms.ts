import { endpointOf } from '../../model/endpoint.js';
import { isEmptyList } from '../../model/json-answer.js';
import type { Hole, Loader, Pointer } from '../../model/view.js';
import type { DataRequest, Drawing } from '../../model/visit.js';
import { type Aftermath, isSubstantial } from './aftermath.js';
import { saysThereIsNone } from './endpoints.js';
import { asksForData, isShared, siblingsOf, unsharedRequests } from './failures.js';
import { hasLittleElse, type Page, quote } from './page.js';

/** What a visitor sees of a failed request. */
export interface Symptom {
  /** Completes the sentence "… and the page …". */
  seen: string;
  pointer?: Pointer;
  text?: string;
}

export const KEPT_LOADING: Symptom = { seen: 'kept loading', pointer: { to: 'loader' } };
export const NEXT_TO_NOTHING: Symptom = { seen: 'shows next to nothing', pointer: { to: 'content' } };

/** A title and a line beneath it. */
const THIN_PROSE_CHARS = 60;
/** The headings of a table and a line that says it is empty, or a refusal with its advice. */
export const SPARSE_PROSE_CHARS = 200;
/** Content is credited to whichever answer came last, so any endpoint seems to draw now and then. */
const USUALLY = 0.75;
const MOST = 0.75;
const LIST = /^(ul|ol|dl|tbody|table)\b/;

export function isThin(page: Page): boolean {
  return page.content.media === 0 && hasLittleElse(page, THIN_PROSE_CHARS);
}

/** The page as a whole has failed, whichever request is to blame. */
export function wreckOf({ view, content, messages }: Page): Symptom | undefined {
  if (view.screen) return shows(view.screen.text, { to: 'screen' });
  const dialog = messages.find(({ block }) => block.overlay);
  if (dialog && (content.loader || content.isEmpty)) return shows(dialog.block.text);
  if (content.loader) return KEPT_LOADING;
  return content.isEmpty ? { seen: 'stayed blank', pointer: { to: 'content' } } : undefined;
}

/** A container under a heading, with nothing in it. A heading that merely ends the page is no sign of anything. */
export function emptySection({ view }: Page): string | undefined {
  return view.holes.find(({ under, label }) => under !== undefined && !/^h\d/.test(label))?.under;
}

/** Any visitor would see that something is missing. */
export function conspicuousGap(page: Page): Symptom | undefined {
  const { placeholders } = page.view;
  if (placeholders[0]) return shows(placeholders[0].text);
  const section = emptySection(page);
  if (section) return { seen: `shows nothing under ${quote(section)}`, pointer: { to: 'hole' } };
  return showsLoader(page) ? KEPT_LOADING : undefined;
}

export function showsLoader({ view }: Page): boolean {
  // One that is only named like a loader, and says something else, may be a widget at rest.
  const isSure = ({ sign, label }: Loader): boolean => sign !== 'motion' && !(sign === 'name' && label.includes(' '));
  return view.loaders.some((loader) => isSure(loader) && !loader.inline && !loader.isDot);
}

/** Signs that something is missing where the answer should have gone. */
export function quietGap(request: DataRequest, { drew, drewInstead }: Aftermath, page: Page): Symptom | undefined {
  const { view, visit, norms, content } = page;
  if (drewInstead && (!request.reaction || isSubstantial(drewInstead))) return undefined;
  // Only an experiment can tell a long "nothing here yet" from a page that was drawn for other reasons.
  if (isSubstantial(drew) && !request.reaction) return undefined;
  if (drew && drewOtherAnswer(request, drew, page)) return undefined;
  if (drew?.text) return drawnGap(request, drew, page);
  // The page had kept a place for the answer, and put nothing there.
  const gaveUp = request.reaction?.endedLoading && !drew && !drewInstead;
  const isBare = content.media === 0 && hasLittleElse(page);
  const hole =
    view.holes.find((one) => isMadeFor(request, one, page)) ?? (isBare || gaveUp ? view.holes[0] : undefined);
  if (hole) return leftEmpty(hole);
  if (isThin(page) && (!request.reaction || content.proseChars === 0)) return NEXT_TO_NOTHING;
  // This page was told that there is none, or has got its share by another request.
  if (saysThereIsNone(request) || hasAlsoAnswered(request, page)) return undefined;
  const drawsElsewhere = Number(norms.draws.get(endpointOf(request, visit.finalUrl))) >= USUALLY;
  return drawsElsewhere ? { seen: 'lacks what other pages draw from it' } : undefined;
}

/** What the page drew once the request had failed. */
function drawnGap(request: DataRequest, drew: Drawing, page: Page): Symptom | undefined {
  const list = page.view.holes.find((hole) => isList(hole) && isMadeFor(request, hole, page));
  if (list && isSubstantial(drew) && hasLittleElse(page)) return leftEmpty(list);
  const blocks = request.reaction?.blocks.filter(({ role }) => role !== 'link' && role !== 'button') ?? [];
  // A control that stopped loading shows its usual label.
  if (blocks.length > 0 && !isThin(page) && blocks.every(({ text }) => page.norms.labels.has(text))) return undefined;
  const start = blocks.find(({ role }) => role === 'heading') ?? blocks[0];
  return shows((blocks.find(({ overlay }) => overlay) ?? (isSubstantial(drew) ? start : blocks.at(-1)) ?? drew).text);
}

export function isList({ label }: Hole): boolean {
  return LIST.test(label);
}

export function leftEmpty({ under, label }: Hole): Symptom {
  return { seen: under ? `shows nothing under ${quote(under)}` : `left ${label} empty`, pointer: { to: 'hole' } };
}

/** A page that waits for several answers draws the records of one when the last has come, or has failed. */
function drewOtherAnswer(request: DataRequest, drew: Drawing, page: Page): boolean {
  const { render, view } = page;
  const isUndrawn = (one: DataRequest): boolean =>
    one.shape !== undefined && !one.drew && asksForData(one, page) && !isShared(one, page);
  const isRecords = view.sections?.some(({ records }) => records > 0) || drew.chars > SPARSE_PROSE_CHARS;
  const isWholePage = isRecords && isSubstantial(drew) && drew.chars >= view.chars * MOST;
  return isWholePage && render.requests.slice(0, render.requests.indexOf(request)).some(isUndrawn);
}

/** A full page has many empty boxes. An empty list is a gap, and so is a box that is named after the request. */
function isMadeFor(request: DataRequest, hole: Hole, page: Page): boolean {
  const { url, operation = '' } = request;
  const name = (new URL(url).pathname + operation).toLowerCase();
  const words =
    hole.label
      .replace(/^\w+/, '')
      .toLowerCase()
      .match(/[a-z]{4,}/g) ?? [];
  return (isList(hole) && !mayBeEmptyByRight(request, page)) || words.some((word) => name.includes(word));
}

/** The endpoint has also answered without filling the list, or one of the page's own answers was an empty list. */
function mayBeEmptyByRight(request: DataRequest, page: Page): boolean {
  return (
    hasAlsoAnswered(request, page) ||
    unsharedRequests(page).some(({ shape, drew }) => drew && shape?.some((path) => isEmptyList(path, shape)))
  );
}

function hasAlsoAnswered(request: DataRequest, page: Page): boolean {
  return siblingsOf(request, page).some(({ outcome }) => outcome === 'ok');
}

export function shows(text: string, pointer: Pointer = { to: 'text', value: text }): Symptom {
  return { seen: `shows ${quote(text)}`, pointer, text };
}
