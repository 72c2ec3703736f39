import { PAGING_PARAMETER, type UrlParts } from './url-parts.js';

/** Frameworks ask for these only where a request changes something. */
const ANTI_FORGERY =
  /nonce$|csrf|xsrf|forgery|^_token$|^sess_?key$|^sectok$|crumb$|(authenticity|verification|security|atl|synchronizer)[-_]?token$|(form|link|post|logout)[-_]?(key|hash|token)$/i;
/** These guard actions in Drupal, MediaWiki and phpBB, and do other work elsewhere. */
const MAYBE_ANTI_FORGERY = /(token|^tok|^hash|^auth)$/i;
const OTHER_TOKEN =
  /^(page|paging|pagination|next|prev|continu|cursor|start|after|before|skip|scroll|sync|resum|search|filter|access|api|id|share|preview)/i;
const OPAQUE = /^(?=.*[\d[A-Z+/])\S{8,}$|^[\da-f]{8,}$/;
const TURNS_PAGE = /^[\d\s<>«»‹›←→]+$|\b(next|prev(ious)?|older|newer|more|page \d+)\b/i;

/** The name of a parameter that can only be an anti-forgery token. */
export function sureTokenIn({ parameters }: UrlParts): string | undefined {
  // A request to an OpenID provider has a nonce as well.
  if (parameters.some(([name]) => name === 'client_id')) return undefined;
  // Joomla makes the token the name.
  const isToken = (name: string, value: string) =>
    (value !== '' && ANTI_FORGERY.test(name) && !/breadcrumb/i.test(name)) ||
    (value === '1' && /^[\da-f]{32}$/.test(name));
  return parameters.find(([name, value]) => isToken(name, value))?.[0];
}

/** The name of a parameter that may be one, unless the link's label or its other parameters show that it turns a page. */
export function likelyTokenIn({ parameters }: UrlParts, label: string): string | undefined {
  const turnsPage = TURNS_PAGE.test(label) || parameters.some(([name, value]) => isPaging(name, value));
  if (turnsPage) return undefined;
  return parameters.find(
    ([name, value]) => MAYBE_ANTI_FORGERY.test(name) && !OTHER_TOKEN.test(name) && OPAQUE.test(value),
  )?.[0];
}

function isPaging(name: string, value: string): boolean {
  return PAGING_PARAMETER.test(name) && /^\d+$/.test(value);
}
