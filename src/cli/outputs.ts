import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import * as Flags from '@oclif/core/flags';
import type { FlagInput } from '@oclif/core/interfaces';
import type { Audited } from '../audit/audited.js';
import { codeOf, InputError, messageOf, RunError } from '../errors.js';
import type { GraphSettings } from '../model/viewer-data.js';
import type { FormatSettings } from '../report/formatter.js';
import { FORMAT_NAMES, type FormatName, format } from '../report/index.js';
import { didYouMean } from '../text/suggest.js';
import type { CommandLine } from './command-line.js';
import { REPEATABLE } from './flags.js';
import { pair } from './format-pairs.js';
import { appendJobSummary, formatForLog, isGitHubActions } from './github-actions.js';
import { graphFlags, graphSettings } from './graph-flags.js';
import { columnsOf, wantsColour } from './terminal.js';

/** Without a file, it goes to stdout. */
export interface Output<Name extends FormatName = FormatName> {
  format: Name;
  file?: string;
  graph?: GraphSettings;
}

/** What `recheck` and `drill` print. The other formats describe a crawl. */
export const RESULT_FORMATS = ['terminal', 'brief', 'json'] as const;
type ResultFormat = (typeof RESULT_FORMATS)[number];

export function formatFlags(names: readonly FormatName[]): FlagInput {
  return {
    format: Flags.string({
      ...REPEATABLE,
      summary: `What to print: ${names.join(', ')} (default: terminal)`,
      helpValue: 'NAME',
      helpGroup: 'output',
    }),
    output: Flags.string({
      ...REPEATABLE,
      summary: 'Write the --format before it to this file instead of stdout',
      helpValue: 'FILE',
      helpGroup: 'output',
    }),
  };
}

export const outputFlags = { ...formatFlags(FORMAT_NAMES), ...graphFlags };

/** Checks everything that can be checked, so that a mistake costs no crawl. */
export function planOutputs<Name extends FormatName = FormatName>(
  tokens: CommandLine['tokens'],
  known = FORMAT_NAMES as readonly FormatName[] as readonly Name[],
): Output<Name>[] {
  const outputs = pair(tokens).map(({ name, file }) => ({
    format: formatNamed(name, known),
    file: file === undefined || file === '-' ? undefined : writablePath(file),
  }));
  for (const output of outputs) {
    const first = outputs.find(({ file }) => file === output.file);
    if (first === output) continue;
    const place = output.file ?? 'stdout';
    throw new InputError(
      `Both ${first?.format} and ${output.format} would go to ${place}. Give each --format its own --output.`,
    );
  }
  const graph = graphSettings(
    tokens,
    outputs.some((output) => output.format === 'graph'),
  );
  return outputs.map((output) => ({ ...output, graph }));
}

function formatNamed<Name extends FormatName>(name: string, known: readonly Name[]): Name {
  const found = known.find((candidate) => candidate === name);
  if (found) return found;
  throw new InputError(`--format must be one of ${known.join(', ')}, but is "${name}".${didYouMean(name, known)}`);
}

function writablePath(file: string): string {
  const path = resolve(file);
  const refuse = (why: string): InputError => new InputError(`--output "${file}" ${why}. Name another file.`);
  let existing = path;
  while (!existsSync(existing) && existing !== dirname(existing)) existing = dirname(existing);
  try {
    accessSync(existing, constants.W_OK);
  } catch {
    throw refuse(`cannot be written, because ${existing} is read-only or missing`);
  }
  const isFolder = statSync(existing).isDirectory();
  if (existing === path && isFolder) throw refuse('is a folder');
  if (existing !== path && !isFolder) throw refuse(`cannot be written, because ${existing} is not a folder`);
  if (basename(path) === 'crawl.db') throw refuse('has the name of the saved crawl');
  return path;
}

/** When every format goes to a file, the summary goes to stderr, so that a log still says why a run failed. */
export async function writeOutputs(outputs: Output[], audited: Audited, out: string): Promise<void> {
  const print = async (name: FormatName, stream: NodeJS.WriteStream, graph?: GraphSettings): Promise<void> => {
    const chunks = await format(name, audited, { out, colour: wantsColour(stream), columns: columnsOf(stream), graph });
    await writeToStream(stream, isGitHubActions() ? formatForLog(name, chunks) : chunks);
  };
  for (const { format: name, file, graph } of outputs) {
    if (file) await writeToFile(file, await format(name, audited, { out, colour: false, graph }));
    else await print(name, process.stdout, graph);
  }
  if (outputs.every(({ file }) => file)) await print('terminal', process.stderr);
  if (!isGitHubActions()) return;

  // The runner reads commands from both streams, so they can stay out of a format that a program will parse.
  const printed = outputs.find(({ file }) => !file)?.format ?? 'terminal';
  if (printed !== 'github') await print('github', printed === 'terminal' ? process.stdout : process.stderr);
  const summaryFile = process.env.GITHUB_STEP_SUMMARY;
  if (summaryFile && !outputs.some(({ file }) => file === resolve(summaryFile))) {
    await appendJobSummary(summaryFile, await format('markdown', audited, { out, colour: false }));
  }
}

/** For a result that is no crawl, and is short enough to be one text. */
export async function writeResult(
  outputs: Output<ResultFormat>[],
  out: string,
  texts: Record<ResultFormat, (settings: FormatSettings) => string>,
): Promise<void> {
  const print = (name: ResultFormat, stream: NodeJS.WriteStream): Promise<void> => {
    const chunks = [texts[name]({ out, colour: wantsColour(stream), columns: columnsOf(stream) })];
    return writeToStream(stream, isGitHubActions() ? formatForLog(name, chunks) : chunks);
  };
  for (const { format: name, file } of outputs) {
    await (file ? writeToFile(file, [texts[name]({ out, colour: false })]) : print(name, process.stdout));
  }
  if (outputs.every(({ file }) => file)) await print('terminal', process.stderr);
}

/** Written in place, not renamed into it: the file may be a pipe, a device or a link. */
async function writeToFile(file: string, chunks: Iterable<string>): Promise<void> {
  try {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, chunks);
  } catch (error) {
    throw codeOf(error) ? cannotWrite(file, error) : error;
  }
}

async function writeToStream(stream: NodeJS.WriteStream, chunks: Iterable<string>): Promise<void> {
  for (const chunk of chunks) {
    const error = await new Promise((done) => stream.write(chunk, done));
    // A reader such as `head` has seen enough. The verdict stands.
    if (codeOf(error) === 'EPIPE') return;
    if (error) throw cannotWrite('the result', error);
  }
}

function cannotWrite(what: string, error: unknown): RunError {
  return new RunError(
    `Could not write ${what}: ${messageOf(error)}. The crawl is saved; "rendercrawl report" prints it again.`,
  );
}
