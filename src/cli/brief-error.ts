import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { type BriefError, briefOfError } from '../report/formats/brief/error.js';
import { pair } from './format-pairs.js';
import { formatForLog } from './github-actions.js';

/**
 * Puts the error wherever `--format brief` would have gone, so that a script finds neither nothing nor the last run's
 * result there. It goes by the bare words, since the command line itself may be what is wrong.
 */
export function writeBriefError(argv: string[], error: BriefError): void {
  const tokens = argv.flatMap((word, index) => {
    const [, flag, attached] = /^--(format|output)(?:=(.*))?$/s.exec(word) ?? [];
    const input = attached ?? argv[index + 1];
    return flag && input !== undefined ? { flag, input } : [];
  });
  if (!tokens.some(({ flag, input }) => flag === 'format' && input === 'brief')) return;
  const text = [...formatForLog('brief', [briefOfError(error)])].join('');
  try {
    const file = pair(tokens).find(({ name }) => name === 'brief')?.file ?? '-';
    if (file !== '-' && basename(file) !== 'crawl.db') {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, text);
      return;
    }
  } catch {
    // The file is no place for it, which stdout always is.
  }
  process.stdout.write(text);
}
