import type { Finding, Report } from '../../../src/model/report.js';
import { KINDS, type Kind, type LabelledPage } from './corpus.js';

const MIN_RECALL = 0.95;
const MAX_FALSE_ALARMS = 0.01;

/** These rules only warn by default, so for their pages the warning is the verdict. */
const WARNING_KINDS: Kind[] = ['placeholder-text', 'flaky'];

type Outcome = 'caught' | 'miss' | 'passed' | 'false alarm';

export interface Verdict {
  site: string;
  url: string;
  /** Absent for an error that concerns no labelled page. */
  label?: LabelledPage;
  outcome: Outcome;
  reported: string[];
}

/** Without a report, no page was crawled. */
export function judge(site: string, origin: string, pages: LabelledPage[], report?: Report): Verdict[] {
  const findings = report?.findings.filter(({ severity }) => severity !== 'info') ?? [];
  const crawled = new Set(report?.pages.flatMap((page) => (page.crawled || page.status !== 200 ? page.url : [])));
  const urlOf = ({ path }: LabelledPage) => new URL(path, origin).href;

  const healthy = pages.filter(({ isBroken }) => !isBroken).map(urlOf);
  const singlesOut = ({ rule, referrers }: Finding, url: string): boolean =>
    rule === 'broken-endpoint' && referrers.includes(url) && !referrers.some((one) => healthy.includes(one));

  const labelled = pages.map((label): Verdict => {
    const url = urlOf(label);
    if (!crawled.has(url)) return { site, url, label, outcome: 'miss', reported: ['not crawled'] };
    const own = findings.filter((finding) => concerns(finding, url) || singlesOut(finding, url));
    return { site, url, label, outcome: outcomeOf(label, own), reported: own.map(describe) };
  });
  const strays = findings
    .filter(({ severity, rule }) => severity === 'error' && rule !== 'broken-endpoint')
    .filter((finding) => !pages.some((page) => concerns(finding, urlOf(page))))
    .map((finding): Verdict => ({ site, url: finding.url, outcome: 'false alarm', reported: [describe(finding)] }));
  return [...labelled, ...strays];
}

function concerns(finding: Finding, url: string): boolean {
  return finding.url === url || (finding.rule === 'broken-resource' && finding.referrers.includes(url));
}

function outcomeOf({ isBroken, kind }: LabelledPage, findings: Finding[]): Outcome {
  const hasError = findings.some(({ severity }) => severity === 'error');
  const hasWarning = WARNING_KINDS.includes(kind) && findings.some(({ rule }) => rule === kind);
  if (!isBroken) return hasError || hasWarning ? 'false alarm' : 'passed';
  // A page that works when loaded again must not stop a deployment.
  if (kind === 'flaky' && hasError) return 'miss';
  return hasError || hasWarning ? 'caught' : 'miss';
}

function describe({ severity, rule, message }: Finding): string {
  return `${severity} ${rule}: ${message}`;
}

function tally(verdicts: Verdict[]) {
  const count = (outcome: Outcome) => verdicts.filter((verdict) => verdict.outcome === outcome).length;
  const [caught, falseAlarms] = [count('caught'), count('false alarm')];
  return { caught, broken: caught + count('miss'), falseAlarms, healthy: falseAlarms + count('passed') };
}

export function meetsTargets(verdicts: Verdict[]): boolean {
  const { caught, broken, falseAlarms, healthy } = tally(verdicts);
  return caught >= MIN_RECALL * broken && falseAlarms <= MAX_FALSE_ALARMS * healthy;
}

export function scoreboard(verdicts: Verdict[]): string {
  const ofKind = (kind: Kind) => verdicts.filter(({ label }) => label?.kind === kind);
  const targets = `recall of at least ${MIN_RECALL * 100}%, false alarms of at most ${MAX_FALSE_ALARMS * 100}%`;
  return [
    ...verdicts.filter(({ outcome }) => outcome === 'miss').map(explain),
    ...verdicts.filter(({ outcome }) => outcome === 'false alarm').map(explain),
    columns('kind', 'recall', 'false alarms'),
    ...KINDS.map((kind) => row(kind, ofKind(kind))),
    row('overall', verdicts),
    `\nTargets ${meetsTargets(verdicts) ? 'met' : 'not met'}: ${targets}.`,
  ].join('\n');
}

function explain({ site, url, label, outcome, reported }: Verdict): string {
  const labelText = label ? `${label.isBroken ? 'broken' : 'healthy'}, ${label.kind}: ${label.reason}` : 'none';
  const lines = (reported.length > 0 ? reported : ['nothing']).map((text) => `  reported  ${text}\n`);
  return `${outcome.toUpperCase()}  ${site}  ${url}\n  label     ${labelText}\n${lines.join('')}`;
}

function row(name: string, verdicts: Verdict[]): string {
  const { caught, broken, falseAlarms, healthy } = tally(verdicts);
  return columns(name, share(caught, broken), share(falseAlarms, healthy));
}

function columns(name: string, recall: string, falseAlarms: string): string {
  return name.padEnd(18) + recall.padStart(16) + falseAlarms.padStart(18);
}

function share(part: number, whole: number): string {
  return whole === 0 ? '-' : `${part}/${whole} ${((100 * part) / whole).toFixed(1).padStart(5)}%`;
}
