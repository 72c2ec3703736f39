import { sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { serverSuspects } from '../../audit/findings/server-output.js';
import { isDependency } from '../../model/faults/stack.js';
import type { SavedCrawl } from '../../model/saved-crawl.js';
import type { ServerOutput } from '../../model/source.js';
import type { Options } from '../../options/schema.js';
import { printable } from '../../text/printable.js';
import { isCredentialName, isTelling } from '../../visit/secret-values.js';
import { MASK, Secrets } from '../../visit/secrets.js';
import type { Entry, ServerLog } from './log.js';
import { entriesFor } from './matching.js';

const MAX_LINES = 12;
const MAX_LINE_CHARS = 300;
const USER_INFO = /(?<=:\/\/)[^\s/@]*:[^\s/]*(?=@)/g;
/** `password=…`, `"apiKey": "…"` or `Authorization: Bearer …`. */
const NAMED_SECRET =
  /(?<=(?:password|passwd|secret|token|api[-_]?key|authorization|cookie)["']?\s?[=:]\s?["']?)(?:(?:Bearer|Basic) )?[^\s"',;&]{6,}/gi;
/** As Node.js, Ruby and Go write it, as Python does, and as PHP does. */
const PLACE = /([\w@.~/\\[\]()+$-]+\.[a-z]{2,6})(?::(\d+)(?::(\d+))?|", line (\d+)| on line (\d+))/;
const NOT_OWN_CODE = /\bnode:|[( ]<anonymous>|[/\\](site-packages|vendor|gems)[/\\]|:\/\/[^/]/;

/** What the server printed about the crawl's findings, by their ids, with secrets masked. */
export function serverOutputOf(
  crawl: SavedCrawl,
  options: Options,
  log: ServerLog,
  secrets: Secrets,
): Record<string, ServerOutput> {
  if (log.entries.length === 0) return {};
  // The server has this environment too.
  const variables = Object.entries(process.env).flatMap(([name, value = '']) =>
    isCredentialName(name) && isTelling(value) ? value : [],
  );
  const ofServer = new Secrets(variables, []);
  const mask = (line: string): string =>
    ofServer.mask(secrets.mask(line)).replace(USER_INFO, MASK).replace(NAMED_SECRET, MASK);
  const matches = [...entriesFor(serverSuspects(crawl, options), log)];
  return Object.fromEntries(
    matches.map(([id, { entries, hasDigest }]) => [id, { ...outputOf(entries, mask), hasDigest }]),
  );
}

function outputOf(entries: Entry[], mask: (line: string) => string): ServerOutput {
  const shown = (line: string): string => printable(withinProject(mask(line)).slice(0, MAX_LINE_CHARS));
  const texts = entries.map(({ lines }) => shortened(lines.filter((line) => !isOthersFrame(line))).map(shown));
  const places = texts.flatMap((lines) => {
    const own = lines.filter((line) => !NOT_OWN_CODE.test(line) && !isDependency(line));
    return lines.some((line) => line.startsWith('Traceback')) ? own.reverse() : own;
  });
  const [, file, ...numbers] = places.map((line) => PLACE.exec(line)).find(Boolean) ?? [];
  const [line, column = 1] = numbers.filter(Boolean).map(Number);
  return {
    text: texts.flat().join('\n'),
    source: file && line ? { file: file.replace(/^\(|^\.\//g, ''), line, column } : undefined,
  };
}

function isOthersFrame(line: string): boolean {
  return /^\s+(at|File) /.test(line) && (NOT_OWN_CODE.test(line) || /node_modules[/\\]/.test(line));
}

/** The message stands first or last, depending on the language. */
function shortened(lines: string[]): string[] {
  return lines.length > MAX_LINES ? [...lines.slice(0, MAX_LINES - 4), '    …', ...lines.slice(-3)] : lines;
}

function withinProject(line: string): string {
  const root = process.cwd();
  return root === sep ? line : line.replaceAll(`${pathToFileURL(root)}/`, '').replaceAll(root + sep, '');
}
