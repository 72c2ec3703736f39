import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { InputError } from '../errors.js';
import { didYouMean } from '../text/suggest.js';
import { catSettingsSchema, optionsFromSettings, presetFileSchema } from './cat-crawler.js';
import { readJsonFile } from './json-file.js';
import { check, type Layer } from './parse.js';

const LOOKS_LIKE_FILE = /[/\\]|\.json(#|$)/i;

/** `choice` is the name of one of the config's presets, or else FILE or FILE#NAME. */
export async function presetLayer(choice: string, configured: Map<string, Layer>, cwd: string): Promise<Layer> {
  const named = configured.get(choice);
  if (named) return named;
  // A path and a name may each hold a # of their own.
  const ends = [choice.length, ...[...choice.matchAll(/#/g)].map(({ index }) => index)];
  const end = ends.find((index) => index > 0 && existsSync(resolve(cwd, choice.slice(0, index))));
  if (end !== undefined) return fileLayer(resolve(cwd, choice.slice(0, end)), choice.slice(end + 1));
  if (LOOKS_LIKE_FILE.test(choice)) return fileLayer(resolve(cwd, choice.replace(/#.*/, '')), '');
  const names = [...configured.keys()];
  const known = names.length > 0 ? `The config has ${listOf(names)}.` : 'Define it under "presets" in the config file.';
  throw new InputError(`There is no preset or preset file "${choice}".${didYouMean(choice, names)} ${known}`);
}

async function fileLayer(path: string, name: string): Promise<Layer> {
  const { data: presets } = presetFileSchema.safeParse([await readJsonFile(path, 'preset file')].flat());
  if (!presets?.length) {
    throw new InputError(`The preset file ${path} must hold a list such as [{"name": "Blog", "settings": {}}].`);
  }
  const names = presets.map((preset) => preset.name);
  const [chosen, another] = presets.filter((preset) => name === '' || comparable(preset.name) === comparable(name));
  if (!chosen) {
    throw new InputError(`${path} has no preset "${name}".${didYouMean(name, names)} It has ${listOf(names)}.`);
  }
  if (another && name !== '') throw new InputError(`${path} has two presets named "${name}". Rename one.`);
  if (another) {
    throw new InputError(`${path} holds ${listOf(names)}. Choose one, as in --preset "${path}#${chosen.name}".`);
  }
  const spell = (key: string): string => `In the preset "${chosen.name}" of ${basename(path)}, "${key}"`;
  return { values: optionsFromSettings(check(catSettingsSchema, { values: chosen.settings, spell })), spell };
}

function comparable(name: string): string {
  return name.trim().normalize();
}

function listOf(names: string[]): string {
  return names.map((name) => `"${name}"`).join(', ');
}
