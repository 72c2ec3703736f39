import picocolors from 'picocolors';
import type { Rechecked } from '../../model/recheck.js';
import { printable } from '../../text/printable.js';
import { wrap } from '../../text/wrap.js';
import type { FormatSettings } from '../formatter.js';
import { isKnown } from '../helpers/groups.js';
import { clipped, inOneLine, someOf } from '../helpers/phrases.js';

const STATES = {
  fixed: { label: 'fixed', colour: 'green' },
  unverified: { label: 'not verified', colour: 'yellow' },
  failing: { label: 'still failing', colour: 'red' },
} as const;
const MAX_LISTED = 25;
const MAX_LINE_CHARS = 600;

/** What `recheck` prints: each finding under what became of it, then the counts. */
export function describeRecheck(results: Rechecked[], { out, colour, columns }: FormatSettings): string {
  if (results.length === 0) return `0 fixed, 0 still failing: the crawl in ${printable(out)} has no errors.\n`;
  const paint = picocolors.createColors(colour);
  const having = (state: Rechecked['state']): Rechecked[] => results.filter((result) => result.state === state);
  const paragraphs = (Object.keys(STATES) as Rechecked['state'][]).map((state) => {
    const label = paint[STATES[state].colour](STATES[state].label);
    return someOf(
      having(state).map(lineOf),
      MAX_LISTED,
      (line) => `${label} ${printable(clipped(line, MAX_LINE_CHARS))}`,
    );
  });
  const counts = (['fixed', 'failing', 'unverified'] as const)
    .filter((state) => state !== 'unverified' || having(state).length > 0)
    .map((state) => `${having(state).length.toLocaleString('en-US')} ${STATES[state].label}`);
  paragraphs.push([paint.bold(counts.join(', ')), 'The saved report is unchanged. Crawl again to find new faults.']);
  const texts = paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map((line) => wrap(line, columns)).join('\n'));
  return `${texts.join('\n\n')}\n`;
}

function lineOf(result: Rechecked): string {
  const line = inOneLine(
    result.state === 'failing'
      ? result.now
      : { ...result.past, reason: result.state === 'unverified' ? result.reason : undefined },
  );
  return result.state !== 'fixed' && isKnown(result.past) ? `${line}, known to the baseline` : line;
}
