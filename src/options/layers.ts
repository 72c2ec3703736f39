import { basename, dirname, resolve } from 'node:path';
import type { z } from 'zod';
import { InputError } from '../errors.js';
import { readConfigFile } from './config-file.js';
import { check, type Layer } from './parse.js';
import { shortForm } from './projects.js';
import { flagName, flagOf, OPTION_NAMES, type OptionName, optionsSchema } from './schema.js';

/** The schema of an option's value, without its default or optionality. */
export function valueSchema(name: OptionName): z.ZodType {
  return optionsSchema.shape[name].unwrap();
}

export function programLayer(values: object): Layer {
  return { values: { ...values }, spell: (path) => `The option ${path}` };
}

/** `flags` is keyed by flag name, and holds numbers as they were typed. */
export function flagLayer(flags: Record<string, unknown>): Layer {
  const values = OPTION_NAMES.map((name) => [name, fromText(name, flags[flagName(name)])]);
  const visitors = shortForm(flags.device as string[] | undefined, flags.locale as string[] | undefined);
  return {
    values: { ...Object.fromEntries(values), ...visitors },
    spell: (path) => `--${flagName(withoutIndex(path).replace(/^projects\[\d+\]\./, ''))}`,
  };
}

/** RENDERCRAWL_MAX_PAGES and so on. A list takes one entry per line. */
export function environmentLayer(env: NodeJS.ProcessEnv): Layer {
  const values = OPTION_NAMES.filter(flagOf).map((name) => [
    name,
    fromText(name, env[variableName(name)] || undefined),
  ]);
  return { values: Object.fromEntries(values), spell: (path) => variableName(withoutIndex(path)) };
}

/** Files that a config names are found from the config's own folder. */
const PATH_OPTIONS: OptionName[] = [
  'urlsFrom',
  'storageState',
  'login',
  'caCert',
  'out',
  'baseline',
  'baselineDir',
  'externalCacheFile',
  'sourceMaps',
];

/** The config file's options, and its presets by name. */
export async function configLayer(
  path: string | undefined,
  cwd: string,
): Promise<Layer & { presets: Map<string, Layer> }> {
  const file = await readConfigFile(path, cwd);
  if (!file) return { ...programLayer({}), presets: new Map() };
  const name = basename(file.path);
  const layerOf = (values: Layer['values'], prefix = ''): Layer => ({
    values: withResolvedPaths(withoutEmptyLists(values), dirname(file.path)),
    spell: (key) => `In ${name}, "${prefix}${key}"`,
  });
  const {
    $schema: _,
    $comment: _comment,
    presets: named,
    ...values
  } = setIn(file.data, name, 'options, such as {"maxPages": 100}');
  const presets = new Map<string, Layer>();
  for (const [preset, data] of Object.entries(setIn(named, `In ${name}, "presets"`, 'names, each with its options'))) {
    const layer = layerOf(setIn(data, `In ${name}, "presets.${preset}"`, 'options'), `presets.${preset}.`);
    // A mistake shows at once, and not on the day that its preset is chosen.
    check(optionsSchema, layer);
    presets.set(preset, layer);
  }
  return { ...layerOf(values), otherKeys: ['presets', '$schema', '$comment'], presets };
}

function setIn(data: unknown, subject: string, ofWhat: string): Layer['values'] {
  const set = data ?? {};
  if (typeof set !== 'object' || Array.isArray(set)) throw new InputError(`${subject} must hold a set of ${ofWhat}.`);
  return set as Layer['values'];
}

/** In YAML, a list whose entries are all commented out is null. */
function withoutEmptyLists(values: Layer['values']): Layer['values'] {
  const lists = OPTION_NAMES.filter((name) => ['array', 'record'].includes(valueSchema(name).def.type));
  return {
    ...values,
    ...Object.fromEntries(lists.flatMap((name) => (values[name] === null ? [[name, undefined]] : []))),
  };
}

function withResolvedPaths(values: Layer['values'], folder: string): Layer['values'] {
  const resolved = { ...values };
  for (const option of PATH_OPTIONS) {
    const value = values[option];
    if (typeof value === 'string' && value.trim() !== '') resolved[option] = resolve(folder, value.trim());
  }
  const inProject = (one: unknown) => (one && typeof one === 'object' ? withResolvedPaths({ ...one }, folder) : one);
  if (Array.isArray(values.projects)) resolved.projects = values.projects.map(inProject);
  return resolved;
}

function variableName(name: string): string {
  return `RENDERCRAWL_${flagName(name).replaceAll('-', '_').toUpperCase()}`;
}

function withoutIndex(path: string): string {
  return path.replace(/\[\d+\]$/, '');
}

/** Text that does not convert is left as it is, for the schema to refuse by name. */
function fromText(name: OptionName, value: unknown): unknown {
  if (typeof value !== 'string') return value;
  switch (valueSchema(name).def.type) {
    case 'number':
      return value.trim() === '' || !Number.isFinite(Number(value)) ? value : Number(value);
    case 'boolean':
      return /^(1|true|yes|on)$/i.test(value) ? true : /^(0|false|no|off)$/i.test(value) ? false : value;
    case 'array':
      return value.split(/\r?\n/).filter((line) => line.trim() !== '');
    default:
      return value;
  }
}
