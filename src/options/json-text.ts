// This file also runs in a browser.
import type { ParseError } from 'jsonc-parser';
import { InputError } from '../errors.js';

const CAUSES: Record<string, string> = {
  InvalidSymbol: 'this is no JSON value; names and text need straight double quotes',
  InvalidNumberFormat: 'the number is malformed',
  UnexpectedEndOfNumber: 'the number is incomplete',
  PropertyNameExpected: 'a name in double quotes is missing',
  ValueExpected: 'a value is missing',
  ColonExpected: 'a colon is missing',
  CommaExpected: 'a comma is missing before this',
  CloseBraceExpected: 'a closing } is missing',
  CloseBracketExpected: 'a closing ] is missing',
  EndOfFileExpected: 'there is more after the end of the data',
  UnexpectedEndOfComment: 'a comment is not closed',
  UnexpectedEndOfString: 'a closing quote is missing',
  InvalidUnicode: 'a backslash in text must be written twice',
  InvalidEscapeCharacter: 'a backslash in text must be written twice',
  InvalidCharacter: 'a tab or line break in text must be escaped',
};

/** Comments and trailing commas are allowed. The text may hold secrets, so no message quotes it. */
export async function parseJson(text: string, subject: string): Promise<unknown> {
  if (text.trim() === '') throw new InputError(`${subject} is empty. It must hold JSON.`);
  try {
    return JSON.parse(text);
  } catch {
    return parseLeniently(text, subject);
  }
}

async function parseLeniently(text: string, subject: string): Promise<unknown> {
  const { parse, printParseErrorCode } = await import('jsonc-parser');
  const errors: ParseError[] = [];
  let data: unknown;
  try {
    // Text that was copied from a web page is indented with no-break spaces.
    const plain = text.replace(/^[ \t\u00a0]+/gm, (indent) => ' '.repeat(indent.length));
    data = parse(plain, errors, { allowTrailingComma: true });
  } catch {
    throw new InputError(`${subject} is not valid JSON: its brackets are nested too deeply.`);
  }
  const [first] = errors;
  if (!first) return data;
  const cause = CAUSES[printParseErrorCode(first.error)] ?? 'this is not expected here';
  throw new InputError(`${subject} is not valid JSON at ${placeOf(text, first.offset)}: ${cause}.`);
}

/** Lines and columns count from 1. */
export function placeOf(text: string, offset: number): string {
  const lines = text.slice(0, offset).split('\n');
  return `line ${lines.length}, column ${(lines.at(-1) as string).length + 1}`;
}
