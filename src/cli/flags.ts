import * as Flags from '@oclif/core/flags';
import type { FlagInput } from '@oclif/core/interfaces';
import * as z from 'zod';
import { InputError } from '../errors.js';
import { configLayer, environmentLayer, flagLayer, valueSchema } from '../options/layers.js';
import type { Layer } from '../options/parse.js';
import { presetLayer } from '../options/presets.js';
import { type FlagInfo, flagName, flagOf, type OptionName, optionsSchema } from '../options/schema.js';
import { didYouMean } from '../text/suggest.js';

export const REPEATABLE = { multiple: true, multipleNonGreedy: true } as const;

export const presetFlag = Flags.string({
  summary: "One of the config's presets, or an exported preset file; FILE#NAME if it holds several",
  helpValue: 'NAME|FILE',
  helpGroup: 'config',
  env: 'RENDERCRAWL_PRESET',
});

export const configFlag = Flags.string({
  summary: 'The config file (default: rendercrawl.config.json, .yaml or .js in this folder)',
  helpValue: 'FILE',
  helpGroup: 'config',
  env: 'RENDERCRAWL_CONFIG',
});

/** Flags neither default nor validate: the schema does both, in the same words for every source of options. */
export function optionFlags(names: OptionName[]): FlagInput {
  return Object.fromEntries(
    names.flatMap((name) => {
      const info = flagOf(name);
      return info ? [[flagName(name), flagFor(name, info)]] : [];
    }),
  );
}

/** The help opens with the flags that belong to no group. */
export function leadingWith(names: string[], flags: FlagInput): FlagInput {
  const leading = names.map((name) => [name, { ...flags[name], helpGroup: undefined }]);
  return Object.fromEntries([...leading, ...Object.entries(flags).filter(([name]) => !names.includes(name))]);
}

function flagFor(name: OptionName, { group, value, char, repeats }: FlagInfo): FlagInput[string] {
  const schema = valueSchema(name);
  const common = { summary: helpFor(name), helpGroup: group, char };
  if (schema instanceof z.ZodBoolean) return Flags.boolean({ ...common, allowNo: true });
  if (schema instanceof z.ZodArray || repeats) return Flags.string({ ...common, ...REPEATABLE, helpValue: value });
  return Flags.string({ ...common, helpValue: schema instanceof z.ZodEnum ? schema.options.join('|') : value });
}

function helpFor(name: OptionName): string {
  const schema = optionsSchema.shape[name];
  const fallback = schema instanceof z.ZodDefault ? schema.def.defaultValue : undefined;
  const isWorthShowing = fallback && typeof fallback !== 'object';
  return `${schema.description}${isWorthShowing ? ` (default: ${fallback === true ? 'on' : fallback})` : ''}`;
}

/** The values of a flag that may be repeated, or list several with commas. */
export function choicesIn<Name extends string>(
  flags: Record<string, unknown>,
  flag: string,
  known: readonly Name[],
): Name[] | undefined {
  const typed = (flags[flag] as string[] | undefined)?.flatMap((list) => list.split(',')).map((word) => word.trim());
  const unknown = typed?.find((word) => !known.includes(word as Name));
  if (unknown === undefined) return typed && known.filter((name) => typed.includes(name));
  throw new InputError(
    `--${flag} must be one of ${known.join(', ')}, but is "${unknown}".${didYouMean(unknown, known)}`,
  );
}

/** Weakest first: the config file, the preset, the environment, the flags. */
export async function layersFrom(flags: Record<string, unknown>): Promise<Layer[]> {
  const config = await configLayer(flags.config as string | undefined, process.cwd());
  const preset = flags.preset ? [await presetLayer(flags.preset as string, config.presets, process.cwd())] : [];
  return [config, ...preset, environmentLayer(process.env), flagLayer(flags)];
}
