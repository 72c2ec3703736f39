/** These rules take a value after a colon. Any other name before a colon is a crawler's. */
const RULE_WITH_VALUE = /^(max-(snippet|image-preview|video-preview)|unavailable_after)$/;

/** Whether one X-Robots-Tag header, or one robots meta tag, keeps a page out of every search engine's index. */
export function saysNoindex(rules: string): boolean {
  let isForAll = true;
  for (const rule of rules.toLowerCase().split(/[,;]/)) {
    const [, name, rest = rule] = /^\s*([a-z*][\w.-]*)\s*:(.*)/.exec(rule) ?? [];
    if (name !== undefined && RULE_WITH_VALUE.test(name)) continue;
    // A crawler's name holds for the rules after it, too.
    if (name !== undefined) isForAll = name === '*' || name === 'robots' || name === 'all';
    if (isForAll && /^([^:]*\s)?(noindex|none)(\s|$)/.test(rest.trim())) return true;
  }
  return false;
}
