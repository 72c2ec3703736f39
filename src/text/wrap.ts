import { stripVTControlCharacters } from 'node:util';

const WIDE = /[\u1100-\u115f\u2e80-\ud7a3\uf900-\ufaff\uff00-\uff60\p{Emoji_Presentation}]/gu;

/**
 * Breaks a line between words, and indents the lines that follow. A word that is wider than the terminal stays whole,
 * so that a URL can still be clicked or copied. Nothing within the first `indent` columns is broken off.
 */
export function wrap(line: string, columns: number | undefined, indent = 2): string {
  if (columns === undefined) return line;
  let wrapped = '';
  let used = 0;
  for (const [, gap = '', word = ''] of line.matchAll(/( *)([^ ]+)/g)) {
    const width = widthOf(word);
    const breaks = used + gap.length > indent && used + gap.length + width > columns;
    wrapped += (breaks ? `\n${' '.repeat(indent)}` : gap) + word;
    used = (breaks ? indent : used + gap.length) + width;
  }
  return wrapped;
}

function widthOf(word: string): number {
  return [...stripVTControlCharacters(word).replace(/\p{M}/gu, '').replace(WIDE, '..')].length;
}
