import { distance } from 'fastest-levenshtein';

/** The known word that was most likely meant, if any is near. Case, hyphens and underscores make no difference. */
export function closest<Word extends string>(word: string, known: readonly Word[]): Word | undefined {
  const typed = bare(word);
  let best: Word | undefined;
  let bestEdits = allowedEdits(typed) + 1;
  for (const candidate of known) {
    const edits = distance(typed, bare(candidate));
    if (edits < bestEdits) [best, bestEdits] = [candidate, edits];
  }
  return best ?? known.find((candidate) => typed.length >= 3 && bare(candidate).startsWith(typed));
}

/** A sentence to append to a message, or nothing if no known word is near. */
export function didYouMean(word: string, known: readonly string[]): string {
  const suggestion = closest(word, known);
  return suggestion === undefined ? '' : ` Did you mean "${suggestion}"?`;
}

/** Two swapped letters count as two edits, which only the shortest words cannot afford. */
function allowedEdits(word: string): number {
  return word.length < 4 ? 1 : Math.max(2, Math.floor(word.length / 3));
}

function bare(word: string): string {
  return word.toLowerCase().replace(/[\s_-]/g, '');
}
