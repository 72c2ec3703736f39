import { SIGNALS, TABLE } from '../../audit/page/decide/table.js';
import type { Finding } from '../../model/report.js';
import { Fact } from './facts.js';

const CONCLUSIONS: Record<string, string> = {
  'words-alone': 'This may be no fault, since',
  observed: 'The damage was observed:',
  'not-needed': 'No damage was seen:',
  incomplete: 'The damage is inferred:',
  'did-without': 'No damage was seen:',
  inferred: 'The damage is inferred:',
  'no-sign': 'No damage was seen: the page shows no sign of this fault',
};

/** The row of the table that decided, and the signals that chose it, in a sentence. */
export function Decision({ finding: { signals = [], row, steps } }: { finding: Finding }) {
  const conclusion = CONCLUSIONS[row ?? ''];
  if (conclusion === undefined) return null;
  if (steps && conclusion.startsWith('No damage'))
    return <Fact label="Verdict">The step failed twice, though the page does not say so.</Fact>;
  const deciding = TABLE.find(({ name }) => name === row)?.when.filter((signal) => signals.includes(signal)) ?? [];
  const reasons = deciding.map((signal) => SIGNALS[signal]).join(', and ');
  return <Fact label="Verdict">{`${conclusion} ${reasons}`.trim()}.</Fact>;
}
