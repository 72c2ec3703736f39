const ANY = /undefined|NaN|null|\[object |Invalid Date|\{\{|\$\{|<%/;
const OBJECT = /\[object (Object|Promise|Undefined|HTML\w+)\]/;
const TEMPLATE = /\{\{\s*[\w$.][^{}]{0,60}\}\}|\$\{\s*(?!\d)[\w$.]{1,60}\s*\}|<%=?\s*[\w$.][^%]{0,60}%>/;
const PRICE = /[$€£¥₹]\s?(NaN|undefined|null)\b|\b(NaN|undefined)\s?[%€$£]/;
const WORD = /(?<![\w./"'“‘-])(undefined|NaN|Invalid Date)(?![\w"'”’(-])|(?<=[:,] )null(?=[.!]?$)/;
/** The words around one that is meant: "is undefined", "undefined behaviour". */
const GRAMMAR_BEFORE =
  /\b(is|are|was|were|be|been|as|an?|the|or|and|not|to|vs\.?|of|left|still|yet|often|otherwise|returns?|remains?|about|why|than|[a-z]{3,}ing)\s$/i;
const GRAMMAR_AFTER = /^\s(is|are|and|or|in|vs|means|behaviou?rs?|values?|variables?|terms?|references?|symbols?)\b/i;
/** A value stands in a label or a short line; in a paragraph the word is more likely meant. */
const MAX_LINE_CHARS = 100;

/** The part of a line that looks like a value which was never filled in. Code within the line is in backticks. */
export function placeholderIn(line: string, isAboutCode: boolean): string | undefined {
  if (!ANY.test(line)) return undefined;
  const text = line.replace(/`[^`]*`|"[^"]*"|“[^”]*”/g, '""');
  const price = PRICE.exec(text);
  if (price) return price[0];
  if (isAboutCode) return undefined;
  const match = OBJECT.exec(text) ?? TEMPLATE.exec(text) ?? (text.length <= MAX_LINE_CHARS ? WORD.exec(text) : null);
  if (!match) return undefined;
  const isMeant =
    GRAMMAR_BEFORE.test(text.slice(0, match.index)) || GRAMMAR_AFTER.test(text.slice(match.index + match[0].length));
  return isMeant && !TEMPLATE.test(match[0]) ? undefined : match[0];
}
