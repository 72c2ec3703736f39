import { createReadStream } from 'node:fs';
import { codeOf, InputError, messageOf } from '../errors.js';
import { MAX_INPUT_FILE_BYTES } from '../model/limits.js';
import { decodeText, isLegacy, looksGarbled } from '../text/decode.js';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file. Check the path',
  ENOTDIR: 'there is no such file. Check the path',
  EISDIR: 'it is a folder. Name a file in it',
  EACCES: 'permission is denied. Make it readable',
};

export function whyUnreadable(error: unknown): string {
  return REASONS[codeOf(error) ?? ''] ?? messageOf(error);
}

/** Reads a file that a person saved. `what` names it in messages, as in "the URL list". */
export async function readTextFile(
  path: string,
  what: string,
  maxBytes = MAX_INPUT_FILE_BYTES,
): Promise<{ text: string; isLegacy: boolean }> {
  const refusal = (reason: string): InputError => new InputError(`Cannot read the ${what} ${path}: ${reason}.`);
  // A stream, since a pipe has no size to check beforehand.
  const chunks: Buffer[] = await createReadStream(path, { end: maxBytes })
    .toArray()
    .catch((error) => {
      throw refusal(whyUnreadable(error));
    });
  const bytes = Buffer.concat(chunks);
  if (bytes.length > maxBytes)
    throw refusal(`it is larger than ${maxBytes / 2 ** 20} MiB. Check that it is the right file, or shorten it`);
  // DOS tools end a file with Ctrl-Z.
  const text = decodeText(bytes.at(-1) === 0x1a ? bytes.subarray(0, -1) : bytes);
  if (text.includes('\0')) throw refusal('it is not a text file. Save it as plain text, or a spreadsheet as CSV');
  return { text: text.replace(/\r{1,2}\n|\r/g, '\n'), isLegacy: isLegacy(bytes) };
}

/** For a file in which every line but a comment counts. */
export async function readSettingsFile(path: string, what: string, maxBytes?: number): Promise<string> {
  const { text, isLegacy } = await readTextFile(path, what, maxBytes);
  const index = isLegacy
    ? text.split('\n').findIndex((line) => looksGarbled(line.replace(/(^|\s)(#|\/\/).*/, '')))
    : -1;
  if (index < 0) return text;
  throw new InputError(`Line ${index + 1} of the ${what} ${path} is in an unknown code page. Save the file as UTF-8.`);
}
