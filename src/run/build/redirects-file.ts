/** One line of a `_redirects` file, as Netlify and Cloudflare Pages read it. */
export interface RedirectRule {
  /** Where the request goes, if the rule is for it. */
  targetOf(path: string, query: URLSearchParams): string | undefined;
  status: number;
  /** It holds even where a file has the path. */
  isForced: boolean;
}

const DEFAULT_STATUS = 301;
const PLACEHOLDER = /:([a-z]\w*)/gi;

/** `unread` are the numbers of the lines that are no rule. Rules for certain visitors or other hosts are left out. */
export function parseRedirects(text: string, publicOrigin?: string): { rules: RedirectRule[]; unread: number[] } {
  const rules: RedirectRule[] = [];
  const unread: number[] = [];
  for (const [index, line] of text.split(/\r\n|[\r\n]/).entries()) {
    const [from, ...rest] = line
      .trim()
      .replace(/(^|\s)#.*/, '')
      .trim()
      .split(/\s+/) as [string, ...string[]];
    if (from === '') continue;
    const at = rest.findIndex((word) => /^(\/|https?:\/\/)/i.test(word) || !word.includes('='));
    const [to, ...after] = at < 0 ? [] : rest.slice(at);
    const [, status = DEFAULT_STATUS, force] = /^([2-5]\d\d)(!)?$/.exec(after[0] ?? '') ?? [];
    const conditions = after.slice(typeof status === 'string' ? 1 : 0);
    const isValid = to !== undefined && URL.canParse(to, 'http://host') && /^(\/|https?:\/\/)/i.test(from);
    if (!isValid || conditions.some((word) => !word.includes('='))) {
      unread.push(index + 1);
      continue;
    }
    const path = publicOrigin && from.startsWith(`${publicOrigin}/`) ? from.slice(publicOrigin.length) : from;
    if (!path.startsWith('/') || conditions.some((word) => !/^sign(ed)?=/i.test(word))) continue;
    rules.push({ targetOf: matcher(path, rest.slice(0, at), to), status: Number(status), isForced: force === '!' });
  }
  return { rules, unread };
}

function matcher(from: string, parameters: string[], to: string): RedirectRule['targetOf'] {
  const pattern = new URL(`http://host${from.replaceAll('?', '%3F')}`).pathname.replace(/\/$/, '');
  const names = [...pattern.matchAll(/\*|:([a-z]\w*)/gi)].map(([, name]) => name ?? 'splat');
  const source = pattern
    .replace(/[.+?^${}()|[\]\\]/g, '\\$&')
    .replace(/\/\*$|\*|:[a-z]\w*/gi, (part) => (part === '/*' ? '(?:/(.*))?' : part === '*' ? '(.*)' : '([^/]+)'));
  // A host allows one splat. With more, a match could take very long.
  const expression = pattern.split('*').length > 2 ? undefined : new RegExp(`^${source}/?$`);
  return (path, query) => {
    const match = expression?.exec(path);
    if (!match) return undefined;
    const values = new Map(names.map((name, index) => [name, match[index + 1] ?? '']));
    for (const [name = '', wanted = ''] of parameters.map((pair) => pair.split('='))) {
      const value = query.get(name);
      if (value === null || (!wanted.startsWith(':') && value !== wanted)) return undefined;
      values.set(wanted.slice(1), encodeURIComponent(value));
    }
    const target = to.replace(PLACEHOLDER, (whole, name) => values.get(name) ?? whole);
    // The query is passed on, unless the rule has used it or names its own.
    const keepsQuery = query.size > 0 && parameters.length === 0 && !target.includes('?');
    return keepsQuery ? target.replace(/(?=#)|$/, `?${query}`) : target;
  };
}
