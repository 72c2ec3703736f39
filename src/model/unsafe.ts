import { decoded, isIdentifier, routeOf, routePath, segmentsOf } from './url.js';
import type { Link } from './visit.js';

const LOG_OUT = [
  '(?:log|sign)[-_ ]?(?:me[-_ ]?)?(?:out|off)|end[-_ ]?session',
  'abmelden|ausloggen|(?:se[- ])?d[ée]conne(?:xion|cter)|cerrar[-_ ]sesi[oó]n|terminar[-_ ]sess[aã]o|sair|esci|disconnetti',
  'uitloggen|afmelden|logga[-_ ]ut|logg[-_ ]ut|log[-_ ]ud|kirjaudu[-_ ]ulos|wyloguj(?:[-_ ]si[eę])?|odhl[aá]sit(?: se)?',
  'çıkış yap|выйти|выход|вийти|ログアウト|サインアウト|退出登录|登出|注销|로그아웃|تسجيل الخروج',
].join('|');
const CHANGE =
  'delete|destroy|remove|trash|revoke|cancel|deactivate|unsubscribe|unfollow|approve|reject|(?:up|down)?vote|empty|clear';
const CART = 'add[-_]?to[-_]?(?:cart|basket|wishlist)|remove[-_]item';
const OWN_THING = '(?:(?:my|your|this|all)[-_ ])?(?:account|profile|subscription|cart|basket|session)';

/** A whole word of a URL, so that `/blog/how-to-log-out` is an ordinary page. */
const ALWAYS_UNSAFE = new RegExp(
  `^(?:(?:do|user|customer|account|auth|sso|saml|wp)[-_]?)?(?:${LOG_OUT}|${CART}|unsubscribe|(?:${CHANGE}|close)[-_]?${OWN_THING})(?:[-_]all)?$`,
  'iu',
);
const CHANGE_VERB = new RegExp(`^(?:${CHANGE})$`, 'i');
const ACTION_PARAMETER = /^(_?(action|method)|act|do|op|cmd|task|mode|route|controller)$/i;
const PERSONAL_SECTION = /^(account|profile|me|user|session|subscription|cart|basket)$/i;
const UNSAFE_TEXT = new RegExp(
  `^[^\\p{L}]*(?:${LOG_OUT}|unsubscribe|(?:${CHANGE}|close) ${OWN_THING})(?: now| everywhere| \\(.*\\)| (?:of|from) .{1,30})?[^\\p{L}(]*$`,
  'iu',
);
const CHANGE_TEXT = /^(?:delete|remove|destroy|revoke|deactivate|add to (?:cart|basket))(?: this \w+)?$/i;

/** Whether a GET of this URL could log the user out or change data. */
export function isUnsafeUrl(url: URL): boolean {
  const words = wordsOf(url);
  if (words.some((word) => ALWAYS_UNSAFE.test(word))) return true;
  // A verb with nothing to act on, as in /docs/commands/delete, is the subject of a page.
  const verbAt = words.findIndex((word) => CHANGE_VERB.test(word));
  if (verbAt >= 0 && (namesRecord(url) || PERSONAL_SECTION.test(words[verbAt - 1] ?? ''))) return true;
  return url.search !== '' && [...url.searchParams].some(isUnsafeParameter);
}

/** Whether a link's wording gives away what its URL does not. A link to a section of a page does nothing. */
export function hasUnsafeText({ text, url, kind }: Link): boolean {
  if (kind !== 'anchor' && kind !== 'click') return false;
  const isAlways = UNSAFE_TEXT.test(text);
  if (!isAlways && !CHANGE_TEXT.test(text)) return false;
  const parsed = new URL(url);
  return (!url.includes('#') || routeOf(parsed) !== '') && (isAlways || namesRecord(parsed));
}

function isUnsafeParameter([name, value]: [string, string]): boolean {
  if (ALWAYS_UNSAFE.test(name) || CHANGE_VERB.test(name)) return true;
  const verb = value.split(/[/.]/).at(-1) as string;
  return ACTION_PARAMETER.test(name) && (ALWAYS_UNSAFE.test(verb) || CHANGE_VERB.test(verb));
}

function wordsOf(url: URL): string[] {
  return segmentsOf(decoded(routePath(url))).map((segment) => segment.replace(/(\.\w{2,6})?(;.*)?$/, ''));
}

function namesRecord(url: URL): boolean {
  if (/\.html?$/.test(url.pathname)) return url.search !== '';
  return url.search !== '' || segmentsOf(routePath(url)).some(isIdentifier);
}
