import { readFileSync } from 'node:fs';
import * as Flags from '@oclif/core/flags';
import { InputError, messageOf } from '../errors.js';
import { DEFAULT_GRAPH, type GraphSettings } from '../model/viewer-data.js';
import type { CommandLine } from './command-line.js';

/** Less shows nothing, and more is beyond the canvas of some browsers. */
const PIXELS = { min: 100, max: 8000 };
/** How the physics panel prints the options that it generates. */
const DECLARATION = /^\s*(?:var|let|const)\s+options\s*=/;

const helpGroup = 'graph format';

export const graphFlags = {
  width: Flags.string({
    summary: `The width of the drawing of --format graph. For a viewport, use --device (default: ${DEFAULT_GRAPH.width})`,
    helpValue: 'PIXELS',
    helpGroup,
  }),
  height: Flags.string({
    summary: `The height of the drawing of --format graph (default: ${DEFAULT_GRAPH.height})`,
    helpValue: 'PIXELS',
    helpGroup,
  }),
  'show-buttons': Flags.boolean({
    summary: 'Add the physics panel to the graph; it can generate --graph-options',
    helpGroup,
  }),
  'graph-options': Flags.string({
    summary: 'Options for vis-network in the graph, as JSON',
    helpValue: 'FILE',
    helpGroup,
  }),
};

/** Nothing if none of the flags is given. */
export function graphSettings(tokens: CommandLine['tokens'], printsGraph: boolean): GraphSettings | undefined {
  const given = new Map(
    tokens.flatMap(({ flag = '', input }) => (Object.hasOwn(graphFlags, flag) ? [[flag, input]] : [])),
  );
  const [first] = given.keys();
  if (first === undefined) return undefined;
  if (!printsGraph) throw new InputError(`--${first} applies to the graph format only. Add --format graph.`);
  const file = given.get('graph-options');
  return {
    width: pixels('width', given.get('width')),
    height: pixels('height', given.get('height')),
    showButtons: given.has('show-buttons'),
    options: file === undefined ? undefined : readOptions(file),
  };
}

function pixels(name: 'width' | 'height', text: string | undefined): number {
  if (text === undefined) return DEFAULT_GRAPH[name];
  const value = Number(/^(\d+)(?:px)?$/.exec(text)?.[1]);
  if (value >= PIXELS.min && value <= PIXELS.max) return value;
  throw new InputError(`--${name} must be a number of pixels from ${PIXELS.min} to ${PIXELS.max}, but is "${text}".`);
}

function readOptions(file: string): Record<string, unknown> {
  const refuse = (why: string) =>
    new InputError(`--graph-options "${file}" ${why}. It must hold one JSON object, such as --show-buttons generates.`);
  let options: unknown;
  try {
    options = JSON.parse(readFileSync(file, 'utf8').trim().replace(DECLARATION, '').replace(/;$/, ''));
  } catch (error) {
    throw refuse(`${error instanceof SyntaxError ? 'is not valid JSON' : 'cannot be read'} (${messageOf(error)})`);
  }
  if (typeof options !== 'object' || options === null || Array.isArray(options)) throw refuse('holds no object');
  return options as Record<string, unknown>;
}
