import type { ArgInput, FlagInput } from '@oclif/core/interfaces';
import { parse } from '@oclif/core/parser';
import { InputError, messageOf } from '../errors.js';
import { closest } from '../text/suggest.js';

interface Grammar {
  id: string;
  flags: FlagInput;
  args: ArgInput;
  strict: boolean;
}

export interface CommandLine {
  args: string[];
  flags: Record<string, unknown>;
  /** Every word in the order typed; an argument has no flag. */
  tokens: { flag?: string; input: string }[];
}

/** oclif's parser, with errors that suggest a fix and never repeat a value, which might be a secret. */
export async function parseCommandLine(argv: string[], grammar: Grammar): Promise<CommandLine> {
  const { flags, args, strict } = grammar;
  refuseValuesOnSwitches(argv, flags);
  const parsed = await parse(argv, { flags, args, strict }).catch((error) => {
    throw new InputError(`${explain(error, grammar)}\nSee "rendercrawl ${grammar.id} --help".`);
  });
  refuseUnquotedHeaders(parsed.raw);
  const positional = parsed.raw.filter(({ type }) => type === 'arg').map(({ input }) => input);
  return { args: positional, flags: parsed.flags, tokens: parsed.raw };
}

/** The parser would switch the flag on, and take the "false" of `--insecure=false` for a URL. */
function refuseValuesOnSwitches(argv: string[], flags: FlagInput): void {
  for (const word of argv) {
    const name = /^--(?:no-)?([\w-]+)=/.exec(word)?.[1];
    const flag = name === undefined ? undefined : flags[name];
    if (flag?.type !== 'boolean') continue;
    throw new InputError(`--${name} takes no value. Write --${name}${flag.allowNo ? ` or --no-${name}` : ''}.`);
  }
}

/** Without quotes a header's value becomes a start URL, and a token would be looked up as a host name. */
function refuseUnquotedHeaders(tokens: CommandLine['tokens']): void {
  const isSplit = tokens.some(({ flag, input }, index) => {
    const next = tokens[index + 1];
    return flag === 'header' && /^[^:]+:(Bearer|Basic)?$/i.test(input) && next && !next.flag;
  });
  if (isSplit) throw new InputError('--header needs its name and value in one pair of quotes: -H "Name: value".');
}

function explain(error: { flags?: string[]; args?: unknown[] }, { id, flags, args }: Grammar): string {
  if (error.flags) return error.flags.map((typed) => explainUnknownFlag(typed, flags)).join('\n');
  if (error.args) {
    const [name] = Object.keys(args);
    return name ? `${id} takes only one ${name.toUpperCase()}.` : `${id} takes no arguments.`;
  }
  const [firstLine] = messageOf(error).split('\n');
  return `${firstLine?.replace(/^Flag /, '')}.`;
}

function explainUnknownFlag(typed: string, flags: FlagInput): string {
  const known = Object.entries(flags).flatMap(([name, flag]) =>
    flag.type === 'boolean' && flag.allowNo ? [name, `no-${name}`] : [name],
  );
  const [, dashes = '', name = ''] = /^(-+)([\w-]*)/.exec(typed) ?? [];
  // A short flag may have its value attached, as in -uname:password.
  const shown = dashes === '-' && !known.includes(name) ? name.slice(0, 1) : name;
  const isPartOf = (candidate: string): boolean => name.length > 3 && candidate.split('-').includes(name);
  const suggestion = name.length > 1 ? (closest(name, known) ?? known.find(isPartOf)) : undefined;
  return `${dashes}${shown} is not a known flag.${suggestion ? ` Did you mean --${suggestion}?` : ''}`;
}
