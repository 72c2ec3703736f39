const ANY = /undefined|NaN|null|\[object |Invalid Date|\{\{|\$\{|<%/;
const OBJECT = /\[object (Object|Promise|Undefined|HTML\w+)\]/;
const TEMPLATE = /\{\{\s*[\w$.][^{}]{0,60}\}\}|\$\{\s*(?!\d)[\w$.]{1,60}\s*\}|<%=?\s*[\w$.][^%]{0,60}%>/;
const PRICE = /[$€£¥₹]\s?(NaN|undefined|null)\b|\b(NaN|undefined)\s?[%€$£]/;
const WORD = /(?<![\w./"'“‘-])(undefined|NaN|Invalid Date)(?![\w"'”’(-])|(?<=[:,] )null(?=[.!]?$)/;
/** The words around one that is meant: "is undefined", "undefined behaviour". */
const GRAMMAR_BEFORE =
  /\b(is|are|was|were|be|been|as|an?|the|or|and|not|to|vs\.?|of|left|still|yet|often|otherwise|returns?|remains?|about|why|than|[a-z]{3,}ing)\s$/i;
/** It is the object of a verb, as in "The total shows NaN" or "a bug that printed NaN on tickets". */
const REPORTED =
  /\w [a-z]{2,}[a-hj-rtv-z]s (undefined|NaN|Invalid Date)\.?$|\w [a-z]{2,}([a-hj-rtv-z]s|ed) (undefined|NaN|Invalid Date) (in|on|for|when|after|if|instead) /;
const GRAMMAR_AFTER = /^\s(is|are|and|or|in|vs|means|behaviou?rs?|values?|variables?|terms?|references?|symbols?)\b/i;
/** A value stands in a label or a short line; in a paragraph the word is more likely meant. */
const MAX_LINE_CHARS = 100;
const MAX_LABEL_CHARS = 40;
const LOOSE_VALUE = /(?<=^|[ (#])(null|undefined|NaN)(?=[.!)]?$)/;

/** A pair of tags, a tag that stands alone, or an entity. One tag with no end is what a text about HTML has. */
const HTML =
  /<([a-z][a-z\d]*)\b[^<>]*>.*?<\/\1>|<(br|hr) ?\/?>(?=\S| [A-Z]|$)|<(a href|img src)=|&(amp|nbsp|quot|apos|[lg]t|[lr][sd]quo|[mn]dash|#\d{2,5}|#x[\da-f]{2,4});/;
const MARKDOWN = /(?<![\w*])\*\*\p{L}[^*]{0,80}\*\*(?![\w*])|\[[^\][]{1,80}\]\((https?:\/)?\/[^\s()]*\)/u;
const KEY = /^[a-z][\w-]+([.:][a-z][\w-]+)+$/i;
/** Files and hosts are spelled like keys. */
const FILE_OR_HOST =
  /^www\.|\.(\w\w|com|org|net|edu|gov|dev|app|info|local|test|example|internal|[cm]?[jt]sx?|s?css|html?|json|xml|ya?ml|toml|ini|conf|env|lock|log|txt|[ct]sv|pdf|docx?|xlsx?|pptx?|png|jpe?g|gif|svg|webp|ico|mp[34]|wav|zip|tar|tgz|jar|exe|php|sql|java|cpp|vue)$/i;

export function mayHoldPlaceholder(line: string): boolean {
  return ANY.test(line);
}

/** `null` is also a word, and a link's text a name, so these count only when they are new. */
export function looseValueIn(line: string): string | undefined {
  const match = line.length <= MAX_LABEL_CHARS && line.split(' ').length <= 3 ? LOOSE_VALUE.exec(line) : null;
  return match && !GRAMMAR_BEFORE.test(line.slice(0, match.index)) ? match[0] : undefined;
}

/** Beside a box to write in, Markdown is shown to explain it. */
export function markupIn(line: string, explainsMarkdown: () => boolean): string | undefined {
  if (!/[<&]|\*\*|\]\(/.test(line)) return undefined;
  const text = line.replace(/`[^`]*`/g, '');
  const markdown = MARKDOWN.exec(text);
  return (HTML.exec(text) ?? (markdown && !explainsMarkdown() ? markdown : null))?.[0];
}

/** Such as `cart.title` or `common:save`. */
export function looksLikeKey(line: string): boolean {
  return line.length <= MAX_LINE_CHARS && KEY.test(line) && !FILE_OR_HOST.test(line);
}

/** The part of a line that looks like a value which was never filled in. Code within the line is in backticks. */
export function placeholderIn(line: string, isAboutCode: boolean): string | undefined {
  if (!mayHoldPlaceholder(line)) return undefined;
  const text = line.replace(/`[^`]*`|"[^"]*"|“[^”]*”/g, '""');
  const price = PRICE.exec(text);
  if (price) return price[0];
  if (isAboutCode) return undefined;
  const match = OBJECT.exec(text) ?? TEMPLATE.exec(text) ?? (text.length <= MAX_LINE_CHARS ? WORD.exec(text) : null);
  if (!match) return undefined;
  const isMeant =
    REPORTED.test(text) ||
    GRAMMAR_BEFORE.test(text.slice(0, match.index)) ||
    GRAMMAR_AFTER.test(text.slice(match.index + match[0].length));
  return isMeant && !TEMPLATE.test(match[0]) ? undefined : match[0];
}
