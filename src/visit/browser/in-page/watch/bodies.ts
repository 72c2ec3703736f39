import { errorIn, isEmptyAnswer, shapeOf, THREW_ON_EMPTY_ANSWER } from '../../../../model/requests/json-answer.js';
import { now, parse, wrap } from '../natives.js';
import { tidy } from '../read/text.js';
import { lastMoment } from './activity.js';
import { amend, end, type Result, type Tracked, tracked } from './requests.js';
import { DOCUMENT, JSON_START, mayBeText, wasMeantAsJson } from './sniffing.js';

// What the bodies of answers say of their requests.

/** A body that only reports an error is short. Longer ones are left for the page to parse. */
const MAX_ERROR_BODY_CHARS = 20_000;
/** Pages parse an answer soon after they get it. */
const MAX_UNPARSED = 16;
const HEAD_CHARS = 200;
const TRIP_WITHIN_MS = { alone: 3000, afterAnother: 500 };
const DATA_URL = /\/(api|graphql|rest|v\d+)(\/|\?|$)|\.(json|md|csv|xml|ya?ml|txt)(\?|$)/i;
const BARE_JSON = /^\s*(null|\{\s*\})\s*$/;

/** Answers that the page got as text, and may yet hand to `JSON.parse`. */
const unparsed: { entry: Tracked; head: string; lengths: number[]; type: string }[] = [];

/** The latest hollow answer, and until when the page may be tripping over it. */
let hollow: { entry: Tracked; until: number } | undefined;

/** The latest answer that did not parse and may have been meant as text. */
let doubted: { entry: Tracked; result: Result; error: string; moment: number; until: number } | undefined;

export function watchParsing(): void {
  wrap(JSON, 'parse', (proceed, [text]) => {
    const isIt = ({ head, lengths }: (typeof unparsed)[number]): boolean =>
      typeof text === 'string' && lengths.includes(text.length) && text.trimStart().startsWith(head);
    const answer = unparsed.findLast(isIt);
    if (!answer) return proceed();
    try {
      const value = proceed();
      answer.entry.request.shape ??= shapeOf(value);
      return value;
    } catch (error) {
      noteUnparsed(answer.entry, text, answer.type, String((error as Error).message));
      throw error;
    }
  });
}

/** A failure, unless there are signs that the page only tried whether the text is JSON. */
export function noteUnparsed(entry: Tracked, text: string, type: string, error: string): void {
  if (entry.request.outcome !== 'ok' || entry.request.status === 204) return;
  const head = text.slice(0, HEAD_CHARS);
  const result = notJson(type, head);
  const isCertain = wasMeantAsJson(text, type);
  if (isCertain || !mayBeText(text, type, entry)) end(entry, result);
  if (isCertain) return;
  entry.unparsed = { head, error };
  doubted = { entry, result, error, moment: lastMoment(), until: now() + TRIP_WITHIN_MS.afterAnother };
}

/** The page has thrown or logged `text`. It did not carry on if that is the parser's error, or a trip straight after it. */
export function blameUnparsedAnswer(text: string): void {
  if (!doubted) return;
  const { entry, result, error, moment, until } = doubted;
  const hasTripped = text.includes('TypeError') && lastMoment() === moment && now() < until;
  if (!hasTripped && !tidy(text).includes(tidy(error))) return;
  entry.unparsed = undefined;
  amend(entry, result);
}

export function resultOfText(text: string, entry: Tracked, type: string): Result {
  const trimmed = text.trim();
  const head = trimmed.slice(0, HEAD_CHARS);
  if (unparsed.push({ entry, head, lengths: [text.length, trimmed.length], type }) > MAX_UNPARSED) unparsed.shift();
  if (DOCUMENT.test(head)) return asksForData(entry) ? notJson(type, head) : {};
  if (text.length > MAX_ERROR_BODY_CHARS || !(JSON_START.test(head) || BARE_JSON.test(text))) return {};
  try {
    return resultOfData(parse(text), entry);
  } catch {
    return {};
  }
}

function asksForData({ accept, request }: Tracked): boolean {
  return !/html/.test(accept) && (/json/.test(accept) || DATA_URL.test(request.url) || isBesideData(request.url));
}

/** It lies in a folder that has answered with JSON, and that is not the page's own. */
function isBesideData(url: string): boolean {
  const folder = /^\w+:\/\/[^/]+\/[^/?]+\//.exec(url)?.[0];
  if (folder === undefined || location.href.startsWith(folder)) return false;
  return tracked.some(({ request }) => request.shape !== undefined && request.url.startsWith(folder));
}

export function resultOfData(value: unknown, entry: Tracked): Result {
  if (isEmptyAnswer(value)) hollow = { entry, until: now() + TRIP_WITHIN_MS.alone };
  else if (hollow) hollow.until = Math.min(hollow.until, now() + TRIP_WITHIN_MS.afterAnother);
  const detail = errorIn(value);
  return detail === undefined ? { shape: shapeOf(value) } : { outcome: 'error-body', detail, body: detail };
}

/** A script has just tripped over a missing value. Many an answer is null by right, but then the page expects it. */
export function blameHollowAnswer(): void {
  if (!hollow || now() > hollow.until) return;
  amend(hollow.entry, { outcome: 'not-data', detail: THREW_ON_EMPTY_ANSWER });
}

export function notJson(type: string, body?: string): Result {
  const isHtml = body === undefined ? type.includes('html') : /^\s*</.test(body);
  const detail = isHtml ? 'HTML where data was expected' : 'a body that is not valid JSON';
  // Data that broke off may hold anything, and explains nothing.
  return { outcome: 'not-data', detail, body: isHtml ? body : undefined };
}
