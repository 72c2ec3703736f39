import type { z } from 'zod';
import { InputError } from '../errors.js';
import { RULE_IDS } from '../model/rule-ids.js';
import { didYouMean } from '../text/suggest.js';
import { PROJECT_KEYS } from './groups/projects.js';
import { flagOf, type OptionName, type Options, optionsSchema } from './schema.js';

/** Options from one source, and the way that source spells an option's name in a message. */
export interface Layer {
  values: Record<string, unknown>;
  spell(path: string): string;
  /** What the source accepts beside options, for suggestions. */
  otherKeys?: string[];
}

/** Checks each layer on its own, so that a message names the source, and lets later layers win. */
export function parseOptions(...layers: Layer[]): Options {
  for (const layer of layers) check(optionsSchema, layer);
  return optionsSchema.parse(Object.assign({}, ...layers.map(givenIn)));
}

/** Parses one layer, or throws an InputError that names each mistake in it. */
export function check<Schema extends z.ZodObject>(schema: Schema, layer: Layer): z.output<Schema> {
  const { data, error } = schema.safeParse(givenIn(layer), { reportInput: true });
  if (!error) return data;
  const keys = [...Object.keys(schema.shape), ...(layer.otherKeys ?? [])];
  throw new InputError(error.issues.flatMap((issue) => explain(issue, keys, layer.spell)).join('\n'));
}

function givenIn({ values }: Layer): Layer['values'] {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}

const NESTED_KEYS: Record<string, readonly string[]> = {
  rules: RULE_IDS,
  projects: PROJECT_KEYS,
  ignore: ['id', 'rule', 'url', 'request', 'message', 'project', 'until', 'reason'],
  expect: ['path', 'selector', 'text'],
};

function explain(issue: z.core.$ZodIssue, keys: string[], spell: Layer['spell']): string[] {
  const name = issue.path[0] as OptionName | undefined;
  if (issue.code === 'unrecognized_keys') {
    const known = name === undefined ? keys : (NESTED_KEYS[name] ?? []);
    // Most options are valid at the top level only, and Playwright Test nests a project's in `use`.
    const choice = name === 'projects' ? ` A project's keys are ${known.join(', ')}.` : '';
    return issue.keys.map(
      (key) => `${spell(pathOf([...issue.path, key]))} is not known.${didYouMean(key, known)}${choice}`,
    );
  }
  const key = name === 'projects' ? (issue.path[2] as OptionName | undefined) : name;
  const isSecret = key !== undefined && key in optionsSchema.shape && flagOf(key)?.secret;
  const shown = name && !isSecret && typeof issue.input !== 'object' ? issue.input : undefined;
  const got = shown === undefined ? '' : `, but is ${JSON.stringify(shown)}`;
  const subject = spell(pathOf(issue.path));
  if (issue.code === 'invalid_value') {
    const allowed = issue.values.map(String);
    return [`${subject} must be one of ${allowed.join(', ')}${got}.${didYouMean(String(shown), allowed)}`];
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
