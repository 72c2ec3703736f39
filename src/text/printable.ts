const LINE_BREAKS_AND_TABS = /[\t-\r\u0085\u2028\u2029]+/g;
/** Control characters, halves of surrogate pairs, and the marks that reorder the text around them. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;
/** GitHub Actions and Azure Pipelines obey these anywhere in a line of their log. */
const LOG_COMMAND = /##(vso)?\[/gi;

/** A site's text as one line that cannot move a terminal's cursor, colour it, reorder it or command a CI runner. */
export function printable(text: string): string {
  return text.replace(LINE_BREAKS_AND_TABS, ' ').replace(UNPRINTABLE, '\ufffd').replace(LOG_COMMAND, '##$1 [');
}
