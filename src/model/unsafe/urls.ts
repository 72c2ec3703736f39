import { settingIn } from './settings.js';
import { sureTokenIn } from './tokens.js';
import { ACTION_PARAMETER, isRecordAt, partsOf, ROUTE_PARAMETER, type UrlParts } from './url-parts.js';
import { LOG_OUT, onlyReads, splitAfterVerb, type VerbKind, verbKindOf, wordsIn } from './verbs.js';

const LOGS_OUT = new RegExp(
  `^(?:(?:do|user|customer|account|auth|sso|saml|wp)[-_]?)?(?:${LOG_OUT})(?:[-_]all)?$`,
  'iu',
);
const ALWAYS_ACTS = /^(add[-_]?to[-_]?(cart|basket|wishlist)|remove[-_]item|unsubscribe([-_]all)?)$/i;
/** What a visitor has only one of, so that a verb needs no id to act on it. */
export const OWN_THING = /^(account|profile|me|user|session|subscription|cart|basket)$/i;
/** A name with one of these, or with more words than a command has, is a headline. */
const PROSE = /^(how|why|what|when|a|an|the|of|and|or|in|on|with|for|is|you|we)$/;
const MAX_COMMAND_WORDS = 4;

interface Command {
  verb: string;
  verbKind: VerbKind;
  /** The other words of its name. */
  objects: string[];
}

/** What shows that a GET of this URL could log the user out or change data. When signed in, doubt is enough. */
export function signInUrl(url: URL, isSignedIn: boolean): string | undefined {
  const parts = partsOf(url);
  return signInQuery(parts, isSignedIn) ?? signInPath(parts, isSignedIn);
}

/** The same, for a file, whose name may say anything. */
export function signInQuery(parts: UrlParts, isSignedIn: boolean): string | undefined {
  const token = sureTokenIn(parts);
  if (token) return `the anti-forgery token "${token}"`;
  const setting = isSignedIn && settingIn(parts);
  if (setting) return `the setting "${setting}" in the query`;
  const acting = parts.parameters.find(([name, value]) => parameterActs(name, value, parts, isSignedIn));
  return acting && `"${ACTION_PARAMETER.test(acting[0]) ? acting.join('=') : acting[0]}" in the query`;
}

/** For a request that a misled page makes up, where even a verb with nothing but a query to act on counts. */
export function mayAct(url: URL): boolean {
  const { segments, parameters } = partsOf(url);
  return (
    signInUrl(url, true) !== undefined || (parameters.length > 0 && commandIn(segments.at(-1) ?? '') !== undefined)
  );
}

/**
 * For what a script asks for after a press, where a verb needs no session to count. `label` is that of a button on a
 * record: a call that is named after it is a command, whatever the verb.
 */
export function callsCommand(url: URL, label = ''): boolean {
  const parts = partsOf(url);
  const name = parts.segments.at(-1) ?? '';
  const [verb, object] = wordsIn(name);
  const isNamesake = object !== undefined && verb === wordsIn(label)[0] && !onlyReads(name);
  return isNamesake || signInPath(parts, true) !== undefined;
}

/** A form for a new record, as in /posts/new and post-new.php. Some applications save a draft each time it is opened. */
export function opensNewRecord(url: URL): boolean {
  return newRecordWord(url) !== undefined;
}

/** The word that makes it one. An application's addresses that share it tend to behave alike. */
export function newRecordWord(url: URL): string | undefined {
  const { segments, parameters, isArticle } = partsOf(url);
  const actions = parameters.filter(([name]) => ACTION_PARAMETER.test(name)).map(([, value]) => value);
  const names = isArticle ? [] : [segments.at(-1) ?? '', ...actions].map(wordsIn);
  return names
    .flatMap((words) => (words.length <= 2 ? words : []))
    .find((word) => /^(new|add|create|compose)$/.test(word));
}

