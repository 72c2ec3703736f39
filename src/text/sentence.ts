/** Starts a phrase with a capital, unless it starts with a name such as a host or a path. */
export function asSentence(phrase: string): string {
  return phrase.replace(/^(?!localhost )[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());
}
