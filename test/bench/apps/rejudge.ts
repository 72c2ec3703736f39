// Judges the saved crawls again with the rules in src/, and prints what changed since the last time.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { audit } from '../../../src/audit/index.js';
import type { Finding } from '../../../src/model/report.js';
import { parseOptions } from '../../../src/options/parse.js';
import { databasePath } from '../../../src/store/folder.js';
import { Store } from '../../../src/store/store.js';
import type { App } from './app.js';
import { describe, lineOf, type Score, scoreFaulted, scoreHealthy } from './score.js';
import { type LabelledPage, labelledPages } from './signals.js';

export function hasSavedCrawls(folder: string): boolean {
  return existsSync(join(folder, 'score.json'));
}

export function rejudge(name: string, app: App, folder: string): { score: Score; pages: LabelledPage[] } {
  const results = (['healthy', 'faulted'] as const).map((state) => {
    const store = Store.read(databasePath(join(folder, state))) as Store;
    const { report } = audit(store, parseOptions({ values: store.record().options, spell: String }));
    printChanges(join(folder, state), report.findings, `${name}, ${state}`);
    const pages = labelledPages(name, app, state, store, report.findings);
    store.close();
    return { score: (state === 'healthy' ? scoreHealthy : scoreFaulted)(app, report), pages };
  });
  const score = Object.assign({}, ...results.map((result) => result.score));
  console.log(lineOf(name, score));
  return { score, pages: results.flatMap(({ pages }) => pages) };
}

/** A finding is known by its severity and id, so that new wording is no change. */
function printChanges(folder: string, findings: Finding[], title: string): void {
  const latest = join(folder, 'rejudged.json');
  const earlier: Finding[] = JSON.parse(
    readFileSync(existsSync(latest) ? latest : join(folder, 'report.json'), 'utf8'),
  ).findings;
  const lacking = (some: Finding[], others: Finding[]): Finding[] =>
    some.filter(({ id, severity }) => !others.some((other) => other.id === id && other.severity === severity));
  for (const finding of lacking(earlier, findings))
    console.log(`  - ${title}: ${finding.severity} ${describe(finding)}`);
  for (const finding of lacking(findings, earlier))
    console.log(`  + ${title}: ${finding.severity} ${describe(finding)}`);
  writeFileSync(latest, JSON.stringify({ findings }));
}
