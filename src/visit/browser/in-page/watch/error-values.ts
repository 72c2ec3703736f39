import { MAX_STACK_LENGTH, MAX_TEXT_LENGTH } from '../../../../model/limits.js';
import { stringify } from '../natives.js';

// What a page throws or logs may be any value, from any frame, with getters that throw.

/** Of an object that wraps an Error, or stands in for one. */
const MAX_FIELDS = { searched: 20, quoted: 6 };
const MAX_WRAPPINGS = 3;
const MAX_DIGEST_CHARS = 64;

const { getOwnPropertyDescriptor, ownKeys } = Reflect;
const tagOf = Function.prototype.call.bind(Object.prototype.toString) as (value: unknown) => string;

export function describeValue(value: unknown): string {
  try {
    const { name, message } = (value ?? {}) as Partial<Error>;
    return typeof message === 'string' ? `${name ?? 'Error'}: ${message}` : String(value);
  } catch {
    return '';
  }
}

/** The frames that lie in the page's own code. */
export function framesOf(error: Error): string | undefined {
  try {
    return error.stack
      ?.match(/^\s+at .*https?:\/\/.*$/gm)
      ?.join('\n')
      .slice(0, MAX_STACK_LENGTH);
  } catch {
    return undefined;
  }
}

/** Next.js marks an error of the server with one. */
export function digestOf(error: unknown): string | undefined {
  try {
    const { digest } = error as { digest?: unknown };
    return typeof digest === 'string' ? digest.slice(0, MAX_DIGEST_CHARS) : undefined;
  } catch {
    return undefined;
  }
}

/** The Errors among a call's arguments, or in their fields. */
export function errorsAmong(args: unknown[]): Error[] {
  try {
    return args.flatMap((arg) => (isError(arg) ? [arg] : errorsIn(arg))).map((error) => unwrapped(error));
  } catch {
    return [];
  }
}

/** For a thrown object that is no Error, of which the browser tells only the class. */
export function describeObject(value: unknown): { type: string; message: string } | undefined {
  try {
    if (typeof value !== 'object' || value === null || isError(value)) return undefined;
    const type = value.constructor?.name ?? 'Object';
    const [inner] = errorsIn(value);
    const hasMessage = typeof (value as Partial<Error>).message === 'string';
    const message = hasMessage || inner ? describeValue(hasMessage ? value : inner) : `${type} ${fieldsOf(value, 1)}`;
    return { type, message: message.replace(/^Object /, '').slice(0, MAX_TEXT_LENGTH) };
  } catch {
    return undefined;
  }
}

/** Classes from before `class` could extend Error only look like one. */
function isError(value: unknown): value is Error {
  if (typeof value !== 'object' || value === null) return false;
  if (/^\[object (Error|DOMException)\]$/.test(tagOf(value))) return true;
  return typeof (value as Error).message === 'string' && typeof (value as Error).stack === 'string';
}

function errorsIn(value: unknown): Error[] {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || value === window) return [];
  const keys = ownKeys(value).slice(0, MAX_FIELDS.searched);
  return keys.map((key) => getOwnPropertyDescriptor(value, key)?.value).filter(isError);
}

/** A framework's wrapper repeats the message of what it caught, under a stack that lies in the framework. */
function unwrapped(error: Error, depth = 0): Error {
  const inner = errorsIn(error).find(({ message }) => message !== '' && error.message.includes(message));
  return inner && depth < MAX_WRAPPINGS ? unwrapped(inner, depth + 1) : error;
}

/** With the inherited ones, which are all that a Response or an event has. */
function fieldsOf(value: object, depth: number): string {
  const fields: string[] = [];
  for (const key in value) {
    const field = (value as Record<string, unknown>)[key];
    const isPlain = tagOf(field) === '[object Object]' || Array.isArray(field);
    if (isPlain && depth > 0) fields.push(`${key}: ${fieldsOf(field as object, depth - 1)}`);
    else if (field && /string|number/.test(typeof field)) fields.push(`${key}: ${stringify(field)}`);
    if (fields.length === MAX_FIELDS.quoted) break;
  }
  return `{${fields.join(', ')}}`;
}
