import wrapAnsi from 'wrap-ansi';

const COLOUR = '(?:\\x1b\\[[\\d;]*m)*';

/**
 * Breaks a line between words, and indents the lines that follow. A word that is wider than the terminal stays whole,
 * so that a URL can still be clicked or copied. A label that fills the first `indent` columns keeps its first word.
 */
export function wrap(line: string, columns: number | undefined, indent = 2): string {
  if (columns === undefined) return line;
  const [label = ''] = new RegExp(`^(?:${COLOUR}[^\\x1b]){${indent - 1}}${COLOUR} ${COLOUR}(?! )`).exec(line) ?? [];
  const lines = wrapAnsi(line.slice(label.length), Math.max(1, columns - indent));
  return label + lines.replaceAll('\n', `\n${' '.repeat(indent)}`);
}
