import type { Finding, Report } from '../../../src/model/report.js';
import { type App, ORIGIN } from './app.js';

export type Score = Record<string, number>;
type Judged = Pick<Report, 'findings' | 'pages'>;

/** The healthy application must pass the gate. */
export function scoreHealthy(app: App, { findings, pages }: Judged): Score {
  const wrong = errorsOf(app, findings);
  for (const finding of wrong) console.log(`  false error: ${describe(finding)}`);
  return {
    pages: pages.filter(({ crawled }) => crawled).length,
    'false errors': wrong.length,
    warnings: findings.filter(({ severity }) => severity === 'warning').length,
  };
}

export function scoreFaulted(app: App, { findings }: Judged): Score {
  const scored = app.pages.filter((path) => !app.doubtful?.includes(path));
  const [broken, healthy] = [
    scored.filter((path) => path in app.broken),
    scored.filter((path) => !(path in app.broken)),
  ];
  const errorAt = (path: string) => errorsAt(app, findings, path)[0];
  const missed = broken.filter((path) => !errorAt(path));
  const alarms = healthy.flatMap((path) => errorAt(path) ?? []);
  for (const path of missed) console.log(`  missed: ${path}: ${app.broken[path]}`);
  for (const finding of alarms) console.log(`  false alarm: ${describe(finding)}`);
  return {
    broken: broken.length,
    caught: broken.length - missed.length,
    healthy: healthy.length,
    'false alarms': alarms.length,
  };
}

/** The drill knows what each fault did to its page, so its outcomes label the pages for the ordinary rules. */
export function scoreDrill({ results }: { results: { outcome: string; flaggedBy: string[] }[] }): Score {
  const score: Score = {};
  for (const outcome of ['explained', 'silent', 'stuck', 'blank', 'unaffected']) {
    const alike = results.filter((result) => result.outcome === outcome);
    score[outcome] = alike.length;
    score[`${outcome} and flagged`] = alike.filter(({ flaggedBy }) => flaggedBy.length > 0).length;
  }
  return score;
}

export function sumOf(scores: Score[]): Score {
  const sum: Score = {};
  for (const [name, count] of scores.flatMap(Object.entries)) sum[name] = (sum[name] ?? 0) + count;
  return sum;
}

export function lineOf(name: string, score: Score): string {
  return `${name}: ${Object.entries(score)
    .map((entry) => entry.join(' '))
    .join(', ')}`;
}

/** A file or endpoint that fails on healthy pages too does not point at a broken one. */
export function errorsAt(app: App, findings: Finding[], path: string): Finding[] {
  const healthy = app.pages.filter((one) => !(one in app.broken) && !app.doubtful?.includes(one));
  const singlesOut = ({ rule, referrers }: Finding): boolean =>
    (rule === 'broken-resource' || rule === 'broken-endpoint') &&
    referrers.includes(ORIGIN + path) &&
    !healthy.some((one) => referrers.includes(ORIGIN + one));
  return errorsOf(app, findings).filter((finding) => finding.url === ORIGIN + path || singlesOut(finding));
}

export function isShipped({ shippedFaults = [] }: App, finding: Finding): boolean {
  return shippedFaults.some(({ error }) => error.test(describe(finding)));
}

function errorsOf(app: App, findings: Finding[]): Finding[] {
  return findings.filter((finding) => finding.severity === 'error' && !isShipped(app, finding));
}

export function describe({ rule, url, message }: Finding): string {
  return `${rule} ${url.replace(ORIGIN, '')}: ${message}`;
}
