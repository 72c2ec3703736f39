import { join } from 'node:path';
import picocolors from 'picocolors';
import type { Audited } from '../../audit/audited.js';
import { verdictOf } from '../../model/gate.js';
import type { PastFinding, ReportProject, Severity } from '../../model/report.js';
import { TRACE_VIEWER, traceCommand } from '../../model/source.js';
import { printable } from '../../text/printable.js';
import { wrap } from '../../text/wrap.js';
import { type FormatSettings, PAGE_FILE } from '../formatter.js';
import { findingsIn, type Group, groupsOf, isKnown, placesOf, SEVERITIES } from '../helpers/groups.js';
import {
  clipped,
  cluesOf,
  countByRule,
  coverage,
  doubtOf,
  factsOf,
  headline,
  inOneLine,
  linkedFrom,
  referrerLabel,
  someOf,
} from '../helpers/phrases.js';

interface Style {
  paint: ReturnType<typeof picocolors.createColors>;
  out: string;
}

/** Causes shown in full; the rest are counted by rule. Enough to act on, and few enough to read. */
const MAX_CAUSES: Record<Severity, number> = { error: 25, warning: 10, info: 0 };
const MAX_URLS_PER_CAUSE = 3;
const MAX_REFERRERS = 2;
const MAX_BASELINE_LINES = 5;
const MAX_LINE_CHARS = 400;
const NEXT_STEPS = 'To silence a finding, copy its "ignore" entry from the report into your config.';
const COLOURS = { error: 'red', warning: 'yellow', info: 'cyan' } as const;
const ROW_INDENT = '  ';
const LABEL_WIDTH = 'linked from  '.length;

/** A summary that a person can act on: the causes worst first, then the totals, which stay in view. */
export function* terminal(audited: Audited, { out, colour, columns }: FormatSettings): Iterable<string> {
  const { report } = audited;
  const style = { paint: picocolors.createColors(colour), out };
  const groups = groupsOf(audited);
  const paragraphs: string[][] = [];
  for (const severity of SEVERITIES) {
    const open = groups.filter((group) => group.severity === severity && !isKnown(group));
    const limit = MAX_CAUSES[severity];
    paragraphs.push(...open.slice(0, limit).map((group) => describe(group, style)), count(open.slice(limit), style));
  }
  paragraphs.push(
    compared(style.paint.dim('known'), findingsIn(groups.filter(isKnown)), report.projects),
    compared(style.paint.green('fixed'), report.baseline?.fixed ?? [], report.projects),
    compared(style.paint.dim('not compared'), report.baseline?.notCompared ?? [], report.projects),
    report.notices.map((notice) => `${style.paint.yellow('Note:')} ${printable(notice)}`),
    totals(audited, groups, style),
  );
  // A command is there to be copied, and so stays on one line.
  const fit = (line: string) =>
    wrap(
      line,
      line.includes(TRACE_VIEWER) ? undefined : columns,
      line.startsWith(ROW_INDENT) ? ROW_INDENT.length + LABEL_WIDTH : 2,
    );
  const texts = paragraphs.filter((lines) => lines.length > 0).map((lines) => lines.map(fit).join('\n'));
  yield `${texts.join('\n\n')}\n`;
}

function describe(group: Group, style: Style): string[] {
  const { paint, out } = style;
  const { findings, title } = group;
  const row = (label: string, texts: string[]) =>
    texts.map(
      (text, index) => `${ROW_INDENT}${paint.dim((index === 0 ? label : '').padEnd(LABEL_WIDTH))}${shown(text)}`,
    );
  const trace = findings.find((finding) => finding.trace)?.trace;
  const pictured = findings.find(({ screenshot }) => screenshot);
  const screenshots = [...new Set([pictured?.screenshot, pictured?.referrerScreenshot])];
  return [
    `${tag(group, style)} ${paint.bold(shown(title))} ${paint.dim(`(${factsOf(group)})`)}`,
    ...row('such as', findings.length > 1 ? [findings[0].message] : []),
    ...Object.entries(cluesOf(group)).flatMap(([label, texts]) => row(label, texts)),
    ...row('where', someOf(placesOf(group), MAX_URLS_PER_CAUSE)),
    ...row(referrerLabel(findings[0]).toLowerCase(), someOf(linkedFrom(group), MAX_REFERRERS)),
    ...row(
      'screenshot',
      screenshots.flatMap((path) => (path ? join(out, path) : [])),
    ),
    ...row('before', pictured?.baselineScreenshot ? [join(out, pictured.baselineScreenshot.path)] : []),
    ...row('trace', trace ? [traceCommand(join(out, trace))] : []),
  ];
}

function count(groups: Group[], style: Style): string[] {
  const [first] = groups;
  if (!first) return [];
  const lead = MAX_CAUSES[first.severity] > 0 ? 'More in the report' : 'In the report';
  return [`${tag(first, style)} ${lead}: ${countByRule(findingsIn(groups))}`];
}

function tag({ severity, baseline }: Group, { paint }: Style): string {
  return paint.bold(paint[COLOURS[severity]](baseline ? `${baseline} ${severity}` : severity));
}

function compared(label: string, findings: PastFinding[], projects?: ReportProject[]): string[] {
  const lines = findings.slice(0, MAX_BASELINE_LINES).map((one) => inOneLine(one, projects));
  const rest = findings.slice(MAX_BASELINE_LINES);
  if (rest.length > 0) lines.push(`More in the report: ${countByRule(rest)}`);
  return lines.map((line) => `${label} ${shown(line)}`);
}

function totals({ report, options }: Audited, groups: Group[], { paint, out }: Style): string[] {
  const { errors, warnings, pages } = report.summary;
  const verdict = verdictOf(report, options.failOn);
  const doubts = doubtOf(report);
  const isDoubtful = errors + warnings + doubts.length > 0 || !report.complete || pages === 0;
  const colourOf = verdict === 'failed' ? paint.red : isDoubtful ? paint.yellow : paint.green;
  const excuse = options.failOn === 'never' ? '--fail-on is never' : 'no error is new';
  return [
    paint.bold(colourOf(`${headline(report)}${errors > 0 && verdict === 'passed' ? `; passed, as ${excuse}` : ''}`)),
    ...coverage(report),
    ...(groups.some((group) => group.severity !== 'info' && !isKnown(group)) ? [paint.dim(NEXT_STEPS)] : []),
    `Report: ${printable(join(out, PAGE_FILE))}`,
    ...doubts.map((doubt) => paint.bold(paint.yellow(printable(doubt)))),
  ];
}

function shown(text: string): string {
  return printable(clipped(text, MAX_LINE_CHARS));
}
