import { join } from 'node:path';
import type { Audited } from '../model/audited.js';
import { type FormatSettings, type Formatter, REPORT_FILE } from './formatter.js';
import { inChunks, writeAtomically } from './write.js';

/** Loaded on demand, so that a run pays only for the formats that it prints. */
const FORMATS = {
  terminal: async () => (await import('./terminal.js')).terminal,
  json: async () => (await import('./json.js')).json,
} satisfies Record<string, () => Promise<Formatter>>;

export type FormatName = keyof typeof FORMATS;

export const FORMAT_NAMES = Object.keys(FORMATS) as [FormatName, ...FormatName[]];

/** The text of a format, in chunks that are made as they are read. */
export async function format(name: FormatName, audited: Audited, settings: FormatSettings): Promise<Iterable<string>> {
  const formatter: Formatter = await FORMATS[name]();
  return inChunks(formatter(audited, settings));
}

/** Writes the files that every run leaves in its folder. */
export async function writeReportFiles(audited: Audited, out: string): Promise<void> {
  await writeAtomically(join(out, REPORT_FILE), await format('json', audited, { out, colour: false }));
}