function parameterActs(name: string, value: string, parts: UrlParts, isSignedIn: boolean): boolean {
  if (LOGS_OUT.test(name) || ALWAYS_ACTS.test(name)) return true;
  const isAction = ACTION_PARAMETER.test(name);
  if (!isAction && !ROUTE_PARAMETER.test(name)) return nameActs(name, value, isSignedIn);
  const last = value.split(/[/.]/).at(-1) as string;
  if (LOGS_OUT.test(last) || ALWAYS_ACTS.test(last)) return true;
  const onRecord = parts.queriesRecord || parts.segments.some((_, index) => isRecordAt(parts.segments, index));
  const command = commandIn(last);
  if (command) return isSure(command) || command.verbKind === 'acts' || (isSignedIn && (isAction || onRecord));
  return isSignedIn && isAction && /\p{L}/u.test(last) && !onlyReads(value);
}

/** `?delete=7` and `?mark=forums` act; `?hideminor=1`, `?archive=2024` and `?start=20` filter. */
function nameActs(name: string, value: string, isSignedIn: boolean): boolean {
  const command = commandIn(name);
  if (!command || wordsIn(name)[0]?.startsWith(command.verb) !== true) return false;
  const isSwitch = /^(0|1|true|false|yes|no|on|off)$/i.test(value);
  if (command.objects.length === 0 && isSure(command)) return true;
  if (command.objects.some((word) => /^(filters?|search|sort|url|uri|to|cache|redirect)$/.test(word))) return false;
  if (command.verbKind === 'acts') return isSignedIn || !isSwitch;
  if (!isSignedIn || /^(hide|start|archive|resume|set|run|drop)$/.test(command.verb)) return false;
  return command.verbKind === 'commands' ? command.objects.length === 0 || !isSwitch : /^\d+$/.test(value) && !isSwitch;
}

function signInPath(parts: UrlParts, isSignedIn: boolean): string | undefined {
  const acting = parts.segments.find(
    (segment, index) => LOGS_OUT.test(segment) || segmentActs(parts, index, isSignedIn),
  );
  return acting && `"${acting}" in the path`;
}

function segmentActs({ segments, queriesRecord, isArticle }: UrlParts, index: number, isSignedIn: boolean): boolean {
  const segment = segments[index] as string;
  if (isArticle && segments.length > 1) return false;
  if (ALWAYS_ACTS.test(segment)) return true;
  const command = commandIn(segment);
  if (!command) return false;
  const { verbKind, objects } = command;
  const isLast = index === segments.length - 1;
  const followsRecord = isRecordAt(segments, index - 1);
  const onRecord = followsRecord || isRecordAt(segments, index + 1) || (isLast && queriesRecord);
  const onOwnThing = OWN_THING.test(objects.at(-1) ?? segments[index - 1] ?? '');
  if (onOwnThing && (isSure(command) || command.verb === 'close')) return true;
  // /questions/7/remove-stains has the shape of /posts/7/remove-tag, and only a session makes it worth the doubt.
  if (!isSignedIn) return onRecord && isSure(command) && (objects.length === 0 || !followsRecord);
  if (verbKind !== 'ambiguous') return onRecord || isLast || (objects.length === 0 && index === segments.length - 2);
  // A record may also go by name, as in /users/ann/follow.
  const followsName = isLast && objects.length === 0 && /[^s]s$/.test(segments[index - 2] ?? '');
  return onRecord || followsName;
}

/** It counts without a session. */
function isSure({ verb, verbKind }: Command): boolean {
  return verbKind === 'acts' || /^(trash|vote|empty|clear)$/.test(verb);
}

/** The verb that a name begins or ends with, as in `deleteUser`, `trashcomment` and `comment-approve`. */
function commandIn(name: string): Command | undefined {
  const given = wordsIn(name);
  if (given.length > MAX_COMMAND_WORDS || given.some((word) => PROSE.test(word))) return undefined;
  const words = given.length === 1 ? splitAfterVerb(given[0] as string) : given;
  const [first = '', ...rest] = words;
  const leading = verbKindOf(first);
  // "cancel-policy" and "trash-list" are pages about the verb.
  if (leading && !/^(list|log|history|policy|settings|requests|reasons)$/.test(rest.at(-1) ?? '')) {
    return { verb: first, verbKind: leading, objects: rest };
  }
  const last = rest.at(-1);
  const closing = words.length === 2 && !/^(view|show|list|edit)$/.test(first) ? verbKindOf(last) : undefined;
  return closing && closing !== 'ambiguous' ? { verb: last as string, verbKind: closing, objects: [first] } : undefined;
}
