import { existsSync } from 'node:fs';
import { basename, extname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError, messageOf } from '../errors.js';
import { MAX_YAML_BYTES } from '../model/limits.js';
import { readJsonFile } from './json-file.js';
import { placeOf } from './json-text.js';
import { readSettingsFile } from './text-file.js';

export interface ConfigFile {
  path: string;
  data: unknown;
}

const WHAT = 'config file';
const READERS: Record<string, (path: string) => Promise<unknown>> = {
  '.json': (path) => readJsonFile(path, WHAT),
  '.jsonc': (path) => readJsonFile(path, WHAT),
  '.yaml': readYaml,
  '.yml': readYaml,
  '.js': readModule,
  '.mjs': readModule,
  '.cjs': readModule,
};

/** Reads the named file, or else the rendercrawl.config file in `cwd` if there is one. */
export async function readConfigFile(named: string | undefined, cwd: string): Promise<ConfigFile | undefined> {
  const path = named === undefined ? findConfig(cwd) : resolve(cwd, named);
  if (path === undefined) return undefined;
  // YAML includes JSON, so it serves for a name that says nothing, such as a pipe's.
  const read = READERS[extname(path).toLowerCase()] ?? readYaml;
  if (/\.[cm]?ts$|\.toml$|\.ini$/i.test(path)) {
    throw new InputError(`Cannot read the ${WHAT} ${path}: write it as JSON, YAML or JavaScript.`);
  }
  return { path, data: await read(path) };
}

export function findConfig(cwd: string): string | undefined {
  const found = Object.keys(READERS)
    .map((extension) => resolve(cwd, `rendercrawl.config${extension}`))
    .filter((path) => existsSync(path));
  if (found.length <= 1) return found[0];
  const names = found.map((path) => basename(path)).join(' and ');
  throw new InputError(`There is more than one ${WHAT}: ${names}. Remove one, or choose with --config.`);
}

const YAML_CAUSES: Record<string, string> = {
  TAB_AS_INDENT: 'indent with spaces, not tabs',
  DUPLICATE_KEY: 'this option is set twice',
  BAD_INDENT: 'the indentation does not line up, or a bracket is not closed',
  BAD_DQ_ESCAPE: 'a backslash in double quotes must be written twice',
  BLOCK_AS_IMPLICIT_KEY: 'check the indentation, and put quotes around a value that holds ": "',
  MULTILINE_IMPLICIT_KEY: 'a colon and a plain space are missing after the name',
  MISSING_CHAR: 'a quote, colon, comma or space is missing',
  MULTIPLE_DOCS: 'a second document begins; keep only one',
};

/** The library's own messages quote the file, which may hold secrets. */
async function readYaml(path: string): Promise<unknown> {
  const [{ parseDocument, visit }, text] = await Promise.all([
    import('yaml'),
    readSettingsFile(path, WHAT, MAX_YAML_BYTES),
  ]);
  const refusal = (offset: number, cause: string): InputError =>
    new InputError(`The ${WHAT} ${path} is not valid YAML at ${placeOf(text, offset)}: ${cause}.`);
  const document = parseDocument(text, { merge: true, logLevel: 'error' });
  const [error] = [...document.errors, ...document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED')];
  if (error)
    throw refusal(error.pos[0], YAML_CAUSES[error.code] ?? 'put quotes around a value with special characters');
  visit(document, {
    Alias(_, alias) {
      if (!alias.resolve(document))
        throw refusal(alias.range?.[0] ?? 0, 'put quotes around a value that starts with *');
    },
  });
  try {
    return document.toJS();
  } catch {
    throw refusal(0, 'its aliases cannot be expanded; write the values out');
  }
}

async function readModule(path: string): Promise<unknown> {
  await readSettingsFile(path, WHAT);
  const url = pathToFileURL(path).href;
  let data: unknown;
  try {
    const { default: exported } = await import(url);
    data = await (typeof exported === 'function' ? exported() : exported);
  } catch (error) {
    const line = (error as Error | undefined)?.stack?.split(`${basename(path)}:`)[1]?.match(/^\d+/)?.[0];
    const cause = messageOf(error).split('\n', 1)[0];
    throw new InputError(`The ${WHAT} ${path} failed to load${line ? ` at line ${line}` : ''}: ${cause}`);
  }
  if (data !== undefined) return data;
  throw new InputError(`The ${WHAT} ${path} exports no options. Write "export default { maxPages: 100 }".`);
}
