import { LAYOUT } from '../../model/view.js';
import type { Visit } from '../../model/visit.js';

/** What a fragment did to a document. `addition` is a dialog or a panel beside all that was there. */
type Change = 'screen' | 'addition' | 'none';

/** A page that has lost this share of its text shows something else. */
const LOST_SHARE = 0.3;

/** Compares a load with a fragment to loads without. What differs between those is not put down to the fragment. */
export function changeOf(visit: Visit, plain: Visit[]): Change {
  const [now, before] = [textsOf(visit), plain.map(textsOf)];
  const [first = new Map<string, boolean>()] = before;
  const stable = [...first.keys()].filter((text) => before.every((texts) => texts.has(text)));
  const lost = stable.filter((text) => !now.has(text));
  if (lost.some((text) => first.get(text)) || sizeOf(lost) > sizeOf(stable) * LOST_SHARE) return 'screen';
  const added = addedTexts(visit, plain);
  // A page that draws two other quotations on each load has added nothing with two more.
  if (added.length > first.size - stable.length) return stable.length === 0 ? 'screen' : 'addition';
  const objectsOf = ({ render }: Visit) => `${render?.view.media} ${render?.view.fields}`;
  const wasSteady = plain.every((one) => objectsOf(one) === objectsOf(plain[0] as Visit));
  return wasSteady && objectsOf(visit) !== objectsOf(plain[0] as Visit) ? 'screen' : 'none';
}

/** What the visit shows, and none of the others. */
export function addedTexts(visit: Visit, others: Visit[]): string[] {
  const known = others.map(textsOf);
  return [...textsOf(visit).keys()].filter((text) => !known.some((texts) => texts.has(text)));
}

/** Outside the layout and without numbers, which clocks and counters change. True for a heading. */
function textsOf({ render }: Visit): Map<string, boolean> {
  const blocks = render?.view.blocks.filter(({ area, overlay }) => area !== LAYOUT && overlay !== 'banner') ?? [];
  return new Map(blocks.map(({ text, role }) => [text.replace(/\d[\d.,:]*/g, '0'), role === 'heading']));
}

function sizeOf(texts: string[]): number {
  return texts.reduce((sum, { length }) => sum + length, 0);
}
