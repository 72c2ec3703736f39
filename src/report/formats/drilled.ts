import { join } from 'node:path';
import picocolors from 'picocolors';
import { byEndpoint, DRILL_OUTCOMES, type DrillReport, type DrillResult, describeReach } from '../../model/drill.js';
import { plural } from '../../text/plural.js';
import { printable } from '../../text/printable.js';
import { wrap } from '../../text/wrap.js';
import { type FormatSettings, PAGE_FILE } from '../formatter.js';
import { clipped, duration, tally } from '../helpers/phrases.js';

const COLOURS = { blank: 'red', stuck: 'red', silent: 'red', explained: 'yellow', unaffected: 'green' } as const;
const MAX_ENDPOINTS = 10;
const MAX_PAGES = 3;
const MAX_LINE_CHARS = 400;
const LABEL_WIDTH = 'explained  '.length;

/** What `drill` prints: the endpoints that take down the most pages, then the counts. */
export function describeDrill(report: DrillReport, { out, colour, columns }: FormatSettings): string {
  const paint = picocolors.createColors(colour);
  const { results, summary, faults, untested, complete, inconclusive } = report;
  const endpoints = byEndpoint(report);
  const harmful = endpoints.filter(({ pagesDown }) => pagesDown > 0);
  const row = ({ outcome, page, fault, detail }: DrillResult): string =>
    `  ${paint[COLOURS[outcome]](outcome.padEnd(LABEL_WIDTH))}${shown(`${page}${faults.length > 1 ? ` (${fault})` : ''}  ${detail}`)}`;
  const counts = DRILL_OUTCOMES.filter((name) => summary[name] > 0).map((name) => `${summary[name]} ${name}`);
  const pages = new Set(results.map(({ page }) => page)).size;
  const withheld = [...new Set(results.flatMap((result) => result.withheld ?? []))].sort();
  const paragraphs = [
    ...harmful.slice(0, MAX_ENDPOINTS).map((group) => {
      const { endpoint, results } = group;
      const down = results.filter(({ outcome }) => outcome !== 'unaffected');
      return [
        `${paint.bold(shown(endpoint))} takes down ${describeReach(group)}`,
        ...down.slice(0, MAX_PAGES).map(row),
        ...(down.length > MAX_PAGES ? [`  ${' '.repeat(LABEL_WIDTH)}and ${down.length - MAX_PAGES} more`] : []),
      ];
    }),
    harmful.length > MAX_ENDPOINTS ? [`More in the report: ${plural(harmful.length - MAX_ENDPOINTS, 'endpoint')}`] : [],
    report.notices.map((notice) => `${paint.yellow('Note:')} ${printable(notice)}`),
    [
      paint.bold(`${counts.join(', ') || 'No results'}${complete ? '' : ' (incomplete drill)'}`),
      `Drilled ${plural(endpoints.length, 'endpoint')} on ${plural(pages, 'page')} in ${duration(report.durationMs)} (--fault ${faults.join(',')})`,
      ...tally(untested.map(({ reason }) => reason)).map(
        ([reason, count]) => `Left out ${plural(count, 'trial')}: ${shown(reason)}`,
      ),
      ...(withheld.length > 0 ? [`Kept from the server after a fault: ${shown(withheld.join(', '))}`] : []),
      `Report: ${printable(join(out, PAGE_FILE))}`,
      ...(inconclusive ? [paint.bold(paint.yellow(`Inconclusive: ${shown(inconclusive)}`))] : []),
    ],
  ];
  const fit = (line: string): string => wrap(line, columns, line.startsWith(' ') ? 2 + LABEL_WIDTH : 2);
  const texts = paragraphs.filter((lines) => lines.length > 0).map((lines) => lines.map(fit).join('\n'));
  return `${texts.join('\n\n')}\n`;
}

function shown(text: string): string {
  return printable(clipped(text, MAX_LINE_CHARS));
}
