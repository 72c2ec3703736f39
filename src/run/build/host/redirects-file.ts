import type { RuleText } from './rules.js';

/** `_redirects`, as Netlify and Cloudflare read it. `unread` are the numbers of the lines that are no rule. */
export function parseRedirects(text: string): { rules: RuleText[]; unread: number[] } {
  const rules: RuleText[] = [];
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
    const [, status, force] = /^([2-5]\d\d)(!)?$/.exec(after[0] ?? '') ?? [];
    const conditions = after.slice(status ? 1 : 0);
    const isValid = to !== undefined && URL.canParse(to, 'http://host') && /^(\/|https?:\/\/)/i.test(from);
    if (!isValid || conditions.some((word) => !word.includes('='))) unread.push(index + 1);
    else {
      rules.push({
        from,
        to,
        parameters: rest.slice(0, at),
        status: status ? Number(status) : undefined,
        isForced: force === '!',
        isConditional: conditions.some((word) => !/^sign(ed)?=/i.test(word)),
      });
    }
  }
  return { rules, unread };
}
