import type { Reaction } from '../../../../model/data-request.js';
import { LAYOUT } from '../../../../model/view.js';
import { Map, Set } from '../natives.js';
import { withOriginals } from '../originals.js';
import { drawingOf, drawnInstead } from '../read/drawings.js';
import { countMoving } from '../read/motion.js';
import { blockOf, readView } from '../read/view.js';
import type { Run } from '../read/walk.js';
import { isHolding, releaseNext } from '../watch/holding.js';
import { type Tracked, tracked, underWay } from '../watch/requests.js';

// Lets requests fail one at a time on a page at rest, and notes what each failure changes.

interface Snapshot {
  runs: Run[];
  /** Spinners, skeletons and progress bars. */
  signsOfLoading: number;
}

const KEPT_BLOCKS = { first: 10, standingOut: 6 };
/** A time of day, or a duration such as `1m 50s`. */
const TIME = /\d:\d\d|^(\d+ ?\p{L}{1,2} ?){2,}$/u;
const MAX_TIME_CHARS = 40;

let trial: { entries: Tracked[]; before: Snapshot } | undefined;
/** The last trial, if the page had not reacted to it yet when it came to rest. */
let unanswered: typeof trial;

export function isExperimenting(): boolean {
  return trial !== undefined || isHolding();
}

/** To be called when the page is at rest. Ends one trial and starts the next; false when there is neither. */
export function stepExperiment(): boolean {
  if (!isExperimenting()) return false;
  const present = takeSnapshot();
  if (trial) conclude(trial, present);
  const entry = releaseNext();
  trial = entry && { entries: [entry], before: present };
  return true;
}

/** A page may take its time to give up. */
export function noteLateReaction(): void {
  if (unanswered) conclude(unanswered, takeSnapshot());
}

/** Fails those of the open requests that `isAwaited` picks. False if there are none. */
export function abandonRequests(isAwaited: (entry: Tracked) => boolean): boolean {
  const entries = [...underWay].filter((entry) => entry.abandon && entry.request.status === null && isAwaited(entry));
  if (entries.length === 0) return false;
  trial = { entries, before: takeSnapshot() };
  for (const entry of entries) entry.abandon?.();
  return true;
}

/** In the order of the page's requests. */
export function reactions(): (Reaction | null)[] {
  return tracked.map(({ request }) => request.reaction ?? null);
}

function takeSnapshot(): Snapshot {
  return withOriginals(() => {
    const { runs, view } = readView([]);
    const bars = [...document.querySelectorAll('progress, [role="progressbar"], [aria-busy="true"]')];
    const signsOfLoading = view.loaders.length + countMoving() + bars.filter((bar) => bar.checkVisibility()).length;
    return { runs: runs.filter(({ role }) => role !== 'loader'), signsOfLoading };
  });
}

function conclude(ended: NonNullable<typeof trial>, after: Snapshot): void {
  const { entries, before } = ended;
  const added = withOriginals(() => newRuns(before.runs, after.runs));
  const texts = added.filter(({ kind }) => kind === 'text');
  const standingOut = texts.filter(({ alarm, overlay }) => alarm ?? overlay).slice(0, KEPT_BLOCKS.standingOut);
  const kept = new Set([...texts.slice(0, KEPT_BLOCKS.first), ...standingOut]);
  for (const entry of entries) {
    entry.request.reaction = {
      blocks: [...kept].map(blockOf),
      drew: drawingOf(added),
      drewInstead: drawingOf(drawnInstead(entry, added)),
      endedLoading: after.signsOfLoading < before.signsOfLoading || undefined,
    };
  }
  unanswered = added.length === 0 ? ended : undefined;
}

/** By what they say and not by their elements, which a framework may have made anew. Clocks tick without news. */
function newRuns(before: Run[], after: Run[]): Run[] {
  const keyOf = ({ kind, text }: Run): string => `${kind} ${text.replace(/\d+/g, '0')}`;
  const counts = new Map<string, number>();
  for (const run of before) counts.set(keyOf(run), (counts.get(keyOf(run)) ?? 0) + 1);
  return after.filter((run) => {
    const left = counts.get(keyOf(run)) ?? 0;
    counts.set(keyOf(run), left - 1);
    return left <= 0 && (run.alarm !== undefined || (run.area !== LAYOUT && !isTime(run)));
  });
}

function isTime({ text, overlay }: Run): boolean {
  return !overlay && text.length <= MAX_TIME_CHARS && TIME.test(text);
}
