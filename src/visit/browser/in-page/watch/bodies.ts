import { errorIn, isHollow, shapeOf } from '../../../../model/json-answer.js';
import { now, parse, wrap } from '../natives.js';
import { amend, end, type Result, type Tracked, tracked } from './requests.js';

// What the bodies of answers say of their requests.

/** A body that only reports an error is short. Longer ones are left for the page to parse. */
const MAX_ERROR_BODY_CHARS = 20_000;
/** Pages parse an answer soon after they get it. */
const MAX_UNPARSED = 16;
const HEAD_CHARS = 200;
const TRIP_WITHIN_MS = { alone: 3000, afterAnother: 500 };
const DOCUMENT = /^\s*<(!doctype html|html)/i;
const DATA_URL = /\/(api|graphql|rest|v\d+)(\/|\?|$)|\.(json|md|csv|xml|ya?ml|txt)(\?|$)/i;
const JSON_START = /^\s*(\{\s*"|\[\s*[{["])/;
const BARE_JSON = /^\s*(null|\{\s*\})\s*$/;

/** Answers that the page got as text, and may yet hand to `JSON.parse`. */
const unparsed: { entry: Tracked; head: string; length: number; type: string }[] = [];

/** The latest hollow answer, and until when the page may be tripping over it. */
let hollow: { entry: Tracked; until: number } | undefined;

/** Libraries try `JSON.parse` on any text, so its throwing counts only where JSON was promised or begun. */
export function watchParsing(): void {
  wrap(JSON, 'parse', (proceed, [text]) => {
    const isIt = ({ head, length }: (typeof unparsed)[number]): boolean =>
      typeof text === 'string' && text.length === length && text.startsWith(head);
    const answer = unparsed.findLast(isIt);
    if (!answer) return proceed();
    try {
      const value = proceed();
      answer.entry.request.shape ??= shapeOf(value);
      return value;
    } catch (error) {
      const { entry, head, type } = answer;
      if (type.includes('json') || JSON_START.test(head) || DOCUMENT.test(head)) end(entry, notJson(type, head));
      throw error;
    }
  });
}

export function resultOfText(text: string, entry: Tracked, type: string): Result {
  const head = text.slice(0, HEAD_CHARS);
  if (/\S/.test(head) && unparsed.push({ entry, head, length: text.length, type }) > MAX_UNPARSED) unparsed.shift();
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
  if (isHollow(value)) hollow = { entry, until: now() + TRIP_WITHIN_MS.alone };
  else if (hollow) hollow.until = Math.min(hollow.until, now() + TRIP_WITHIN_MS.afterAnother);
  const detail = errorIn(value);
  return detail === undefined ? { shape: shapeOf(value) } : { outcome: 'error-body', detail, body: detail };
}

/** A script has just tripped over a missing value. Many an answer is null by right, but then the page expects it. */
export function blameHollowAnswer(): void {
  if (!hollow || now() > hollow.until) return;
  amend(hollow.entry, { outcome: 'not-data', detail: 'an empty answer that its script tripped over' });
}

export function notJson(type: string, body?: string): Result {
  const isHtml = body === undefined ? type.includes('html') : /^\s*</.test(body);
  const detail = isHtml ? 'HTML where data was expected' : 'a body that is not valid JSON';
  // Data that broke off may hold anything, and explains nothing.
  return { outcome: 'not-data', detail, body: isHtml ? body : undefined };
}
