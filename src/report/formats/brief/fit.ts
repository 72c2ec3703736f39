import { clipped } from '../../helpers/phrases.js';

/** How much is said of one cause. */
export interface Detail {
  maxChars: number;
  maxItems: number;
  /** Of the evidence's nesting. */
  maxDepth: number;
}

/** A script or an agent reads this whole, however large the site is. */
const MAX_BYTES = 6000;
/** From the most to the least. */
const DETAILS: Detail[] = [
  { maxChars: 300, maxItems: 5, maxDepth: 4 },
  { maxChars: 200, maxItems: 3, maxDepth: 3 },
  { maxChars: 120, maxItems: 2, maxDepth: 2 },
];

/**
 * The fullest JSON text within the limit. `write` describes the first `count` of `total` causes, and counts the rest.
 * Detail is given up before any of the first `wanted` is.
 */
export function fitted(total: number, wanted: number, write: (count: number, detail: Detail) => object): string {
  const textOf = (count: number, detail: Detail): string => `${JSON.stringify(write(count, detail))}\n`;
  const fits = (count: number, detail: Detail): boolean => Buffer.byteLength(textOf(count, detail)) <= MAX_BYTES;
  let text = '';
  for (const detail of DETAILS) {
    let count = Math.min(1, total);
    while (count < total && fits(count + 1, detail)) count++;
    text = textOf(count, detail);
    if (count >= wanted && fits(count, detail)) break;
  }
  return text;
}

/** A copy with short texts and lists, and without what lies too deep. */
export function shortened(value: unknown, detail: Detail): unknown {
  const { maxChars, maxItems, maxDepth } = detail;
  if (typeof value === 'string') return clipped(value, maxChars);
  if (typeof value !== 'object' || value === null) return value;
  if (maxDepth === 0) return undefined;
  const inner = (item: unknown): unknown => shortened(item, { ...detail, maxDepth: maxDepth - 1 });
  if (Array.isArray(value))
    return value
      .slice(0, maxItems)
      .map(inner)
      .filter((item) => item !== undefined);
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, inner(item)]));
}

export function fewOf(texts: string[], { maxChars, maxItems }: Detail): string[] | undefined {
  return texts.length > 0 ? texts.slice(0, maxItems).map((text) => clipped(text, maxChars)) : undefined;
}
