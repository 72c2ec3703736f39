import { InputError } from '../errors.js';
import type { CommandLine } from './command-line.js';

/** With a file for every format they pair in order. Otherwise a file belongs to the format just before it. */
export function pair(tokens: CommandLine['tokens']): { name: string; file?: string }[] {
  const given = tokens.filter(({ flag }) => flag === 'format' || flag === 'output');
  const valuesOf = (wanted: string): string[] => given.filter(({ flag }) => flag === wanted).map(({ input }) => input);
  const files = valuesOf('output');
  const names = given.length > files.length ? valuesOf('format') : ['terminal'];
  if (names.length === files.length || files.length === 0) {
    return names.map((name, index) => ({ name, file: files[index] }));
  }
  return given.flatMap(({ flag, input }, index) => {
    const next = given[index + 1];
    if (flag === 'format') return [{ name: input, file: next?.flag === 'output' ? next.input : undefined }];
    if (given[index - 1]?.flag === 'format') return [];
    throw new InputError(`--output ${input} has no format. Write each pair as --format NAME --output FILE.`);
  });
}
