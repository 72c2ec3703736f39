/** GitHub refuses a comment of more than 65,536 characters, and the footer needs some. */
const MAX_RESULT_CHARS = 60_000;
const CUT = 'This comment has no room for the rest, which is in the report.';

/** Cuts between blocks, since a code span that is cut open would let the site's text out. */
export function fitComment(markdown: string): string {
  if (markdown.length <= MAX_RESULT_CHARS) return markdown;
  return `${markdown.slice(0, markdown.lastIndexOf('\n\n', MAX_RESULT_CHARS))}\n\n${CUT}\n`;
}
