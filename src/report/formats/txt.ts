// The report's page bundles this file for its download button, so nothing here may need Node.js.
import type { Occurrence } from '../../model/occurrence.js';
import { printable } from '../../text/printable.js';

/** One line for each row, with its line break. */
export function* txtLines(rows: Iterable<Occurrence>): Iterable<string> {
  for (const row of rows) yield `${printable(partsOf(row).filter(Boolean).join(' | '))}\n`;
}

function partsOf(row: Occurrence): string[] {
  const { originalUrl, finalResolvedUrl, statusCode } = row;
  const status = statusCode === null ? '' : ` [${statusCode}]`;
  const flags = [
    row.loopDetected && 'loop',
    row.multipleHops && 'multi-hop',
    row.paramsLost && 'params lost',
    row.irrelevantDestination && 'irrelevant destination',
  ];
  return [
    `${row.sourceType}: ${row.sourceValue}`,
    labelled('referrer', row.referrerPage),
    `${originalUrl}${status}${finalResolvedUrl === originalUrl ? '' : ` -> ${finalResolvedUrl}`}`,
    row.classification,
    labelled('redirects', flags.filter(Boolean).join(', ')),
    labelled('soft failure', row.softFailureReasons.join('; ')),
    labelled('projects', row.projects?.join('; ') ?? ''),
  ];
}

function labelled(label: string, text: string): string {
  return text && `${label}: ${text}`;
}
