import type { Audited } from '../../audit/audited.js';
import { verdictOf } from '../../model/gate.js';
import type { PastFinding, ReportProject } from '../../model/report.js';
import type { SourcePlace } from '../../model/source.js';
import { printable } from '../../text/printable.js';
import { findingsIn, type Group, groupsOf, isKnown } from '../helpers/groups.js';
import {
  clipped,
  cluesOf,
  countByRule,
  coverage,
  factsOf,
  headline,
  inOneLine,
  linkedFrom,
  referrerLabel,
  sentencesOf,
  someOf,
} from '../helpers/phrases.js';
import { repositoryPath } from '../helpers/repository-path.js';

type Level = 'error' | 'warning' | 'notice';

/** GitHub shows ten annotations of each level for a step, and the rest only in its log. */
const MAX_CAUSES = 50;
const MAX_LISTED = 10;
const MAX_REFERRERS = 3;
const MAX_LINE_CHARS = 250;

/** Workflow commands for GitHub Actions: an annotation for each cause, and an error only for what fails the run. */
export function* github(audited: Audited): Iterable<string> {
  const { report, options } = audited;
  const groups = groupsOf(audited);
  const passing = groups.filter((group) => !group.fails && !isKnown(group));
  const errors = groups.filter(({ fails }) => fails);
  const warnings = passing.filter(({ severity }) => severity !== 'info');
  yield* causes('error', errors);
  yield* causes('warning', warnings);
  yield* listing('Info', findingsIn(passing.filter(({ severity }) => severity === 'info')), report.projects);
  yield* listing('Known', findingsIn(groups.filter(isKnown)), report.projects);
  yield* listing('Fixed', report.baseline?.fixed ?? [], report.projects);
  yield* listing('Not compared', report.baseline?.notCompared ?? [], report.projects);
  yield annotation('notice', 'rendercrawl', [headline(report), ...coverage(report), ...report.notices]);
  const { inconclusive } = report.summary;
  const level = verdictOf(report, options.failOn) === 'inconclusive' ? 'error' : 'warning';
  if (inconclusive) yield annotation(level, 'Inconclusive', sentencesOf(inconclusive));
}

function* causes(level: Level, groups: Group[]): Iterable<string> {
  for (const group of groups.slice(0, MAX_CAUSES)) {
    const { title, findings, urls, baseline } = group;
    const lines = [
      title,
      ...(findings.length > 1 ? [`Such as: ${findings[0].message}`] : []),
      ...Object.entries(cluesOf(group)).flatMap(([label, texts]) =>
        texts.map((text) => `${label.charAt(0).toUpperCase()}${label.slice(1)}: ${text}`),
      ),
      ...someOf(urls, MAX_LISTED, (url) => `Where: ${url}`),
      ...someOf(linkedFrom(group), MAX_REFERRERS, (referrer) => `${referrerLabel(group.findings[0])}: ${referrer}`),
    ];
    const source = findings.find((finding) => repositoryPath(finding.source))?.source;
    yield annotation(level, `${baseline ? 'New: ' : ''}${factsOf(group)}`, lines, source);
  }
  const rest = findingsIn(groups.slice(MAX_CAUSES));
  if (rest.length > 0) yield annotation(level, 'More in the report', [countByRule(rest)]);
}

function* listing(title: string, findings: PastFinding[], projects?: ReportProject[]): Iterable<string> {
  if (findings.length === 0) return;
  yield annotation(
    'notice',
    `${title} (${findings.length})`,
    someOf(
      findings.map((one) => inOneLine(one, projects)),
      MAX_LISTED,
    ),
  );
}

function annotation(level: Level, title: string, lines: string[], source?: SourcePlace): string {
  const message = lines.map((line) => printable(clipped(line, MAX_LINE_CHARS))).join('\n');
  const property = (text: string) => printable(text).replace(/[%:,]/g, encodeURIComponent);
  const file = repositoryPath(source);
  const place = file && source ? `file=${property(file)},line=${source.line},col=${source.column},` : '';
  return `::${level} ${place}title=${property(title)}::${message.replace(/[%\n]/g, encodeURIComponent)}\n`;
}
