import { tidy } from '../content/markup.js';

// What can be told of a JSON answer without knowing the API that gave it.

/** An envelope holds a code, a message and perhaps an id, a time and a path. A record that failed holds more. */
const MAX_ENVELOPE_FIELDS = 6;
const ERROR_KEY = /^(err(or)?s?|exception|fault|failure)([_-]?(code|msg|message|type|text|description))?$/i;
const OUTCOME_KEY = /^(success|ok|status|result|code|status_?code|type)$/i;
const BAD_OUTCOME = /^(false|[45]\d\d)$|error|exception|^fail(ure)?$/i;
/** What GraphQL and many others send beside an error. */
const METADATA_KEY = /^(meta|extensions|details?)$/;
const MAX_SHAPE = { paths: 24, depth: 4, keys: 60 };

/** The `detail` of an empty answer after which a script threw. Only their timing ties the two together. */
export const THREW_ON_EMPTY_ANSWER = 'an empty answer that its script tripped over';

/** What the answer says, if it reports an error and carries no data. */
export function errorIn(answer: unknown): string | undefined {
  if (!isObject(answer) || Array.isArray(answer)) return undefined;
  const fields = Object.entries(answer);
  const others = fields.filter(([key]) => !ERROR_KEY.test(key) && !METADATA_KEY.test(key));
  const errors = fields.filter(([key, value]) => ERROR_KEY.test(key) && isSet(value)).map(([, value]) => value);
  const hasBadOutcome = others.some(([key, value]) => OUTCOME_KEY.test(key) && isBadOutcome(value));
  if ((errors.length === 0 && !hasBadOutcome) || fields.length > MAX_ENVELOPE_FIELDS) return undefined;
  if (others.some(([key, value]) => !OUTCOME_KEY.test(key) && isData(value))) return undefined;
  return tidy(longestTextIn([...errors, ...others.map(([, value]) => value)])) || 'an error and no data';
}

/** It answers with nothing, and does not say why: `null`, `{}`, or GraphQL's `data` with no field set. */
export function isEmptyAnswer(answer: unknown): boolean {
  if (!isObject(answer)) return answer === null;
  const fields = isObject(answer.data) ? answer.data : answer;
  return !Array.isArray(fields) && Object.values(fields).every((field) => field === null);
}

/** The paths of an answer's keys, the shallowest first. A list stands for its first item, and a null leaves no path. */
export function shapeOf(answer: unknown): string[] {
  const paths: string[] = [];
  const waiting: [path: string, value: unknown, depth: number][] = [['', answer, 0]];
  for (const [path, value, depth] of waiting) {
    const name = Array.isArray(value) ? `${path}[]` : path;
    if (name !== '' && paths.push(name) === MAX_SHAPE.paths) break;
    const item = Array.isArray(value) ? value[0] : value;
    if (!isObject(item) || Array.isArray(item) || depth === MAX_SHAPE.depth) continue;
    const keys = Object.keys(item);
    // The keys of a map are values, such as ids or addresses.
    if (keys.length > MAX_SHAPE.keys || keys.some((key) => !/^[a-z_$@][\w$]{0,40}$/i.test(key) || /\d{3}/.test(key)))
      continue;
    for (const key of keys) if (item[key] !== null) waiting.push([`${name}.${key}`, item[key], depth + 1]);
  }
  return paths;
}

/** Whether this path of a shape is a list without records. */
export function isEmptyList(path: string, shape: string[]): boolean {
  return path.endsWith('[]') && !shape.some((other) => other.startsWith(`${path}.`));
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function isSet(value: unknown): boolean {
  return isObject(value) ? Object.keys(value).length > 0 : Boolean(value) && !/^(0|ok|none|success)$/i.test(`${value}`);
}

function isBadOutcome(value: unknown): boolean {
  return !isObject(value) && BAD_OUTCOME.test(String(value));
}

/** Texts explain an error, and large numbers date it. Structures and counts are what was asked for. */
function isData(value: unknown): boolean {
  if (isObject(value)) return Object.values(value).some((inner) => inner !== null);
  return typeof value === 'number' && value >= 0 && value < 100;
}

function longestTextIn(values: unknown[]): string | undefined {
  const texts = values
    .flatMap((value) => (Array.isArray(value) ? value[0] : value))
    .map((value) => (isObject(value) ? value.message : value))
    .filter((value) => typeof value === 'string');
  return texts.find((text) => text.includes(' ') && !/^\d/.test(text)) ?? texts[0];
}
