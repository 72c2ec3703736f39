import type { Render } from '../../../model/render.js';
import { routePath } from '../../../model/url/url.js';
import { LAYOUT } from '../../../model/view.js';
import type { Visit } from '../../../model/visit.js';

/** A page under another query that brings less new text than this is the same page in another state. */
const LEAST_NEW_SHARE = 0.25;
const MAX_TEXTS_A_PATH = 500;

/** Tells whether a page repeats one that it was asked about before. Copies would pass all of their text off as the layout. */
export function copyFinder(roots: ReadonlySet<string>): (visit: Visit, render: Render) => boolean {
  const hashes = new Set<number | undefined>();
  const textsByPath = new Map<string, Set<string>>();
  return ({ url, finalUrl, doc }, { view }) => {
    if (hashes.has(doc?.fingerprint.hash)) return true;
    hashes.add(doc?.fingerprint.hash);
    if (!finalUrl.includes('?') && !roots.has(url)) return false;
    const path = routePath(new URL(finalUrl));
    // Clocks and counters move on.
    const texts = view.blocks.flatMap(({ text, area }) => (area === LAYOUT ? [] : text.replace(/\d+/g, '0')));
    const known = textsByPath.get(path) ?? new Set();
    const newTexts = texts.filter((text) => !known.has(text));
    if (known.size < MAX_TEXTS_A_PATH) for (const text of newTexts) known.add(text);
    textsByPath.set(path, known);
    return newTexts.join('').length < LEAST_NEW_SHARE * texts.join('').length;
  };
}
