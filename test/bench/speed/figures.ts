import type { Trial } from './trial.js';

/** Medians over the runs that count; NaN when none does. */
export interface Figures {
  counted: number;
  seconds: number;
  cpuMsPerPage: number;
  peakMb: number;
  trials: Trial[];
}

export const FIGURE_HEADINGS = ['Runs', 'Seconds', 'Range', 'CPU ms per page', 'Peak MB'];

export function figuresOf(trials: Trial[], pages: number): Figures {
  const good = trials.filter(({ flaw }) => !flaw);
  return {
    counted: good.length,
    seconds: median(good.map(({ seconds }) => seconds)),
    cpuMsPerPage: median(good.map(({ cpuSeconds }) => (cpuSeconds * 1000) / pages)),
    peakMb: median(good.map(({ peakMb }) => peakMb)),
    trials,
  };
}

export function figureCells({ counted, seconds, cpuMsPerPage, peakMb, trials }: Figures): string[] {
  const times = trials.filter(({ flaw }) => !flaw).map((trial) => trial.seconds);
  const range = counted > 1 ? `${fixed(Math.min(...times), 1)} to ${fixed(Math.max(...times), 1)}` : '-';
  return [`${counted} of ${trials.length}`, fixed(seconds, 1), range, fixed(cpuMsPerPage, 1), fixed(peakMb, 0)];
}

export function fixed(value: number, digits: number): string {
  return Number.isFinite(value) ? value.toFixed(digits) : '-';
}

/** Markdown that also lines up in a terminal. */
export function table(headings: string[], rows: string[][]): string {
  const widths = headings.map((heading, column) =>
    Math.max(heading.length, ...rows.map((row) => row[column]?.length ?? 0)),
  );
  return [headings, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${widths.map((width, column) => (row[column] ?? '').padEnd(width)).join(' | ')} |`)
    .join('\n');
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? Number.NaN) + (sorted[Math.ceil(middle)] ?? Number.NaN)) / 2;
}
