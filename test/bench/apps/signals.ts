// What the repository keeps of the applications' pages: their labels and signals, and none of their text.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { assess } from '../../../src/audit/page/decide/assess.js';
import { pageOf } from '../../../src/audit/page/measure/page.js';
import { learnNorms } from '../../../src/audit/page/norms/index.js';
import type { Finding } from '../../../src/model/report.js';
import type { SavedCrawl } from '../../../src/model/saved-crawl.js';
import { type App, ORIGIN } from './app.js';
import { errorsAt, isShipped } from './score.js';

export interface LabelledPage {
  app: string;
  /** `untouched` is a page of the crawl without faults, and `healthy` one that the faults did not break. */
  label: 'broken' | 'healthy' | 'untouched';
  /**
   * The rule outside the table that gives it an error. Or `spared`, if its damage gives none: one load alone had it,
   * only hidden links lead there, or the machine was offline.
   */
  outside?: string;
  /** Those of each fault, and of the page alone. */
  signals: string[][];
}

const FILE = join(import.meta.dirname, '..', '..', '..', 'fixtures', 'signals.tsv');

export function labelledPages(
  name: string,
  app: App,
  state: 'healthy' | 'faulted',
  crawl: SavedCrawl,
  findings: Finding[],
): LabelledPage[] {
  const norms = learnNorms(crawl);
  const visits = new Map([...crawl.visits()].map(({ first, second }) => [first.url, second ?? first]));
  const hasShippedFault = (url: string): boolean => findings.some((one) => one.url === url && isShipped(app, one));
  const urls =
    state === 'healthy'
      ? [...visits].flatMap(([url, { render }]) => (render && !hasShippedFault(url) ? url : []))
      : app.pages.filter((path) => !app.doubtful?.includes(path)).map((path) => ORIGIN + path);
  return urls.map((url) => {
    const path = url.replace(ORIGIN, '');
    const visit = visits.get(url);
    const page = visit && !hasShippedFault(url) ? pageOf(visit, norms) : undefined;
    const { verdicts = [], diagnosis } = page ? assess(page) : {};
    const errors = errorsAt(app, findings, path);
    const awaitsSecondLoad = findings.some((one) => one.url === url && one.message.includes('a second time'));
    const isSpared = diagnosis?.row.result === 'damage' && errors.length === 0 && !awaitsSecondLoad;
    return {
      app: name,
      label: state === 'healthy' ? 'untouched' : path in app.broken ? 'broken' : 'healthy',
      outside: isSpared ? 'spared' : errors.find((error) => error.url !== url || error.row === undefined)?.rule,
      signals: verdicts.map(({ signals }) => signals),
    };
  });
}

/** Pages that are alike in all of this share a line. */
export function saveSignals(pages: LabelledPage[]): void {
  const counts = new Map<string, number>();
  for (const { app, label, outside = '', signals } of pages) {
    const line = [
      app,
      label,
      outside,
      [...new Set(signals.map((one) => one.join(' ')))].filter(Boolean).sort().join(', '),
    ].join('\t');
    counts.set(line, (counts.get(line) ?? 0) + 1);
  }
  const lines = [...counts].sort().map(([line, count]) => `${count}\t${line}\n`);
  writeFileSync(FILE, `pages\tapplication\tlabel\toutside the table\tsignals\n${lines.join('')}`);
}
