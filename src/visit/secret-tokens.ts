// Tokens in a page's traffic. Much else there is opaque too, so a value counts only under a name that says so.

/** A JSON Web Token, wherever it stands. */
export const WEB_TOKEN = 'eyJ[\\w-]{8,}\\.[\\w-]{2,}\\.[\\w-]{8,}';

const WHOLE_WEB_TOKEN = new RegExp(`^${WEB_TOKEN}$`);
const TOKEN_NAME =
  /(token|jwt|secret|ticket|bearer|authorization|(api|access|auth|session)[-_]?(key|id))$|^(auth|sid)$/i;
/** These mark a place in a list, and make its pages' addresses differ. */
const CURSOR_NAME = /page|paging|next|prev|continu|cursor|sync|skip|scroll|resum|delta/i;
const OPAQUE = /^(?=.*(\d|[a-z].*[A-Z].*[a-z].*[A-Z]))[\w.+/=|:~%-]{12,}$/;
const MAX_DEPTH = 4;

/** Of headers, parameters or fields. */
export function tokensAmong(pairs: [name: string, value: string][]): string[] {
  return pairs.flatMap(([name, given]) => {
    const value = given.replace(/^(bearer|token|jwt|dpop) +/i, '');
    // Its shape gives a whole one away, and its other parts are no secret.
    if (WHOLE_WEB_TOKEN.test(value)) return value.slice(value.lastIndexOf('.') + 1);
    return TOKEN_NAME.test(name) && !CURSOR_NAME.test(name) && OPAQUE.test(value) ? value : [];
  });
}

/** An answer that is a single text goes by the name of its endpoint. */
export function tokensInAnswer({ pathname }: URL, body: string): string[] {
  const name = pathname.split('/').findLast(Boolean) ?? '';
  try {
    return tokensAmong(fieldsOf(name, JSON.parse(body), MAX_DEPTH));
  } catch {
    return tokensAmong([[name, body.trim()]]);
  }
}

/** A list holds records, whose tokens are their ids. */
function fieldsOf(name: string, value: unknown, depth: number): [string, string][] {
  if (typeof value === 'string') return [[name, value]];
  if (typeof value !== 'object' || value === null || depth === 0) return [];
  if (Array.isArray(value)) return value.length === 1 ? fieldsOf(name, value[0], depth) : [];
  return Object.entries(value).flatMap(([key, inner]) => fieldsOf(key === 'value' ? name : key, inner, depth - 1));
}
