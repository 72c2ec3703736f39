import { type Damage, wholePageFailure } from '../measure/damage.js';
import { type Fault, findFaults, isNoise } from '../measure/faults.js';
import type { Page } from '../measure/page.js';
import { type Measured, measureFault, measurePage } from '../measure/signals.js';
import { byBlame, type Verdict } from './blame.js';
import { rowFor, SIGNALS, type Signal } from './table.js';

/** Why a page is broken. */
export interface Diagnosis extends Verdict {
  damage: Damage;
  /** The faults that are as likely to be its cause. */
  others: Fault[];
}

export interface Assessed extends Page {
  /** One for each fault, the likeliest cause first, and one for the page alone. */
  verdicts: Verdict[];
  diagnosis?: Diagnosis;
}

const ALWAYS_WEIGHED: ReadonlySet<Fault['kind']> = new Set(['request', 'withheld'] as const);

export function assess(page: Page): Assessed {
  // In the order of their causes, so that the same one is blamed on every run.
  const faults = findFaults(page).sort((a, b) => a.cause.localeCompare(b.cause, 'en'));
  // A script that fails on healthy pages too has done no damage here. A request may still be what this page needs.
  const suspects = faults.filter(
    (fault) => !isNoise(fault, page) && (!fault.isRoutine || ALWAYS_WEIGHED.has(fault.kind)),
  );
  const hasFault = suspects.some(({ isOwn, isRoutine }) => isOwn && !isRoutine);
  const failure = wholePageFailure(page, hasFault);
  const measure = (fault: Fault): Measured =>
    suspects.includes(fault) ? measureFault(fault, page, failure) : { background: true };
  const verdicts = [
    ...faults.map((fault) => verdictOn(measure(fault), fault)),
    verdictOn(measurePage(page, failure, hasFault)),
  ].sort(byBlame);
  const [first, ...rest] = verdicts.filter(({ damage }) => damage);
  const others = rest.filter((other) => byBlame(other, first as Verdict) === 0).flatMap(({ fault }) => fault ?? []);
  return { ...page, verdicts, diagnosis: first && ({ ...first, others } as Diagnosis) };
}

function verdictOn(measured: Measured, fault?: Fault): Verdict {
  const signals = (Object.keys(SIGNALS) as Signal[]).filter((signal) => measured[signal]);
  const row = rowFor(signals);
  const deciding: readonly Signal[] = {
    damage: row.when,
    doubtful: ['wholePageFailure' as const],
    expected: [],
    none: [],
  }[row.result];
  const seen = signals.filter((signal) => deciding.includes(signal)).map((signal) => measured[signal] as Damage);
  // A page that is blank or loading behind a message is best described by the message.
  return { fault, signals, row, damage: seen.find(({ evidence }) => evidence.text) ?? seen[0] };
}
