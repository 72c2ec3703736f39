import { parse, Set } from '../natives.js';
import type { Tracked } from './requests.js';

// Many a library tries JSON.parse on any answer, and hands the text on if that throws. This tells such a try from a failure.

export const DOCUMENT = /^\s*<(!doctype html|html)/i;
export const JSON_START = /^\s*(\{\s*"|\[\s*[{["])/;
/** Put before JSON on purpose, so that no other site can run it as a script. */
const GUARD = /^\s*(\)\]\}'|while ?\(1\);|for ?\(;;\);)/;
/** No server sends its failures as one of these. */
const TEXT_FORMAT = /markdown|csv|separated|yaml|toml|svg|script|css|calendar|vtt|rss|atom/;
const FILE = /\.(?!(json|php\d?|as[hmp]?x|asp|jsp|cgi|cfm|do|action|pl|py)$)[a-z]\w{1,9}$/i;
const MAX_WORDS = 12;
const MOST_WORDS = 0.75;

/** Its type or its content says that it was meant to be JSON, or it is a whole page in place of that. */
export function wasMeantAsJson(text: string, type: string): boolean {
  if (!/\S/.test(text) || GUARD.test(text)) return false;
  return type.includes('json') || JSON_START.test(text) || DOCUMENT.test(text) || endsInJson(text);
}

/** The request invited text, or the answer is a file of another format or a single value, such as `OK`. */
export function mayBeText(text: string, type: string, { accept, request }: Tracked): boolean {
  if (/text\/(plain|html)/.test(accept) || TEXT_FORMAT.test(type) || GUARD.test(text)) return true;
  return FILE.test(request.url.replace(/^\w+:\/\/[^/]*|\?.*/g, '')) || /^[^\s<]*$/.test(text.trim());
}

/** Whether the page shows how this text begins, with or without its markup. */
export function isShownIn(shown: string, head: string): boolean {
  const wordsOf = (text: string): string[] => text.match(/[\p{L}\d]{2,}/gu) ?? [];
  const words = wordsOf(head.replace(/<[^>]*>?|&\w+;/g, ' ')).slice(0, MAX_WORDS);
  const known = new Set(wordsOf(shown));
  return words.length > 0 && words.filter((word) => known.has(word)).length >= words.length * MOST_WORDS;
}

/** As after a notice that the server printed first. */
function endsInJson(text: string): boolean {
  try {
    return typeof parse(text.slice(text.search(/\{\s*"|\[\s*[{"]|(\[\]|\{\})\s*$/))) === 'object';
  } catch {
    return false;
  }
}
