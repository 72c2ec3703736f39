/** A small digest of a text, to tell whether two pages say the same or nearly the same. */
export interface Fingerprint {
  words: number;
  /** Equal for texts with the same words in the same order. */
  hash: number;
  /** A one-permutation MinHash of the three-word runs: the least hash in each bin, or 0 for an empty bin. */
  sketch: number[];
}

export interface Fingerprinter {
  /** Words may span calls, so add a space where one block of text ends. */
  add(text: string): void;
  finish(): Fingerprint;
}

export const SKETCH_BINS = 32;
const FNV_PRIME = 0x01000193;
/** From here on scripts write without spaces, so each character counts as a word. */
const FIRST_IDEOGRAPH = 0x2e80;

/** Texts come in so many inner forms that V8 would look `text.charCodeAt` up anew for each character. */
const { charCodeAt } = String.prototype;

export function createFingerprinter(): Fingerprinter {
  const sketch = new Int32Array(SKETCH_BINS);
  let words = 0;
  let low = 0;
  let high = 0;
  let openWord = 0;
  let previous = 0;
  let beforePrevious = 0;

  function addWord(word: number): void {
    const run = mix(word + Math.imul(previous, 31) + Math.imul(beforePrevious, 961));
    const bin = run & (SKETCH_BINS - 1);
    const value = (run >>> 12) + 1;
    if (sketch[bin] === 0 || value < (sketch[bin] as number)) sketch[bin] = value;
    low = Math.imul(low ^ word, FNV_PRIME);
    high = mix(high + run);
    beforePrevious = previous;
    previous = word;
    words++;
  }

  return {
    add(text) {
      let word = openWord;
      for (let index = 0, end = text.length; index < end; index++) {
        const code = charCodeAt.call(text, index);
        const isSpace = code <= 0x20 || code === 0xa0;
        if (!isSpace) word = (Math.imul(word ^ code, FNV_PRIME) + 1) | 0;
        if (word === 0 || !(isSpace || code >= FIRST_IDEOGRAPH)) continue;
        addWord(word);
        word = 0;
      }
      openWord = word;
    },
    finish() {
      if (openWord !== 0) addWord(openWord);
      openWord = 0;
      return { words, hash: (high >>> 11) * 2 ** 32 + (low >>> 0), sketch: [...sketch] };
    },
  };
}

export function hashOf(text: string): number {
  const fingerprinter = createFingerprinter();
  fingerprinter.add(text);
  return fingerprinter.finish().hash;
}

/** Estimates the share of three-word runs that two texts have in common, from 0 to 1. */
export function similarity(a: Fingerprint, b: Fingerprint): number {
  let used = 0;
  let equal = 0;
  for (let bin = 0; bin < SKETCH_BINS; bin++) {
    if (a.sketch[bin] === 0 && b.sketch[bin] === 0) continue;
    used++;
    if (a.sketch[bin] === b.sketch[bin]) equal++;
  }
  return used === 0 ? 0 : equal / used;
}

function mix(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
