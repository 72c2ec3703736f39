import { parseJson } from './json-text.js';
import { readSettingsFile } from './text-file.js';

export async function readJsonFile(path: string, what: string): Promise<unknown> {
  return parseJson(await readSettingsFile(path, what), `The ${what} ${path}`);
}
