import { type Block, LAYOUT, type Loader, type View } from '../../model/view.js';
import { lossBetween } from '../page/measure/loss.js';

// How a failed view differs from healthy views of the same page. What differs among those is no change.

export interface Change {
  isLost: boolean;
  /** A whole section has gone, which no chance explains. */
  isMuchLost: boolean;
  /** Texts that every healthy view has, and the failed one lacks. */
  gone: Block[];
  /** Texts that no healthy view has. */
  added: Block[];
  loader?: Loader;
}

/** A header that only loses a name or a count has lost no content. One that loses this many texts has lost a menu. */
const MIN_LAYOUT_LOSS = 3;

/** The first healthy view was loaded in the same way as the failed one. */
export function changeBetween(healthy: [View, ...View[]], failed: View): Change {
  const [twin] = healthy;
  const added = newBlocks(failed.blocks, healthy);
  const isIn = ({ blocks }: View, block: Block): boolean => blocks.some((other) => keyOf(other) === keyOf(block));
  const missing = twin.blocks.filter(
    (block) => isContent(block) && !isIn(failed, block) && healthy.every((view) => isIn(view, block)),
  );
  const gone = missing.filter(({ area }) => area !== LAYOUT);
  const inserted = added.filter((block) => isContent(block) && block.area !== LAYOUT);
  // A view keeps only so many blocks, so one may be missing just because a new one has taken its place.
  const hasLessText = failed.chars - inserted.reduce((sum, { text }) => sum + text.length, 0) < twin.chars;
  const isMuchLost = lossBetween(twin.sections ?? [], failed.sections ?? []) !== undefined;
  return {
    isLost:
      isMuchLost ||
      (gone.length > 0 && hasLessText) ||
      healthy.every((view) => partsOf(failed) < partsOf(view)) ||
      missing.length - gone.length >= MIN_LAYOUT_LOSS,
    isMuchLost,
    gone: gone.length > 0 ? gone : missing,
    added,
    loader: failed.loaders.find(({ label }) => healthy.every((view) => countOf(view, label) < countOf(failed, label))),
  };
}

export function newBlocks(blocks: Block[], others: Pick<View, 'blocks'>[]): Block[] {
  const known = new Set(others.flatMap((view) => view.blocks.map(keyOf)));
  return blocks.filter((block) => !known.has(keyOf(block)));
}

/** Numbers change from load to load, but one that drops to zero has been lost. */
function keyOf({ text }: Block): string {
  return text.replace(/\d[\d.,:]*/g, (number) => (/[1-9]/.test(number) ? '1' : '0'));
}

function isContent({ role, overlay }: Block): boolean {
  return role !== 'loader' && !overlay;
}

function partsOf({ sections = [] }: View): number {
  return sections.reduce((sum, { parts, heading }) => sum + parts + (heading === undefined ? 0 : 1), 0);
}

function countOf({ loaders }: View, label: string): number {
  return loaders.filter((loader) => loader.label === label).length;
}
