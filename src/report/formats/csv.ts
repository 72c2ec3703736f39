// The report's page bundles this file for its download button, so nothing here may need Node.js.
import { stringify } from 'csv-stringify/browser/esm/sync';
import { type Occurrence, REDIRECT_FIELDS, SOURCE_FIELDS } from '../../model/occurrence.js';
import { printable } from '../../text/printable.js';

const COLUMNS = [
  ...SOURCE_FIELDS,
  'classification',
  'blockedByRobots',
  ...REDIRECT_FIELDS,
  'softFailureReasons',
  'apiFailureCount',
  'apiFailures',
] as const satisfies (keyof Occurrence)[];

/** The library checks its options on each call, which would cost more than writing one row. */
const BATCH_ROWS = 500;

/** RFC 4180 with a header, in pieces that end with a line break. A cell that could run as a formula gets a `'`. */
export function* csvLines(rows: Iterable<Occurrence>, hasProjects = false): Iterable<string> {
  const columns: (keyof Occurrence)[] = hasProjects ? [...COLUMNS, 'projects'] : [...COLUMNS];
  const write = (records: string[][]) => stringify(records, { record_delimiter: 'windows', escape_formulas: true });
  let batch: string[][] = [columns];
  for (const row of rows) {
    if (batch.push(cellsOf(row, columns)) < BATCH_ROWS) continue;
    yield write(batch);
    batch = [];
  }
  yield write(batch);
}

function cellsOf(row: Occurrence, columns: (keyof Occurrence)[]): string[] {
  const lists: Partial<Record<keyof Occurrence, string>> = {
    redirectChain: row.redirectChain.join(' -> '),
    redirectSteps: row.redirectSteps.map(({ url, status, nextUrl }) => `[${status}] ${url} -> ${nextUrl}`).join(' | '),
    redirectStatuses: row.redirectStatuses.join(' -> '),
    softFailureReasons: row.softFailureReasons.join('; '),
    apiFailures: row.apiFailures.map((api) => `${api.resolvedUrl} [${api.statusCode ?? 'n/a'}]`).join(' | '),
    projects: row.projects?.join('; '),
  };
  // Some spreadsheets trim a cell before they look for a formula.
  return columns.map((column) => printable(lists[column] ?? String(row[column] ?? '')).trim());
}
