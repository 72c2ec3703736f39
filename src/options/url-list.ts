import { parse } from 'csv-parse/sync';
import { InputError } from '../errors.js';
import { parseHost } from '../model/url/public-suffixes.js';
import { looksGarbled } from '../text/decode.js';
import { readTextFile } from './text-file.js';

export interface ListedUrl {
  /** As written: a URL, with or without its scheme, or a path. */
  text: string;
  line: number;
}

interface Row {
  cells: string[];
  line: number;
}

const DELIMITERS = ['\t', ';', ',', '|'];
/** Enough rows to get past any title block and tell how the rest is laid out. */
const SAMPLE_ROWS = 200;
const URL_HEADING = /^((page|full|start)[ _-]?)?(url|uri|address|link|loc|page)s?$/i;
const PADDING = /^[\s\u200b-\u200f\u2060]+|(?<![\s\u200b-\u200f\u2060])[\s\u200b-\u200f\u2060]+$/g;
const COMMENT = /^(#(?![,;\t|])|\/\/\s)/;

/** Reads a list with one URL on each line, or the column of URLs in a spreadsheet's CSV. */
export async function readUrlList(path: string): Promise<ListedUrl[]> {
  const { text, isLegacy } = await readTextFile(path, 'URL list');
  if (/^\s*(<[?!a-z]+[\s>]|\{|\[\s*["{])/i.test(text)) {
    throw new InputError(`${path} is not a list of URLs. Give one URL on each line, or a CSV file.`);
  }
  const delimiter = DELIMITERS.find((candidate) => isTable(text, candidate, path));
  const rows = delimiter === undefined ? linesOf(text) : tableOf(text, delimiter, path);
  const start = rows.findIndex(hasUrl);
  if (start < 0) throw new InputError(`${path} holds no URLs. Give one on each line, such as https://example.com/.`);

  const heading = rows[start - 1]?.cells ?? [];
  const column = urlColumn(heading, rows.slice(start, start + SAMPLE_ROWS));
  return rows.slice(start).flatMap(({ cells, line }) => {
    const cell = cells[column];
    // Files that were joined repeat their heading.
    if (!cell || cell === heading[column]) return [];
    if (!looksLikeUrl(cell)) throw lineError(path, line, 'this is not a URL. Correct it, or start the line with #');
    if (delimiter === undefined && /\s/.test(cell)) {
      throw lineError(path, line, 'there is a space in the URL. Keep one URL on each line, and write a space as %20');
    }
    if (isLegacy && looksGarbled(cell))
      throw lineError(path, line, 'the URL is in an unknown code page. Save the file as UTF-8');
    return { text: cell, line };
  });
}

export function lineError(path: string, line: number, problem: string): InputError {
  return new InputError(`${path}, line ${line}: ${problem}.`);
}

function linesOf(text: string): Row[] {
  const rows = text.split('\n').map((raw, index) => {
    const line = trim(raw).replace(/(?<=\S)\s+#(\s.*)?$/, '');
    const quoted = /^"(.*)"$|^'(.*)'$|^<(.*)>$/.exec(line);
    const inner = (quoted?.[1]?.replaceAll('""', '"') ?? quoted?.[2] ?? quoted?.[3])?.trim();
    const cell = inner !== undefined && hasScheme(inner) ? inner.replaceAll(' ', '%20') : (inner ?? line);
    return { cells: [cell], line: index + 1 };
  });
  return rows.filter(hasContent);
}

function tableOf(text: string, delimiter: string, path: string): Row[] {
  const rows: Row[] = [];
  try {
    readRows(text, delimiter, rows);
  } catch {
    throw lineError(path, (rows.at(-1)?.line ?? 0) + 1, 'a quote is not closed. Add the missing "');
  }
  return rows.filter(hasContent);
}

/** Fills `rows` as it goes, so that they outlast an error. */
function readRows(text: string, delimiter: string, rows: Row[], to?: number): void {
  parse(text, {
    delimiter,
    to,
    record_delimiter: '\n',
    relax_quotes: true,
    relax_column_count: true,
    ltrim: delimiter !== '\t',
    on_record(cells: string[], { lines }) {
      rows.push({ cells: cells.map(unquoted), line: lines });
      return null;
    },
  });
}

/** URLs may hold commas and semicolons themselves, so it takes more than a delimiter to make a table. */
function isTable(text: string, delimiter: string, path: string): boolean {
  const rows = sampleOf(text, delimiter);
  const start = rows.findIndex(hasUrl);
  const first = rows[start];
  if (!first || first.cells.length < 2) return false;
  const heading = rows[start - 1]?.cells ?? [];
  if (heading.some((cell) => URL_HEADING.test(cell))) return heading.length > 1 || first.cells.at(-1) === '';

  const body = rows.slice(start);
  const wide = body.filter(({ cells }) => cells.length > 1);
  // One tab within a cell does not make a table of commas a table of tabs.
  if (delimiter === '\t') return wide.length > body.length / 2 || !/[,;|]/.test(first.cells[0] ?? '');
  if (wide.length <= body.length / 2) return false;
  const firstLine = text.split('\n', first.line).at(-1)?.trim() ?? '';
  if (heading.length === first.cells.length || /[\s"]/.test(firstLine) || wide.some(cannotBeOneUrl)) return true;
  const isInQuery = wide.every(({ cells }) => cells[0]?.includes('?'));
  if (body.length === 1 || wide.length < body.length || isInQuery) return false;
  const fix = 'Add a first line of headings: "url" alone, or one for each column';
  throw lineError(path, first.line, `"${delimiter}" may be part of the URL or start a new column. ${fix}`);
}

function sampleOf(text: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  try {
    readRows(text.slice(0, 2 ** 20), delimiter, rows);
  } catch {
    // With the wrong delimiter, or at the cut, quotes need not pair up.
  }
  return rows.filter(hasContent).slice(0, SAMPLE_ROWS);
}

function cannotBeOneUrl({ cells: [first = '', ...rest] }: Row): boolean {
  return !looksLikeUrl(first) || rest.at(-1) === '' || rest.some((cell) => hasScheme(cell) || /\s/.test(cell));
}

/** A column that is headed as URLs and holds some; else the first with whole URLs; else the first with anything like one. */
function urlColumn(heading: string[], body: Row[]): number {
  const width = Math.max(...body.map(({ cells }) => cells.length));
  const columns = Array.from({ length: width }, (_, column) => column);
  const count = (column: number, test: (cell: string) => boolean): number =>
    body.filter(({ cells }) => test(cells[column] ?? '')).length;
  const candidates = columns.filter((column) => count(column, looksLikeUrl) > 0);
  const headed = candidates.filter((column) => URL_HEADING.test(heading[column] ?? ''));
  const choice = headed.length > 0 ? headed : candidates;
  const most = Math.max(...choice.map((column) => count(column, hasScheme)));
  return choice.find((column) => count(column, hasScheme) * 2 >= most) ?? 0;
}

function hasContent({ cells }: Row): boolean {
  const isComment = COMMENT.test(cells[0] ?? '') && !(cells[0] === '#' && cells.length > 1);
  return !isComment && cells.some((cell) => cell !== '');
}

function hasUrl({ cells }: Row): boolean {
  return cells.some(looksLikeUrl);
}

/** Any scheme, and also a mistyped one, so that a first line with a typo is refused and not taken for a heading. */
function hasScheme(cell: string): boolean {
  return /^([a-z]+:\/|https?[:;/]\S)/i.test(cell);
}

function looksLikeUrl(cell: string): boolean {
  if (hasScheme(cell) || cell.startsWith('/')) return true;
  const [, host, port] = /^(\[[\da-f:.]+\]|[^\s/:?#@,;]+)(:\d+)?(?:[/?#]|$)/i.exec(cell) ?? [];
  if (host === undefined) return false;
  if (/^(\[|(\d+\.){3}\d+$)|(^|\.)(localhost$)|\.(test|local|internal|example)$/i.test(host)) return true;
  return port ? /^[a-z]/i.test(host) : host.includes('.') && parseHost(host).isIcann === true;
}

/** The parser leaves a cell its quotes if spaces follow them, or precede them between tabs. */
function unquoted(cell: string): string {
  return trim(/^\s+".*"\s*$|^".*"\s+$/s.test(cell) ? cell.trim().slice(1, -1) : cell);
}

function trim(cell: string): string {
  return cell.replace(PADDING, '');
}
