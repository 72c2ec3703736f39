import { ACTION_PARAMETER, partsOf, ROUTE_PARAMETER, type UrlParts } from './url-parts.js';
import { wordsIn } from './verbs.js';

// An application that knows its user remembers how they like a list or a page, and often by a GET.

const SETTING = /^(columns?|cols|density|prefs?|preferences?)$/;
/** In a link these only choose a view. Sent by a control, they are as likely to be saved. */
const CHOICE =
  /^(col|settings?|theme|skin|dark|layout|view|display|hide|hidden|show|visible|visibility|collapsed?|expanded|pinned|sort|rows|per|pagesize|lang|language|locale|currency|timezone)$/;
/** The last word of a parameter that picks out what to show, or of one that only gets past a cache. */
const PICKS =
  /^(ids?|uuid|slug|key|name|path|dir|folder|parent|node|tab|section|page|p|offset|start|cursor|after|before|t|ts|v|rsc|data|routes|)$/;

/** The name of a parameter that can only be a setting. */
export function settingIn({ parameters }: UrlParts): string | undefined {
  return parameters.find(([name]) => hasWord(name, SETTING) && !hasWord(name, /^(sort|order|search|filter)$/))?.[0];
}

/** The same, for an address that a control leads to. */
export function choiceIn({ parameters }: UrlParts): string | undefined {
  return parameters.find(([name]) => hasWord(name, SETTING) || hasWord(name, CHOICE))?.[0];
}

/**
 * Whether a request that a click has caused may save a setting: it names one, or it asks again for what the page has
 * loaded, in another way. `before` has the parameters with which the page has asked for the same path, if it has.
 */
export function maySaveSetting(url: URL, before: ReadonlySet<string> | undefined): boolean {
  const parts = partsOf(url);
  const parameters = parts.parameters.filter((parameter) => !before?.has(parameter.join('=')));
  if (choiceIn({ ...parts, parameters }) !== undefined) return true;
  const picks = (name: string): boolean =>
    PICKS.test(wordsIn(name).at(-1) ?? '') || ACTION_PARAMETER.test(name) || ROUTE_PARAMETER.test(name);
  if (before) return parameters.some(([name]) => !picks(name));
  // A setting's own path is followed by its value.
  const named = parameters.length > 0 ? parts.segments : parts.segments.slice(0, -1);
  return (
    named.some((segment) => hasWord(segment, SETTING) || /^(theme|layout|locale|language)$/.test(segment)) ||
    (parameters.length > 0 && hasWord(parts.segments.at(-1) ?? '', /^settings?$/))
  );
}

/** The same, after a search, a filter or "more", which are meant to ask again in another way. */
export function namesSetting(url: URL, before: ReadonlySet<string> | undefined): boolean {
  const chosen = partsOf(url).parameters.filter((parameter) => !before?.has(parameter.join('=')));
  const bare = new URL(url.pathname, url);
  for (const [name, value] of chosen) if (!hasWord(name, /^sort$/)) bare.searchParams.append(name, value);
  return maySaveSetting(bare, undefined);
}

function hasWord(name: string, words: RegExp): boolean {
  return wordsIn(name).some((word) => words.test(word));
}
