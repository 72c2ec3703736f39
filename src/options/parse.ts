import type { z } from 'zod';
import { RULE_IDS } from '../audit/rules/index.js';
import { InputError } from '../errors.js';
import { closest } from '../text/suggest.js';
import { flagOf, OPTION_NAMES, type OptionName, type Options, optionsSchema } from './schema.js';

/** Options from one source, and the way that source spells an option's name in a message. */
export interface Layer {
  values: Record<string, unknown>;
  spell(path: string): string;
}

/** Checks each layer on its own, so that a message names the source, and lets later layers win. */
export function parseOptions(...layers: Layer[]): Options {
  const merged: Record<string, unknown> = {};
  for (const { values, spell } of layers) {
    const given = Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
    const { error } = optionsSchema.safeParse(given, { reportInput: true });
    if (error) throw new InputError(error.issues.flatMap((issue) => explain(issue, spell)).join('\n'));
    Object.assign(merged, given);
  }
  return optionsSchema.parse(merged);
}

const NESTED_KEYS: Record<string, readonly string[]> = {
  rules: RULE_IDS,
  ignore: ['rule', 'url', 'request', 'reason'],
  expect: ['path', 'selector', 'text'],
};

function explain(issue: z.core.$ZodIssue, spell: Layer['spell']): string[] {
  const name = issue.path[0] as OptionName | undefined;
  if (issue.code === 'unrecognized_keys') {
    const known = name === undefined ? OPTION_NAMES : (NESTED_KEYS[name] ?? []);
    return issue.keys.map((key) => `${spell(pathOf([...issue.path, key]))} is not known.${hint(key, known)}`);
  }
  const shown = name && !flagOf(name)?.secret && typeof issue.input !== 'object' ? issue.input : undefined;
  const got = shown === undefined ? '' : `, but is ${JSON.stringify(shown)}`;
  const subject = spell(pathOf(issue.path));
  if (issue.code === 'invalid_value') {
    const allowed = issue.values.map(String);
    return [`${subject} must be one of ${allowed.join(', ')}${got}.${hint(String(shown), allowed)}`];
  }
  if (issue.code === 'invalid_type')
    return [`${subject} must be ${TYPE_NAMES[issue.expected] ?? issue.expected}${got}.`];
  if (issue.code === 'too_big') return [`${subject} must be at most ${issue.maximum}${got}.`];
  return [`${subject} ${issue.message.replace(/^Invalid input$/, 'is not valid')}${got}.`];
}

const TYPE_NAMES: Record<string, string> = {
  int: 'a whole number',
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'a set of keys and values',
  record: 'a set of keys and values',
};

function pathOf(path: PropertyKey[]): string {
  return path
    .map((key, index) => (typeof key === 'number' ? `[${key}]` : `${index ? '.' : ''}${String(key)}`))
    .join('');
}

function hint(word: string, known: readonly string[]): string {
  const suggestion = closest(word, known);
  return suggestion === undefined ? '' : ` Did you mean "${suggestion}"?`;
}
