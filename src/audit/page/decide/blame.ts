import { hasBrokenDown } from '../../../model/data-request.js';
import type { Damage } from '../measure/damage.js';
import type { Fault } from '../measure/faults.js';
import { type Row, type Signal, TABLE } from './table.js';

/** What the table makes of one fault of a page, or of the page alone. */
export interface Verdict {
  fault?: Fault;
  signals: Signal[];
  row: Row;
  /** What the visitor sees, by the signal that decided. */
  damage?: Damage;
}

/** With all else equal, a request is likelier to be the cause than the exception that follows it. */
const LIKELIEST_FIRST = ['breakdown', 'file', 'request', 'withheld file', 'exception', 'logged', 'withheld', 'line'];

/** Negative if `a` is the likelier cause of the page's damage, and 0 if nothing tells them apart. */
export function byBlame(a: Verdict, b: Verdict): number {
  const others = doubtsAbout(b);
  return (
    doubtsAbout(a)
      .map((doubt, index) => doubt - (others[index] as number))
      .find(Boolean) ?? 0
  );
}

/** The reasons not to blame a fault, of which each outweighs all that follow it. */
function doubtsAbout({ fault, row, signals, damage }: Verdict): number[] {
  const text = damage?.block?.text;
  const isTied = isTiedToDamage(fault, text);
  // What the crawl withheld may be why a page is broken, however many others do without it.
  const isWithheld = fault?.kind === 'withheld';
  return [
    row.result === 'damage' ? TABLE.indexOf(row) : TABLE.length,
    !isOnScreen(fault, text),
    isTied !== true,
    isTied === false || (fault?.isRoutine === true && !isWithheld),
    fault === undefined,
    signals.includes('background') && !isWithheld,
    LIKELIEST_FIRST.indexOf(kindOf(fault)),
  ].map(Number);
}

function isOnScreen(fault: Fault | undefined, text = ''): boolean {
  const quotable = [fault?.words, fault?.request?.status].filter(Boolean);
  return quotable.some((words) => text.includes(String(words)));
}

/** Whether the experiment tied it to the damage, or cleared it. Undefined if it did neither. */
function isTiedToDamage(fault: Fault | undefined, text: string | undefined): boolean | undefined {
  const { reaction, outcome } = fault?.request ?? {};
  if (outcome === 'pending') return (reaction?.endedLoading ?? reaction?.drew) && true;
  return text === undefined ? undefined : reaction?.blocks.some((block) => block.text === text);
}

function kindOf({ kind, request, isRoutine }: Partial<Fault> = {}): string {
  // A script that only this page lacks explains its exception. What all pages lack, or mere data, does not.
  if (kind === 'withheld') return (request ?? isRoutine) ? kind : 'withheld file';
  return request && hasBrokenDown(request) ? 'breakdown' : String(kind);
}
