/** A redirect or rewrite, as a host's file spells it. */
export interface RuleText {
  from: string;
  to: string;
  /** Such as `id=:id`. */
  parameters: string[];
  status?: number;
  isForced: boolean;
  /** It holds only for certain visitors. */
  isConditional: boolean;
}

export interface RedirectRule {
  from: string;
  /** Where the request goes, if the rule is for it. */
  targetOf(path: string, query: URLSearchParams): string | undefined;
  status: number;
  /** It holds even where a file has the path. */
  isForced: boolean;
}

const PLACEHOLDER = /:([a-z]\w*)/gi;

/** The path that a rule is for. Undefined if it is for another host. */
export function ownPath(from: string, publicOrigin: string | undefined): string | undefined {
  const path = publicOrigin && from.startsWith(`${publicOrigin}/`) ? from.slice(publicOrigin.length) : from;
  return path.startsWith('/') ? path : undefined;
}

/** Gives the values of the pattern's splat and placeholders in a path that matches it. */
export function pathMatcher(from: string): (path: string) => Map<string, string> | undefined {
  const pattern = new URL(`http://host${from.replaceAll('?', '%3F')}`).pathname.replace(/\/$/, '');
  const names = [...pattern.matchAll(/\*|:([a-z]\w*)/gi)].map(([, name]) => name ?? 'splat');
  const source = pattern
    .replace(/[.+?^${}()|[\]\\]/g, '\\$&')
    .replace(/\/\*$|\*|:[a-z]\w*/gi, (part) => (part === '/*' ? '(?:/(.*))?' : part === '*' ? '(.*)' : '([^/]+)'));
  // A host allows one splat. With more, a match could take very long.
  const expression = pattern.split('*').length > 2 ? undefined : new RegExp(`^${source}/?$`);
  return (path) => {
    const match = expression?.exec(path);
    return match ? new Map(names.map((name, index) => [name, match[index + 1] ?? ''])) : undefined;
  };
}

export function ruleOf({ from, to, parameters, status, isForced }: RuleText & { status: number }): RedirectRule {
  const valuesIn = pathMatcher(from);
  const targetOf: RedirectRule['targetOf'] = (path, query) => {
    const values = valuesIn(path);
    if (!values) return undefined;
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
  return { from, targetOf, status, isForced };
}
