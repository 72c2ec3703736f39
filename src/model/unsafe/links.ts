import type { Link } from '../link.js';
import { routeOf } from '../url/url.js';
import { choiceIn } from './settings.js';
import { likelyTokenIn } from './tokens.js';
import { ACTION_PARAMETER, isRecordAt, partsOf, type UrlParts } from './url-parts.js';
import { OWN_THING } from './urls.js';
import { LOG_OUT, verbKindOf, wordsIn } from './verbs.js';

const LOGS_OUT = new RegExp(
  `^[^\\p{L}]*(?:${LOG_OUT}|unsubscribe)(?: now| everywhere| \\(.*\\)| (?:of|from) .{1,30})?[^\\p{L}(]*$`,
  'iu',
);
const ADDS_TO_CART = /^add to (cart|basket|bag|wishlist)$/i;
/** After its verb, a command has one more word at most, or one of these and two. Anything longer is a title. */
const COMMAND_GOES_ON = /^(this|all|as|to|from|my|your|selected)$/;
const MAX_LABEL_LENGTH = 40;
/** A question, a function's name, or a folder with its count. */
const NO_COMMAND = /\?$|\(\d*\)$|\d$/;
const ONLY_THE_VIEW = /^(filters?|search|selection|sort|sorting|sidebar|menu|details|reading|here|more)$/;

/** What the link itself gives away, beyond its URL. */
export function signInLink(link: Link, isSignedIn: boolean): string | undefined {
  const { kind, method, url, text } = link;
  // A POST form's action is asked for its status, which can do no harm without a session.
  if (kind === 'form')
    return method && (isSignedIn || method !== 'post') ? `a form that sends ${nameOf(method)}` : undefined;
  if (kind !== 'anchor' && kind !== 'click') return undefined;
  if (method) return `a link that sends ${nameOf(method)}`;
  // A link to a section of a page does nothing.
  if (url.includes('#') && routeOf(new URL(url)) === '') return undefined;
  if (link.confirms) return 'a link that asks for confirmation';
  if (labelActs(text, url, isSignedIn)) return `the label "${text}"`;
  const choice = isSignedIn && kind === 'click' && choiceIn(partsOf(new URL(url)));
  if (choice) return `a control that sets "${choice}"`;
  const token = isSignedIn && url.includes('?') ? likelyTokenIn(partsOf(new URL(url)), text) : undefined;
  return token && `"${token}" in the query, which may be an anti-forgery token`;
}

function nameOf(method: string): string {
  return method.toUpperCase().slice(0, MAX_LABEL_LENGTH);
}

function labelActs(text: string, url: string, isSignedIn: boolean): boolean {
  if (LOGS_OUT.test(text)) return true;
  if (text.length > MAX_LABEL_LENGTH || NO_COMMAND.test(text)) return false;
  const [verb = '', ...objects] = wordsIn(text);
  const verbKind = ADDS_TO_CART.test(text) ? 'acts' : verbKindOf(verb);
  if (!verbKind || objects.length > (COMMAND_GOES_ON.test(objects[0] ?? '') ? 3 : 1)) return false;
  const parts = partsOf(new URL(url));
  if (objects.some((word) => ONLY_THE_VIEW.test(word)) || opensForm(parts)) return false;
  const isInSection = parts.isArticle && parts.segments.length > 1;
  if (isInSection) return false;
  if (OWN_THING.test(objects.at(-1) ?? '') && (verbKind === 'acts' || /^(close|empty|clear)$/.test(verb))) return true;
  // Alone, these lead from a form back to its record.
  if (objects.length === 0 && /^(cancel|close|done)$/.test(verb)) return isSignedIn && parts.queriesRecord;
  const onRecord = parts.queriesRecord || parts.segments.some((_, index) => isRecordAt(parts.segments, index));
  if (!isSignedIn)
    return verbKind === 'acts' && onRecord && (objects.length === 0 || COMMAND_GOES_ON.test(objects[0] ?? ''));
  if (verbKind !== 'ambiguous') return true;
  return onRecord && (parts.queriesRecord || objects.length !== 1);
}

/** The label of an edit link is often the record's own title. */
function opensForm({ segments, parameters }: UrlParts): boolean {
  const names = [
    segments.at(-1),
    ...parameters.filter(([name]) => ACTION_PARAMETER.test(name)).map(([, value]) => value),
  ];
  return names.at(-1) === 'edit' && (parameters.length === 0 || names.length > 1);
}
