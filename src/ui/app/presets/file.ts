import { InputError } from '../../../errors.js';
import { type CatSettings, catSettingsSchema, presetFileSchema } from '../../../options/cat-crawler.js';
import { parseJson } from '../../../options/json-text.js';
import { looksGarbled, unicodeEncodingOf } from '../../../text/sniff.js';
import { ruleOf } from '../form/draft.js';

export interface Preset {
  name: string;
  settings: CatSettings;
}

/** Browsers store about 5 MiB for a site. */
const MAX_FILE_MIB = 4;

/** Reads all of a file's presets or none. `unknown` names the settings that were left out. */
export async function readPresetFile(file: File): Promise<{ presets: Preset[]; unknown: string[] }> {
  const { data } = presetFileSchema.safeParse([await parseJson(await textOf(file), file.name)].flat());
  if (!data?.length) {
    throw new InputError(
      `${file.name} is no preset file. It must hold a list such as [{"name": "Blog", "settings": {}}].`,
    );
  }
  const keys = new Set(data.flatMap(({ settings }) => Object.keys(settings)));
  return {
    presets: data.map(({ name, settings }) => {
      const checked = catSettingsSchema.safeParse(usable(settings));
      if (checked.success) return { name: cleanName(name) || 'Unnamed', settings: checked.data };
      const faults = checked.error.issues.map((issue) => `${issue.path.join('.')} ${ruleOf(issue)}`);
      throw new InputError(`In the preset "${name}" of ${file.name}, ${faults.join(', and ')}.`);
    }),
    unknown: [...keys].filter((key) => !isKnown(key)),
  };
}

async function textOf(file: File): Promise<string> {
  if (file.size > MAX_FILE_MIB * 2 ** 20) {
    throw new InputError(`${file.name} is larger than ${MAX_FILE_MIB} MiB, which is too large for a preset file.`);
  }
  const text = decode(new Uint8Array(await file.arrayBuffer()));
  if (text === undefined || text.includes('\0')) {
    throw new InputError(`${file.name} is not text in a known encoding. Choose a JSON file, saved as UTF-8.`);
  }
  return text;
}

function decode(bytes: Uint8Array): string | undefined {
  const encoding = unicodeEncodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const legacy = new TextDecoder('windows-1252').decode(bytes);
    return encoding || looksGarbled(legacy) ? undefined : legacy;
  }
}

function isKnown(key: string): boolean {
  return Object.hasOwn(catSettingsSchema.shape, key);
}

/** A form saves its empty fields and rows too. */
function usable({ pathLimits, ...others }: Record<string, unknown>): Record<string, unknown> {
  const limits = Array.isArray(pathLimits) ? pathLimits.filter((row) => row?.path !== '') : pathLimits;
  const entries = Object.entries({ ...others, pathLimits: limits });
  return Object.fromEntries(entries.filter(([key, value]) => isKnown(key) && (value ?? '') !== ''));
}

/** As --preset compares names. */
export function cleanName(name: string): string {
  return name.trim().normalize();
}

/** Adds presets and replaces none: one whose name is taken by other settings gets a number. */
export function merged(kept: Preset[], incoming: Preset[]): { presets: Preset[]; renamed: string[] } {
  const byName = new Map(kept.map((preset) => [preset.name, preset]));
  const renamed: string[] = [];
  for (const { name, settings } of incoming) {
    const differs = (other?: Preset) => other && JSON.stringify(other.settings) !== JSON.stringify(settings);
    let free = name;
    for (let nth = 2; differs(byName.get(free)); nth++) free = `${name} (${nth})`;
    if (free !== name && !byName.has(free)) renamed.push(free);
    byName.set(free, { name: free, settings });
  }
  return { presets: [...byName.values()], renamed };
}
