import { plural } from '../text/plural.js';

export const LEFT_ALONE = {
  repeat: 'like others that were pressed',
  destructive: 'labelled as deleting or logging out',
  draft: 'on a form for a new record',
  gone: 'not there on another load',
} as const;

export const CUT_OFF = {
  presses: "over a page's limit of presses",
  loads: "over a page's limit of loads",
  depth: 'nested too deeply',
  stopped: 'not reached before the crawl stopped',
} as const;

/** How many controls were pressed, and why the others were not. */
export type ControlTally = Partial<Record<'pressed' | keyof typeof LEFT_ALONE | keyof typeof CUT_OFF, number>>;

export interface ControlCounts {
  found: number;
  pressed: number;
  /** By their reasons. */
  leftAlone: ControlTally;
  cutOff: ControlTally;
  /** Besides those: the links that were clicked, to reach a page inside the application. */
  links: number;
}

export function addTo(tally: ControlTally, outcome: keyof ControlTally, count = 1): void {
  if (count > 0) tally[outcome] = (tally[outcome] ?? 0) + count;
}

export function addAll(tally: ControlTally, more: ControlTally = {}): void {
  for (const [outcome, count] of Object.entries(more)) addTo(tally, outcome as keyof ControlTally, count);
}

/** A sentence each for those that were pressed, left alone and cut off. */
export function describeControls({ found, pressed, leftAlone, cutOff, links }: ControlCounts): string[] {
  const lineOf = (lead: string, counts: ControlTally, reasons: Record<string, string>): string[] => {
    const parts = Object.entries(counts).map(
      ([reason, count]) => `${count.toLocaleString('en-US')} ${reasons[reason]}`,
    );
    const total = Object.values(counts).reduce((sum, count) => sum + count, 0);
    return total > 0 ? [`${lead} ${plural(total, 'control')}: ${parts.join(', ')}`] : [];
  };
  const clicked = links > 0 ? `; clicked ${plural(links, 'link')}` : '';
  return [
    `Found ${plural(found, 'control')} and pressed ${pressed.toLocaleString('en-US')}${clicked}`,
    ...lineOf('Left alone', leftAlone, LEFT_ALONE),
    ...lineOf('Cut off', cutOff, CUT_OFF),
  ];
}

/** Of several projects. */
export function sumOfCounts(all: ControlCounts[]): ControlCounts | undefined {
  if (all.length === 0) return undefined;
  const sum: ControlCounts = { found: 0, pressed: 0, leftAlone: {}, cutOff: {}, links: 0 };
  for (const counts of all) {
    for (const name of ['found', 'pressed', 'links'] as const) sum[name] += counts[name];
    for (const name of ['leftAlone', 'cutOff'] as const) addAll(sum[name], counts[name]);
  }
  return sum;
}
